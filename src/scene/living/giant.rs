//! How a level describes a giant: limbs that grow from limbs, in the field's axes (x right, y forward, z up).

use glam::Vec3;
use serde::Deserialize;

use super::{Relief, SkinDef};
use crate::shape::Paint;
use crate::source::within;

/// Counting every copy.
const MAX_LIMBS: u32 = 128;
const MAX_BONES: u32 = 1024;
const MAX_JOINTS: usize = 32;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GiantDef {
    #[serde(default)]
    pub skin: SkinDef,
    pub limbs: Vec<LimbDef>,
}

/// A tube with rounded ends, along a smooth curve through its joints.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LimbDef {
    /// From root to tip. One alone makes a ball.
    pub joints: Vec<Joint>,
    /// How many bones the curve is divided into.
    pub bones: u32,
    /// Its height as a share of its width: below 1 for a fin or a shell.
    pub flatten: f32,
    /// How many ridges run along it, and how deep the furrows between them are as a share of its radius.
    pub flutes: (u32, f32),
    /// In place of the skin's.
    pub relief: Option<Relief>,
    /// 0 follows the bones exactly, 1 is jelly.
    pub softness: f32,
    /// Whether shots hit it.
    pub solid: bool,
    pub copies: Copies,
    /// How far its whole length bends from side to side, and up and down, in degrees either way.
    pub sway: f32,
    pub lift: f32,
    /// How much it swells and shrinks, as a share of its radius.
    pub breath: f32,
    /// Seconds that one cycle of those motions takes.
    pub period: f32,
    /// How many cycles the tip lags behind the root, which sends waves down the limb.
    pub lag: f32,
    /// Where in the cycle it starts, 0 to 1.
    pub phase: f32,
    /// Each is carried by the bone of this limb that is nearest to its root.
    pub limbs: Vec<LimbDef>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Joint {
    pub at: (f32, f32, f32),
    pub radius: f32,
    /// Blends into the next joint's.
    #[serde(default)]
    pub paint: Paint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Copies {
    One,
    /// Also on the other side, left for right.
    Mirror,
    /// This many, evenly round the giant's upright axis.
    Radial(u32),
}

impl Default for LimbDef {
    fn default() -> Self {
        Self {
            joints: Vec::new(),
            bones: 1,
            flatten: 1.0,
            flutes: (0, 0.0),
            relief: None,
            softness: 0.6,
            solid: true,
            copies: Copies::One,
            sway: 0.0,
            lift: 0.0,
            breath: 0.0,
            period: 4.0,
            lag: 0.7,
            phase: 0.0,
            limbs: Vec::new(),
        }
    }
}

impl GiantDef {
    pub fn check(&self) -> Result<(), String> {
        self.skin.check()?;
        if self.limbs.is_empty() {
            return Err("`limbs` is empty, but a giant needs at least one".into());
        }
        check_limbs(&self.limbs, 1, &mut Totals::default())
    }
}

#[derive(Default)]
struct Totals {
    limbs: u32,
    bones: u32,
}

fn check_limbs(limbs: &[LimbDef], parents: u32, totals: &mut Totals) -> Result<(), String> {
    for (index, limb) in limbs.iter().enumerate() {
        let placed = |cause| format!("limb {}: {cause}", index + 1);
        limb.check().map_err(placed)?;
        let copies = parents * limb.copies.count();
        totals.limbs += copies;
        totals.bones += copies * limb.bones;
        if totals.limbs > MAX_LIMBS || totals.bones > MAX_BONES {
            return Err(placed(format!(
                "a giant has at most {MAX_LIMBS} `limbs` and {MAX_BONES} `bones`, counting every copy"
            )));
        }
        check_limbs(&limb.limbs, copies, totals).map_err(placed)?;
    }
    Ok(())
}

impl LimbDef {
    fn check(&self) -> Result<(), String> {
        if !(1..=MAX_JOINTS).contains(&self.joints.len()) {
            return Err(format!("`joints` must list from 1 to {MAX_JOINTS} joints"));
        }
        for joint in &self.joints {
            <[f32; 3]>::from(joint.at).into_iter().try_for_each(|part| within("at", part, -60.0..=60.0))?;
            within("radius", joint.radius, 0.02..=20.0)?;
        }
        if self.joints.windows(2).any(|pair| pair[0].position().distance(pair[1].position()) < 0.05) {
            return Err("two `joints` in a row are at the same place".into());
        }
        within("bones", self.bones, 1..=32)?;
        within("copies", self.copies.count(), 1..=32)?;
        within("flatten", self.flatten, 0.1..=4.0)?;
        within("flutes", self.flutes.0, 0..=24)?;
        within("flutes", self.flutes.1, 0.0..=0.6)?;
        within("softness", self.softness, 0.0..=1.0)?;
        within("sway", self.sway, -360.0..=360.0)?;
        within("lift", self.lift, -360.0..=360.0)?;
        within("breath", self.breath, 0.0..=0.5)?;
        within("period", self.period, 0.2..=120.0)?;
        within("lag", self.lag, -8.0..=8.0)?;
        within("phase", self.phase, 0.0..=1.0)
    }
}

impl Joint {
    /// In the world's axes.
    pub fn position(&self) -> Vec3 {
        let (right, forward, up) = self.at;
        Vec3::new(right, up, -forward)
    }
}

impl Copies {
    pub fn count(self) -> u32 {
        match self {
            Self::One => 1,
            Self::Mirror => 2,
            Self::Radial(count) => count,
        }
    }
}
