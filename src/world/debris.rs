//! Wreckage: destroyed figures and crumbled rocks, sliced into harmless pieces that fall and shrink away.

use glam::{Affine3A, Vec2, Vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use rapier3d::prelude::{Pose, RigidBodyHandle};

use super::physics::{Motion, Physics};
use super::piece::{Loose, Piece, Track};
use super::worker::{Pending, Worker};
use super::{Happening, WorldTuning};
use crate::field::{TICK_SECONDS, ticks, to_plane, to_world};
use crate::scene::{Material, Solid, Surface};
use crate::shape::{Model, Plane, Polyhedron, random_direction};

const MAX_PIECES: u32 = 32;
/// The last share of its life, in which a piece shrinks.
const SHRINKING: f32 = 0.4;

#[derive(Clone, Copy)]
pub struct Wreck<'a> {
    pub model: &'a Model,
    /// Rotation, translation and uniform scale, as it was last drawn.
    pub pose: Affine3A,
    pub velocity: Vec2,
    pub material: Material,
    /// A point and a direction in the plane, along which the first cut runs. Other cuts are random.
    pub cut: Option<(Vec2, Vec2)>,
    /// From 1 to 32.
    pub pieces: u32,
}

pub struct Debris {
    tuning: WorldTuning,
    random: Pcg32,
    /// Both oldest first.
    breaking: Vec<Breaking>,
    falling: Vec<Falling>,
    pub water: Option<f32>,
    pub overflowed: u64,
}

/// A solid that coasts on in one piece while the worker slices it.
struct Breaking {
    whole: Whole,
    ticks_left: u32,
    pieces: Pending<Vec<Piece>>,
}

struct Whole {
    model: Model,
    scale: f32,
    motion: Motion,
    track: Track,
    material: Material,
}

struct Falling {
    handle: RigidBodyHandle,
    loose: Loose,
    /// Both in seconds.
    age: f32,
    life: f32,
}

impl Debris {
    pub fn new(seed: u64, tuning: &WorldTuning) -> Self {
        let random = Pcg32::seed_from_u64(seed);
        Self {
            tuning: *tuning,
            random,
            breaking: Vec::new(),
            falling: Vec::new(),
            water: None,
            overflowed: 0,
        }
    }

    pub fn wreck(&mut self, wreck: &Wreck, cutter: &Worker) {
        let (scale, rotation, translation) = wreck.pose.to_scale_rotation_translation();
        // A figure that has shrunk to nothing leaves nothing.
        if !(scale.x > 0.01 && wreck.pose.is_finite()) {
            return;
        }
        let first_cut = wreck.cut.and_then(|(point, direction)| {
            let normal = rotation.inverse() * to_world(direction.try_normalize()?.perp());
            Some(Plane::through(rotation.inverse() * (to_world(point) - translation), normal))
        });
        let pose = Pose::from_parts(translation, rotation.normalize());
        let motion = Motion { pose, velocity: to_world(wreck.velocity), spin: Vec3::ZERO };
        let (model, material) = (wreck.model.clone(), wreck.material);
        let whole = Whole { model, scale: scale.x, motion, track: Track::new(pose), material };
        self.break_up(whole, first_cut, wreck.pieces, cutter);
    }

    pub fn crumble(&mut self, Loose { piece, motion, track, material }: Loose, cutter: &Worker) {
        // Small rocks break into fewer pieces.
        let pieces = self.tuning.shatter_pieces.min((piece.radius / self.tuning.least_radius) as u32 + 1);
        self.break_up(
            Whole { model: piece.model, scale: 1.0, motion, track, material },
            None,
            pieces,
            cutter,
        );
    }

    fn break_up(&mut self, whole: Whole, first_cut: Option<Plane>, count: u32, cutter: &Worker) {
        if self.breaking.len() >= self.tuning.max_debris as usize {
            self.overflowed += 1;
            return;
        }
        let (parts, scale) = (whole.model.parts.clone(), Affine3A::from_scale(Vec3::splat(whole.scale)));
        let random = Pcg32::seed_from_u64(self.random.random());
        let pieces = cutter.run(move || {
            let parts = parts.iter().map(|part| part.clone().transformed(scale)).collect();
            slice(parts, first_cut, count.min(MAX_PIECES), random).into_iter().map(Piece::new).collect()
        });
        self.breaking.push(Breaking { whole, ticks_left: ticks(self.tuning.cut_delay), pieces });
    }

    /// Follows a step of the physics.
    pub fn step(&mut self, physics: &mut Physics, happenings: &mut Vec<Happening>) {
        for Falling { handle, loose, age, .. } in &mut self.falling {
            let was = loose.motion.pose.translation;
            loose.motion = physics.motion(*handle);
            loose.track.push(loose.motion.pose);
            *age += TICK_SECONDS;
            if self.water.is_some_and(|water| was.y > water && loose.motion.pose.translation.y <= water) {
                happenings.push(Happening::Splash { at: to_plane(was), radius: loose.piece.radius });
            }
        }
        for Breaking { whole, ticks_left, .. } in &mut self.breaking {
            whole.motion.pose.translation += whole.motion.velocity * TICK_SECONDS;
            whole.track.push(whole.motion.pose);
            *ticks_left -= 1;
        }
        for due in self.breaking.extract_if(.., |breaking| breaking.ticks_left == 0).collect::<Vec<_>>() {
            due.pieces.wait().into_iter().for_each(|piece| self.release(piece, &due.whole, physics));
        }
        self.falling
            .extract_if(.., |piece| piece.age >= piece.life)
            .for_each(|piece| physics.remove(piece.handle));
        let excess = self.falling.len().saturating_sub(self.tuning.max_debris as usize);
        self.falling.drain(..excess).for_each(|piece| physics.remove(piece.handle));
        self.overflowed += excess as u64;
    }

    fn release(&mut self, piece: Piece, whole: &Whole, physics: &mut Physics) {
        let mut motion = whole.motion.of_piece(piece.centre);
        let outward = (whole.motion.pose.rotation * piece.centre).normalize_or_zero();
        // Sideways and a little down, so that wreckage is soon out of the plane, where it would look like cover.
        let fling =
            (outward + 0.3 * random_direction(&mut self.random)).with_y(self.random.random_range(-0.5..0.1));
        motion.velocity += fling * self.tuning.burst_speed;
        motion.spin += random_direction(&mut self.random) * self.tuning.burst_speed / (0.5 + piece.radius);
        let life = self.tuning.debris_life * (0.6 + 0.4 * piece.radius).clamp(1.0, 2.0);
        let handle = physics.add_debris(piece.collider.clone(), motion);
        let loose =
            Loose { motion, track: whole.track.of_piece(piece.centre), material: whole.material, piece };
        self.falling.push(Falling { handle, loose, age: 0.0, life });
    }

    pub fn count(&self) -> usize {
        self.falling.len()
    }

    pub fn solids(&self, tick_fraction: f32, solids: &mut Vec<Solid>) {
        solids.extend(self.breaking.iter().map(|Breaking { whole, .. }| Solid {
            flash: 0.6,
            ..whole.track.solid(
                &whole.model,
                Surface::Figure(whole.material),
                tick_fraction,
                whole.scale,
                1.0,
            )
        }));
        solids.extend(self.falling.iter().map(|Falling { loose, age, life, .. }| {
            let age = (age + (tick_fraction - 1.0) * TICK_SECONDS).max(0.0);
            let scale = ((1.0 - age / life) / SHRINKING).clamp(0.01, 1.0);
            let heat = (1.0 - age / self.tuning.cooling).max(0.0);
            loose.track.solid(&loose.piece.model, Surface::Figure(loose.material), tick_fraction, scale, heat)
        }));
    }
}

/// Halves the largest piece again and again, until there are `count`.
fn slice(
    whole: Vec<Polyhedron>,
    mut first_cut: Option<Plane>,
    count: u32,
    mut random: Pcg32,
) -> Vec<Vec<Polyhedron>> {
    let weighed = |parts: Vec<Polyhedron>| (parts.iter().map(Polyhedron::volume).sum::<f32>(), parts);
    let mut pieces = vec![weighed(whole)];
    // One try to spare, in case the first cut misses.
    for _ in 0..count {
        pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, largest)) = (pieces.len() < count as usize).then(|| pieces.pop()).flatten() else {
            break;
        };
        let plane = first_cut.take().unwrap_or_else(|| across(&largest, &mut random));
        let mut sides = [Vec::new(), Vec::new()];
        for halves in largest.iter().map(|part| part.split(plane)) {
            sides.iter_mut().zip(halves).for_each(|(side, half)| side.extend(half));
        }
        pieces.extend(sides.into_iter().filter(|side| !side.is_empty()).map(weighed));
    }
    pieces.into_iter().map(|(_, parts)| parts).collect()
}

/// A plane through the middle that lies roughly across the longest way, which gives chunks and not wafers.
fn across(parts: &[Polyhedron], random: &mut Pcg32) -> Plane {
    let centre = Polyhedron::centroid(parts);
    let arms = parts.iter().flat_map(Polyhedron::vertices).map(|&vertex| vertex - centre);
    let longest = arms.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or(Vec3::X);
    Plane::through(
        centre,
        (longest.normalize_or_zero() + 0.7 * random_direction(random)).normalize_or(Vec3::X),
    )
}
