//! A tick's targets as the shaders take them: a list of capsules, and a coarse grid of where they are.
//!
//! One bit tells a plain bullet that nothing is near, however many capsules there are. For the
//! rest, each bit of a cell's word names a run of the list to test.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

use super::constants::{
    BODY, GRAZE, GRID_COLUMNS, GRID_ROWS, MAX_PLAIN_RADIUS, ROCK, SHIELD, TEXELS_PER_UNIT,
};
use super::records::HIT_UNIT;
use crate::field::ARENA;
use crate::orders::{Capsule, MAX_CAPSULES, MAX_TARGETS, Target, TargetKind};

const GRID: IVec2 = IVec2::new(GRID_COLUMNS, GRID_ROWS);
pub const GRID_CELLS: usize = (GRID.x * GRID.y) as usize;
/// Each capsule of a ship adds a second one for grazing, hence twice the capsules.
pub const MAX_RECORDS: usize = 2 * MAX_CAPSULES;

/// How far a bullet on the fast path can reach beyond its own cell: one texel of travel, its radius, and
/// rounding.
const GRID_MARGIN: f32 = 1.0 / TEXELS_PER_UNIT as f32 + MAX_PLAIN_RADIUS as f32 / HIT_UNIT + 0.03;
/// These three limits keep the swept test within 32 bits. A target that moved further is taken to have
/// teleported.
const MAX_SIZE: f32 = 16.0;
const MAX_MOVE: f32 = 4.0;
const MAX_OUTSIDE: f32 = 10.0;

/// A capsule as the swept test takes it. Lengths are in 256ths of a unit.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct CapsuleRecord {
    pub start: IVec2,
    /// The unit vector towards the other end, in 2.14.
    pub direction: IVec2,
    /// How far the capsule moved in this tick.
    pub moved: IVec2,
    pub length: i32,
    pub radius: i32,
    /// The index of its target in the tick's orders.
    pub target_index: u32,
    /// One of `BODY`, `SHIELD`, `ROCK` and `GRAZE`.
    pub kind: u32,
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
            TargetKind::Body => self.push(index, BODY, capsule, moved),
            TargetKind::Shield => self.push(index, SHIELD, capsule, moved),
            TargetKind::Rock => self.push(index, ROCK, capsule, Vec2::ZERO),
            TargetKind::Ship { graze } => {
                self.push(index, BODY, capsule, moved);
                let radius = (capsule.radius + graze.max(0.0)).min(MAX_SIZE);
                self.push(index, GRAZE, Capsule { radius, ..capsule }, moved);
            }
        }
    }

    fn push(&mut self, index: u16, kind: u32, Capsule { from, to, radius }: Capsule, moved: Vec2) {
        let fixed = |vector: Vec2| (vector * HIT_UNIT).round().as_ivec2();
        let (axis, size) = ((to - from).normalize_or(Vec2::X), fixed(Vec2::new(from.distance(to), radius)));
        self.capsules.push(CapsuleRecord {
            start: fixed(from),
            direction: (axis * 16384.0).round().as_ivec2(),
            moved: fixed(moved),
            length: size.x,
            radius: size.y,
            target_index: index.into(),
            kind,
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
    pub fn marked_rows(&self) -> [u64; GRID_ROWS as usize] {
        let mut rows = [0; GRID_ROWS as usize];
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
