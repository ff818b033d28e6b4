//! Places that are about to hurt the ship, or do now. They are marked on the field, and the autopilot avoids them.

use crate::orders::Capsule;

/// It lasts one tick, so whatever causes it adds it anew in each.
#[derive(Clone, Copy, Debug)]
pub struct Danger {
    pub area: Capsule,
    pub phase: DangerPhase,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DangerPhase {
    /// Runs from 0 when it is first shown to 1 when the blow falls.
    Warning(f32),
    Live,
}

impl Danger {
    pub fn warning(area: Capsule, progress: f32) -> Self {
        Self { area, phase: DangerPhase::Warning(progress.min(1.0)) }
    }

    pub fn is_live(&self) -> bool {
        self.phase == DangerPhase::Live
    }
}
