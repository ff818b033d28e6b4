//! Wreckage: destroyed figures and crumbled rocks, sliced into harmless pieces that fall and shrink away.

use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use rapier3d::prelude::{Pose, RigidBodyHandle, SharedShape};

use super::ground::Ground;
use super::physics::{Motion, Physics};
use super::piece::{Fragment, Piece, Trajectory};
use super::worker::{Pending, Worker};
use super::{WorldEvent, WorldTuning};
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
    /// How many pieces it falls into, from 1 to 32.
    pub pieces: u32,
}

/// Where wreckage is simulated.
#[derive(Clone, Copy, PartialEq)]
pub enum Wreckage {
    /// There is none.
    None,
    /// In a physics world of its own, from which nothing can reach play.
    Apart,
    /// In the rocks' physics world, as the first version of the rules has it.
    AmongRocks,
}

pub struct Debris {
    is_enabled: bool,
    own_physics: Option<OwnPhysics>,
    tuning: WorldTuning,
    random: Pcg32,
    /// Both lists have the oldest first.
    slicing: Vec<Slicing>,
    falling: Vec<Falling>,
    pub water: Option<f32>,
    pub overflowed: u64,
}

/// A physics world that holds only wreckage and a copy of the ground.
struct OwnPhysics {
    physics: Physics,
    ground: Vec<(SharedShape, RigidBodyHandle)>,
}

impl OwnPhysics {
    fn step(&mut self, ground: &Ground) {
        let mut stale = std::mem::take(&mut self.ground);
        for (shape, origin) in ground.colliders() {
            let known = stale.iter().position(|(known, _)| Arc::ptr_eq(&known.0, &shape.0));
            let body = known.map_or_else(
                || self.physics.add_ground(shape.clone(), origin),
                |index| stale.remove(index).1,
            );
            self.physics.body(body).set_next_kinematic_translation(origin);
            self.ground.push((shape.clone(), body));
        }
        stale.into_iter().for_each(|(_, body)| self.physics.remove(body));
        self.physics.step();
    }
}

/// A solid that coasts on in one piece while the worker slices it.
struct Slicing {
    whole: Whole,
    ticks_left: u32,
    pieces: Pending<Vec<Piece>>,
}

struct Whole {
    model: Model,
    scale: f32,
    motion: Motion,
    trajectory: Trajectory,
    material: Material,
}

struct Falling {
    handle: RigidBodyHandle,
    fragment: Fragment,
    /// Its age and its life are in seconds.
    age: f32,
    life: f32,
}

impl Debris {
    pub fn new(seed: u64, tuning: &WorldTuning, wreckage: Wreckage) -> Self {
        let random = Pcg32::seed_from_u64(seed);
        Self {
            is_enabled: wreckage != Wreckage::None,
            own_physics: (wreckage == Wreckage::Apart)
                .then(|| OwnPhysics { physics: Physics::new(tuning), ground: Vec::new() }),
            tuning: *tuning,
            random,
            slicing: Vec::new(),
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
        let whole = Whole { model, scale: scale.x, motion, trajectory: Trajectory::at_rest(pose), material };
        self.break_up(whole, first_cut, wreck.pieces, cutter);
    }

    pub fn crumble(&mut self, Fragment { piece, motion, trajectory, material }: Fragment, cutter: &Worker) {
        // Small rocks break into fewer pieces.
        let pieces = self.tuning.shatter_pieces.min((piece.radius / self.tuning.least_radius) as u32 + 1);
        self.break_up(
            Whole { model: piece.model, scale: 1.0, motion, trajectory, material },
            None,
            pieces,
            cutter,
        );
    }

    fn break_up(&mut self, whole: Whole, first_cut: Option<Plane>, count: u32, cutter: &Worker) {
        if !self.is_enabled {
            return;
        }
        if self.slicing.len() >= self.tuning.max_debris as usize {
            self.overflowed += 1;
            return;
        }
        let (parts, scale) = (whole.model.parts.clone(), Affine3A::from_scale(Vec3::splat(whole.scale)));
        let random = Pcg32::seed_from_u64(self.random.random());
        let pieces = cutter.run(move || {
            let parts = parts.iter().map(|part| part.clone().transformed(scale)).collect();
            slice(parts, first_cut, count.min(MAX_PIECES), random).into_iter().map(Piece::new).collect()
        });
        self.slicing.push(Slicing { whole, ticks_left: ticks(self.tuning.cut_delay), pieces });
    }

    /// Follows a step of the rocks' physics, which it uses only if it has none of its own.
    pub fn step(&mut self, rocks_physics: &mut Physics, ground: &Ground, events: &mut Vec<WorldEvent>) {
        let mut own = self.own_physics.take();
        own.iter_mut().for_each(|own| own.step(ground));
        self.follow(own.as_mut().map_or(rocks_physics, |own| &mut own.physics), events);
        self.own_physics = own;
    }

    fn follow(&mut self, physics: &mut Physics, events: &mut Vec<WorldEvent>) {
        for Falling { handle, fragment, age, .. } in &mut self.falling {
            let was = fragment.motion.pose.translation;
            fragment.motion = physics.motion(*handle);
            fragment.trajectory.push(fragment.motion.pose);
            *age += TICK_SECONDS;
            if self.water.is_some_and(|water| was.y > water && fragment.motion.pose.translation.y <= water) {
                events.push(WorldEvent::Splash { at: to_plane(was), radius: fragment.piece.radius });
            }
        }
        for Slicing { whole, ticks_left, .. } in &mut self.slicing {
            whole.motion.pose.translation += whole.motion.velocity * TICK_SECONDS;
            whole.trajectory.push(whole.motion.pose);
            *ticks_left -= 1;
        }
        for due in self.slicing.extract_if(.., |slicing| slicing.ticks_left == 0).collect::<Vec<_>>() {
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
        let fragment = Fragment {
            motion,
            trajectory: whole.trajectory.of_piece(piece.centre),
            material: whole.material,
            piece,
        };
        self.falling.push(Falling { handle, fragment, age: 0.0, life });
    }

    #[cfg(test)]
    pub fn body_count(&self) -> usize {
        self.own_physics.as_ref().map_or(0, |own| own.physics.body_count() - own.ground.len())
    }

    pub fn count(&self) -> usize {
        self.falling.len()
    }

    pub fn solids(&self, tick_fraction: f32, solids: &mut Vec<Solid>) {
        solids.extend(self.slicing.iter().map(|Slicing { whole, .. }| Solid {
            flash: 0.6,
            ..whole.trajectory.solid(
                &whole.model,
                Surface::Figure(whole.material),
                tick_fraction,
                whole.scale,
                1.0,
            )
        }));
        solids.extend(self.falling.iter().map(|Falling { fragment, age, life, .. }| {
            let age = (age + (tick_fraction - 1.0) * TICK_SECONDS).max(0.0);
            let scale = ((1.0 - age / life) / SHRINKING).clamp(0.01, 1.0);
            let heat = (1.0 - age / self.tuning.cooling).max(0.0);
            fragment.trajectory.solid(
                &fragment.piece.model,
                Surface::Figure(fragment.material),
                tick_fraction,
                scale,
                heat,
            )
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
