//! A tick's targets as the shaders take them: a list of capsules, and a coarse grid of where they are.
//!
//! One bit tells a plain bullet that nothing is near, however many capsules there are. For the
//! rest, each bit of a cell's word names a run of the list to test.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

use super::records::HIT_UNIT;
use crate::field::ARENA;
use crate::orders::{Capsule, MAX_CAPSULES, MAX_TARGETS, Target, TargetKind};

/// A cell for each square unit of the arena, top row first.
const GRID: IVec2 = IVec2::new(2 * ARENA.x as i32, 2 * ARENA.y as i32);
pub const GRID_ROWS: usize = GRID.y as usize;
pub const GRID_CELLS: usize = (GRID.x * GRID.y) as usize;
/// Each capsule of a ship adds a second one for grazing, hence twice the capsules.
pub const MAX_RECORDS: usize = 2 * MAX_CAPSULES;

/// How far a bullet on the fast path can reach beyond its own cell: one texel of travel, its radius, and
/// rounding.
const GRID_MARGIN: f32 = 0.25 + 0.375 + 0.03;
/// These three limits keep the swept test within 32 bits. A target that moved further is taken to have
/// teleported.
const MAX_SIZE: f32 = 16.0;
const MAX_MOVE: f32 = 4.0;
const MAX_OUTSIDE: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Body,
    Shield,
    Rock,
    Graze,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct CapsuleRecord {
    pub axis: [IVec2; 2],
    pub extent: [i32; 4],
}

#[derive(Default)]
pub struct Targets {
    pub capsules: Vec<CapsuleRecord>,
    /// The first and last cell that each capsule marks.
    cells: Vec<[IVec2; 2]>,
    /// The targets that have a capsule in the list, and so need a query.
    pub reachable: Vec<u16>,
}

impl Targets {
    pub fn pack(targets: &[Target]) -> Self {
        let mut packed = Self::default();
        let numbered = (0..MAX_TARGETS as u16).zip(targets);
        let capsules = numbered
            .flat_map(|(index, target)| target.capsules.iter().map(move |part| (index, target, part)));
        for (index, target, capsule) in capsules.take(MAX_CAPSULES) {
            packed.add(index, target, capsule);
        }
        packed.reachable.dedup();
        packed
    }

    fn add(&mut self, index: u16, target: &Target, capsule: &Capsule) {
        let capsule = Capsule {
            to: capsule.from + (capsule.to - capsule.from).clamp_length_max(MAX_SIZE),
            radius: capsule.radius.clamp(0.0, MAX_SIZE),
            ..*capsule
        };
        let gap = (capsule.from.min(capsule.to) - ARENA).max(-ARENA - capsule.from.max(capsule.to));
        let is_finite = capsule.from.is_finite() && capsule.to.is_finite() && capsule.radius.is_finite();
        if !is_finite || gap.max_element() > capsule.radius + MAX_OUTSIDE {
            return;
        }
        self.reachable.push(index);
        let moved =
            if target.moved.abs().cmple(Vec2::splat(MAX_MOVE)).all() { target.moved } else { Vec2::ZERO };
        match target.kind {
            TargetKind::Body => self.push(index, Kind::Body, capsule, moved),
            TargetKind::Shield => self.push(index, Kind::Shield, capsule, moved),
            TargetKind::Rock => self.push(index, Kind::Rock, capsule, Vec2::ZERO),
            TargetKind::Ship { graze } => {
                self.push(index, Kind::Body, capsule, moved);
                let radius = (capsule.radius + graze.max(0.0)).min(MAX_SIZE);
                self.push(index, Kind::Graze, Capsule { radius, ..capsule }, moved);
            }
        }
    }

    fn push(&mut self, index: u16, kind: Kind, Capsule { from, to, radius }: Capsule, moved: Vec2) {
        let fixed = |vector: Vec2| (vector * HIT_UNIT).round().as_ivec2();
        let (axis, size) = ((to - from).normalize_or(Vec2::X), fixed(Vec2::new(from.distance(to), radius)));
        self.capsules.push(CapsuleRecord {
            axis: [fixed(from), (axis * 16384.0).round().as_ivec2()],
            extent: [
                fixed(moved).x,
                fixed(moved).y,
                size.x | size.y << 16,
                i32::from(index) | (kind as i32) << 16,
            ],
        });
        let low = from.min(to) - moved.max(Vec2::ZERO) - (radius + GRID_MARGIN);
        let high = from.max(to) - moved.min(Vec2::ZERO) + (radius + GRID_MARGIN);
        let cell =
            |x: f32, y: f32| Vec2::new(ARENA.x + x, ARENA.y - y).as_ivec2().clamp(IVec2::ZERO, GRID - 1);
        self.cells.push([cell(low.x, high.y), cell(high.x, low.y)]);
    }

    pub fn capsules_per_bit(&self) -> usize {
        self.capsules.len().div_ceil(u32::BITS as usize).max(1)
    }

    /// Returns one bit for each cell that any capsule marks.
    pub fn marked_rows(&self) -> [u64; GRID_ROWS] {
        let mut rows = [0; GRID_ROWS];
        for [first, last] in &self.cells {
            let columns = (2_u64 << last.x) - (1 << first.x);
            rows[first.y as usize..=last.y as usize].iter_mut().for_each(|row| *row |= columns);
        }
        rows
    }

    pub fn grid(&self) -> Vec<u32> {
        let (mut grid, capsules_per_bit) = (vec![0; GRID_CELLS], self.capsules_per_bit());
        for (index, [first, last]) in self.cells.iter().enumerate() {
            let bit = 1 << (index / capsules_per_bit);
            for row in (first.y..=last.y).map(|y| y * GRID.x) {
                grid[(row + first.x) as usize..=(row + last.x) as usize]
                    .iter_mut()
                    .for_each(|cell| *cell |= bit);
            }
        }
        grid
    }
}
