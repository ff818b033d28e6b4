//! Meteors and their pieces: convex bodies that tumble in the plane, give cover and can be cut.

use std::f32::consts::PI;
use std::hash::Hasher;
use std::sync::Arc;

use glam::{Affine3A, Quat, Vec2, Vec3};
use rapier3d::prelude::{Pose, Ray, RigidBodyHandle};

use super::ground::Ground;
use super::physics::{Motion, Physics};
use super::piece::{Fragment, Piece, Trajectory};
use super::worker::{Pending, Worker};
use super::{Obstacle, RayHit, WorldEvent, WorldTuning};
use crate::field::{ARENA, TICK_SECONDS, ticks, to_plane, to_world};
use crate::orders::Cover;
use crate::scene::{Material, Solid, Surface};
use crate::shape::{Model, Plane, Polyhedron, meteor};

/// A rock that is this far outside the arena, and not coming back, is out of sight and is dropped.
const OUT_OF_SIGHT: f32 = 24.0;
/// The share of its distance from the plane that a piece's centre loses in a tick.
const SETTLING: f32 = 0.06;

/// An id is never used twice within a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RockId(u32);

#[derive(Clone, Copy)]
pub struct NewRock<'a> {
    pub shape: RockShape<'a>,
    /// The shape is scaled until its furthest point is this far from its centre; 0.2 to 16.
    pub radius: f32,
    pub position: Vec2,
    pub velocity: Vec2,
    /// Degrees a second about each world axis.
    pub spin: Vec3,
    pub material: Material,
}

#[derive(Clone, Copy)]
pub enum RockShape<'a> {
    /// A random meteor, made from this seed.
    Meteor(u64),
    /// A model of one part keeps its paint; several parts give their convex hull.
    Model(&'a Model),
}

/// What the game sees of a rock.
#[derive(Clone, Copy)]
pub struct Rock {
    pub id: RockId,
    pub position: Vec2,
    pub velocity: Vec2,
    /// The radius of a circle that holds it however it turns.
    pub radius: f32,
    pub material: Material,
}

pub struct Rocks {
    tuning: WorldTuning,
    /// Sorted by id.
    bodies: Vec<Body>,
    next_id: u32,
    pub overflowed: u64,
}

struct Body {
    id: RockId,
    handle: RigidBodyHandle,
    piece: Piece,
    material: Material,
    motion: Motion,
    trajectory: Trajectory,
    heat: f32,
    cut: Option<Cut>,
}

struct Cut {
    ticks_left: u32,
    /// The normal of the cutting plane, in the rock's own axes.
    normal: Vec3,
    /// The half behind the plane, then the half in front of it.
    halves: Pending<[Option<Piece>; 2]>,
}

impl Body {
    fn position(&self) -> Vec2 {
        to_plane(self.motion.pose.translation)
    }

    fn view(&self) -> Rock {
        let velocity = to_plane(self.motion.velocity);
        Rock {
            id: self.id,
            position: self.position(),
            velocity,
            radius: self.piece.radius,
            material: self.material,
        }
    }

    /// Reads the step's result, and eases a piece whose centre a cut left off the plane back into it.
    fn follow(&mut self, physics: &mut Physics, cooling: f32) {
        let body = physics.body(self.handle);
        let centre = body.translation();
        if centre.y.abs() > 0.01 {
            body.set_translation(centre.with_y(centre.y * (1.0 - SETTLING)), true);
        }
        self.motion = physics.motion(self.handle);
        self.trajectory.push(self.motion.pose);
        self.heat = (self.heat - TICK_SECONDS / cooling).max(0.0);
        if let Some(cut) = &mut self.cut {
            cut.ticks_left -= 1;
        }
    }

    fn has_left(&self) -> bool {
        let beyond = self.position().abs().cmpgt(ARENA + self.piece.radius + OUT_OF_SIGHT);
        let leaving = (self.position() * to_plane(self.motion.velocity)).cmpge(Vec2::ZERO);
        (beyond & leaving).any()
    }

    fn take_out(self, physics: &mut Physics) -> Fragment {
        physics.remove(self.handle);
        Fragment {
            piece: self.piece,
            motion: self.motion,
            trajectory: self.trajectory,
            material: self.material,
        }
    }
}

impl RockShape<'_> {
    fn solid(self, radius: f32) -> Polyhedron {
        let model = match self {
            Self::Meteor(seed) => return meteor(seed, radius),
            Self::Model(model) => model,
        };
        let solid = if let [part] = &*model.parts {
            part.clone()
        } else {
            let points: Vec<_> = model.parts.iter().flat_map(Polyhedron::vertices).copied().collect();
            Polyhedron::hull(&points).unwrap_or_else(|| meteor(0, radius))
        };
        let centre = Polyhedron::centroid(std::slice::from_ref(&solid));
        let solid = solid.transformed(Affine3A::from_translation(-centre));
        let scale = radius / solid.radius();
        solid.transformed(Affine3A::from_scale(Vec3::splat(scale)))
    }
}

impl Rocks {
    pub fn new(tuning: &WorldTuning) -> Self {
        Self { tuning: *tuning, bodies: Vec::new(), next_id: 0, overflowed: 0 }
    }

    pub fn add(&mut self, rock: &NewRock, physics: &mut Physics) -> RockId {
        let piece = Piece::new(vec![rock.shape.solid(rock.radius.clamp(0.2, 16.0))]);
        let pose = Pose::from_parts(to_world(rock.position), Quat::IDENTITY);
        let motion = Motion { pose, velocity: to_world(rock.velocity), spin: rock.spin.map(f32::to_radians) };
        self.insert(
            Fragment { piece, motion, trajectory: Trajectory::at_rest(pose), material: rock.material },
            0.0,
            physics,
        )
    }

    fn insert(&mut self, fragment: Fragment, heat: f32, physics: &mut Physics) -> RockId {
        let Fragment { piece, motion, trajectory, material } = fragment;
        let id = RockId(self.next_id);
        self.next_id += 1;
        let handle = physics.add_rock(piece.collider.clone(), motion);
        self.bodies.push(Body { id, handle, piece, material, motion, trajectory, heat, cut: None });
        id
    }

    pub fn remove(&mut self, id: RockId, physics: &mut Physics) -> Option<Fragment> {
        Some(self.bodies.remove(self.index(id)?).take_out(physics))
    }

    pub fn cut(&mut self, id: RockId, point: Vec2, direction: Vec2, cutter: &Worker) -> bool {
        let (Some(index), Some(direction)) = (self.index(id), direction.try_normalize()) else {
            return false;
        };
        let body = &mut self.bodies[index];
        let Pose { rotation, translation, .. } = body.motion.pose;
        let normal = rotation.inverse() * to_world(direction.perp());
        let plane = Plane::through(rotation.inverse() * (to_world(point) - translation), normal);
        let parts = Arc::clone(&body.piece.model.parts);
        if body.cut.is_some() || !parts[0].straddles(plane) {
            return false;
        }
        let halves = cutter.run(move || parts[0].split(plane).map(|half| Some(Piece::new(vec![half?]))));
        body.cut = Some(Cut { ticks_left: ticks(self.tuning.cut_delay), normal, halves });
        true
    }

    /// Follows a step of the physics, and returns what crumbled.
    pub fn step(
        &mut self,
        physics: &mut Physics,
        ground: &Ground,
        events: &mut Vec<WorldEvent>,
    ) -> Vec<Fragment> {
        self.bodies.iter_mut().for_each(|body| body.follow(physics, self.tuning.cooling));
        let mut crumbled = Vec::new();
        let is_due = |body: &mut Body| body.cut.as_ref().is_some_and(|cut| cut.ticks_left == 0);
        for mut body in self.bodies.extract_if(.., is_due).collect::<Vec<_>>() {
            let Some(cut) = body.cut.take() else { continue };
            let Rock { position: at, radius, material, .. } = body.view();
            let halves = self.split(&body.take_out(physics), cut, physics, &mut crumbled);
            events.push(WorldEvent::Cut { at, radius, material, halves });
        }
        self.bodies.extract_if(.., |body| body.has_left()).for_each(|body| physics.remove(body.handle));
        // The ground's collider is only a skin, which cannot push out a rock that is already inside.
        let buried = self.bodies.extract_if(.., |body| ground.touches(body.position(), 0.0));
        crumbled.extend(buried.map(|body| body.take_out(physics)));
        while self.bodies.len() > self.tuning.max_rocks as usize {
            let volume = |&index: &usize| self.bodies[index].piece.volume;
            let smallest = (0..self.bodies.len()).min_by(|a, b| volume(a).total_cmp(&volume(b))).unwrap_or(0);
            crumbled.push(self.bodies.remove(smallest).take_out(physics));
            self.overflowed += 1;
        }
        events.extend(crumbled.iter().map(|fragment| WorldEvent::Crumbled {
            at: to_plane(fragment.motion.pose.translation),
            radius: fragment.piece.radius,
            material: fragment.material,
        }));
        crumbled
    }

    /// Replaces a rock by its halves. One that is too small to stay goes to `crumbled`.
    fn split(
        &mut self,
        whole: &Fragment,
        cut: Cut,
        physics: &mut Physics,
        crumbled: &mut Vec<Fragment>,
    ) -> [Option<RockId>; 2] {
        let least = self.tuning.least_radius;
        let apart = (whole.motion.pose.rotation * cut.normal).with_y(0.0).normalize_or_zero();
        let mut ids = [None; 2];
        for ((side, piece), id) in [-1.0, 1.0].into_iter().zip(cut.halves.wait()).zip(&mut ids) {
            let Some(piece) = piece else { continue };
            let mut motion = whole.motion.of_piece(piece.centre);
            // The lighter half takes more of the push, which conserves momentum.
            let share = 1.0 - piece.volume / whole.piece.volume;
            motion.velocity =
                (motion.velocity + apart * side * share * self.tuning.parting_speed).with_y(0.0);
            let half = Fragment {
                motion,
                trajectory: whole.trajectory.of_piece(piece.centre),
                material: whole.material,
                piece,
            };
            if half.piece.volume < 4.0 / 3.0 * PI * least * least * least {
                crumbled.push(half);
            } else {
                *id = Some(self.insert(half, 1.0, physics));
            }
        }
        ids
    }

    fn index(&self, id: RockId) -> Option<usize> {
        self.bodies.binary_search_by_key(&id, |body| body.id).ok()
    }

    pub fn get(&self, id: RockId) -> Option<Rock> {
        Some(self.bodies[self.index(id)?].view())
    }

    pub fn iter(&self) -> impl Iterator<Item = Rock> {
        self.bodies.iter().map(Body::view)
    }

    pub fn count(&self) -> usize {
        self.bodies.len()
    }

    pub fn raycast(&self, from: Vec2, direction: Vec2, max: f32) -> Option<RayHit> {
        let ray = Ray::new(to_world(from), to_world(direction));
        let near_line = |body: &&Body| direction.perp_dot(body.position() - from).abs() <= body.piece.radius;
        let hits = self.bodies.iter().filter(near_line).filter_map(|body| {
            let distance = body.piece.collider.cast_ray(&body.motion.pose, &ray, max, true)?;
            Some(RayHit { distance, obstacle: Obstacle::Rock(body.id) })
        });
        hits.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// The circle counts as a ball, which differs only under an overhang lower than its radius.
    pub fn touching(&self, point: Vec2, radius: f32) -> Option<RockId> {
        let touches = |body: &&Body| {
            body.position().distance(point) <= body.piece.radius + radius
                && body.piece.collider.distance_to_point(&body.motion.pose, to_world(point), true) <= radius
        };
        self.bodies.iter().find(touches).map(|body| body.id)
    }

    pub fn cover(&self) -> impl Iterator<Item = Cover> {
        let in_arena = |body: &&Body| body.position().abs().cmple(ARENA + body.piece.radius).all();
        let cover = |body: &Body| Cover {
            mesh: Arc::clone(&body.piece.model.mesh),
            pose: body.trajectory.at(1.0, 1.0),
        };
        self.bodies.iter().filter(in_arena).map(cover)
    }

    pub fn solids(&self, tick_fraction: f32, solids: &mut Vec<Solid>) {
        solids.extend(self.bodies.iter().map(|body| {
            body.trajectory.solid(
                &body.piece.model,
                Surface::Rock(body.material),
                tick_fraction,
                1.0,
                body.heat,
            )
        }));
    }

    pub fn hash(&self, hasher: &mut impl Hasher) {
        for Body { id, piece, motion: Motion { pose, velocity, spin }, .. } in &self.bodies {
            hasher.write(&id.0.to_le_bytes());
            let vectors =
                [pose.translation, *velocity, *spin].into_iter().flat_map(|vector| vector.to_array());
            for value in vectors.chain(pose.rotation.to_array()).chain([piece.volume]) {
                hasher.write(&value.to_le_bytes());
            }
        }
    }
}
