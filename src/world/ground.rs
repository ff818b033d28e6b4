//! The scrolling ground: a window of chunks, ordered from a worker before they are needed and dropped behind.

use std::collections::VecDeque;
use std::hash::Hasher;
use std::sync::Arc;

use glam::{Affine3A, FloatExt, Quat, Vec2, Vec3, Vec4};
use rapier3d::parry::query::{ShapeCastOptions, cast_shapes};
use rapier3d::prelude::{Ball, Pose, Ray, RigidBodyHandle, SharedShape};

use super::WorldTuning;
use super::chunk::Chunk;
use super::contour::REACH;
use super::physics::Physics;
use super::transition::Transition;
use super::worker::{Pending, Worker};
use crate::field::{ARENA, TICK_SECONDS, to_world};
use crate::orders::Cover;
use crate::scene::{Solid, Surface};
use crate::shape::TerrainDef;
use crate::shape::terrain::{CELL, CHUNK_LENGTH, Landscape};

/// There is ground at least this far behind and ahead of the field's centre.
const BEHIND: f64 = 40.0;
const AHEAD: f64 = 135.0;
/// How many more chunks are ordered beyond those.
const SPARE_CHUNKS: i64 = 2;
/// Chunks that start nearer than this to the arena never change.
const SETTLED: f32 = 8.0;
/// A height above any ground.
const SKY: f32 = 200.0;
/// Chunks' offsets are whole multiples of one over this, so that their borders land on the very same points.
const GRAIN: f64 = 1024.0;

pub struct Ground {
    landscape: Landscape,
    builder: Worker,
    /// Both lists are in order of index, and `ordered` follows on from `placed`.
    placed: VecDeque<(Chunk, Option<RigidBodyHandle>)>,
    ordered: VecDeque<(i64, Pending<Chunk>)>,
    next_order: i64,
    scroll: f64,
    /// How far it scrolled in the last tick.
    moved: f64,
    transition: Option<Transition>,
    transition_seconds: f32,
    waiting: Option<TerrainDef>,
}

fn index_at(distance: f64) -> i64 {
    (distance / f64::from(CHUNK_LENGTH)).floor() as i64
}

fn start_of(index: i64) -> f64 {
    index as f64 * f64::from(CHUNK_LENGTH)
}

impl Ground {
    pub fn new(
        seed: u64,
        tuning: &WorldTuning,
        terrain: &TerrainDef,
        scroll: f32,
        physics: &mut Physics,
    ) -> Self {
        let mut ground = Self {
            landscape: Landscape::new(seed, terrain),
            builder: Worker::new("terrain"),
            placed: VecDeque::new(),
            ordered: VecDeque::new(),
            next_order: index_at(f64::from(scroll) - BEHIND),
            scroll: f64::from(scroll),
            moved: 0.0,
            transition: None,
            transition_seconds: tuning.reshaping,
            waiting: None,
        };
        ground.stream(physics);
        ground
    }

    pub fn set_terrain(&mut self, terrain: &TerrainDef) {
        self.waiting = Some(*terrain);
    }

    /// Call it before the physics steps.
    pub fn advance(&mut self, distance: f64, physics: &mut Physics) {
        self.transition.take_if(|transition| transition.is_over());
        if let Some(terrain) = self.waiting.take_if(|_| self.transition.is_none()) {
            self.begin(&terrain, physics);
        }
        self.scroll += distance;
        self.moved = distance;
        if let Some(transition) = &mut self.transition {
            transition.advance(TICK_SECONDS / self.transition_seconds, distance as f32);
        }
        self.stream(physics);
        for (chunk, body) in &self.placed {
            if let Some(body) = *body {
                physics.body(body).set_next_kinematic_translation(self.origin(chunk, 1.0));
            }
        }
    }

    fn begin(&mut self, terrain: &TerrainDef, physics: &mut Physics) {
        let edge = self.scroll + f64::from(ARENA.y);
        let first = index_at(edge + f64::from(SETTLED)) + 1;
        // The chunk before reads this one's first two rows, so they must stay as they are.
        let start = start_of(first) + f64::from(2.0 * CELL);
        self.landscape.forget_before(edge);
        self.landscape.begin(start, terrain);
        let kept = self.placed.partition_point(|(chunk, _)| chunk.index < first);
        let (old, bodies): (Vec<_>, Vec<_>) = self.placed.drain(kept..).unzip();
        bodies.into_iter().flatten().for_each(|body| physics.remove(body));
        self.ordered.clear();
        self.next_order = first;
        self.transition = Some(Transition::new(first, old, (start - edge) as f32));
    }

    fn stream(&mut self, physics: &mut Physics) {
        let (first, last) = (index_at(self.scroll - BEHIND), index_at(self.scroll + AHEAD));
        while let Some((_, body)) = self.placed.pop_front_if(|(chunk, _)| chunk.index < first) {
            body.into_iter().for_each(|body| physics.remove(body));
        }
        while self.next_order <= last + SPARE_CHUNKS {
            let (landscape, index) = (self.landscape.clone(), self.next_order);
            self.ordered.push_back((index, self.builder.run(move || Chunk::new(&landscape, index))));
            self.next_order += 1;
        }
        if self.transition.as_ref().is_some_and(Transition::is_building) {
            return;
        }
        while let Some((_, pending)) = self.ordered.pop_front_if(|(index, _)| *index <= last) {
            let chunk = pending.wait();
            self.transition.iter_mut().for_each(|transition| transition.make_room_for(&chunk));
            let body =
                chunk.collider.clone().map(|shape| physics.add_ground(shape, self.origin(&chunk, 0.0)));
            self.placed.push_back((chunk, body));
        }
    }

    /// The collider of each chunk that has one, and where it is after the last tick.
    pub fn colliders(&self) -> impl Iterator<Item = (&SharedShape, Vec3)> {
        self.placed.iter().filter_map(|(chunk, _)| Some((chunk.collider.as_ref()?, self.origin(chunk, 1.0))))
    }

    pub fn scroll(&self) -> f64 {
        self.scroll
    }

    pub fn speed(&self) -> f32 {
        self.moved as f32 / TICK_SECONDS
    }

    pub fn chunk_count(&self) -> usize {
        self.shown(1.0).count() + self.ordered.len()
    }

    fn origin(&self, chunk: &Chunk, tick_fraction: f32) -> Vec3 {
        let scroll = self.scroll + self.moved * f64::from(tick_fraction - 1.0);
        Vec3::new(0.0, 0.0, ((scroll * GRAIN).round() / GRAIN - start_of(chunk.index)) as f32)
    }

    /// Every chunk in sight, and where it is drawn.
    fn shown(&self, tick_fraction: f32) -> impl Iterator<Item = (&Chunk, Vec3)> {
        let current = self.placed.iter().map(move |(chunk, _)| {
            let transition = self.transition.as_ref().filter(|transition| chunk.index >= transition.first);
            (chunk, transition.map_or(0.0, |transition| transition.new_height(tick_fraction)))
        });
        let old = self.transition.iter().flat_map(move |transition| {
            transition.old.iter().map(move |chunk| (chunk, transition.old_height(tick_fraction)))
        });
        current
            .chain(old)
            .map(move |(chunk, height)| (chunk, self.origin(chunk, tick_fraction).with_y(height)))
    }

    /// The chunks, each with a point of the field in its own coordinates.
    fn seen_from(&self, point: Vec2) -> impl Iterator<Item = (&Chunk, Vec2)> {
        self.placed.iter().map(move |(chunk, _)| (chunk, point + Vec2::Y * self.origin(chunk, 1.0).z))
    }

    pub fn touches(&self, point: Vec2, radius: f32) -> bool {
        self.seen_from(point).any(|(chunk, point)| chunk.contour.touches(point, radius))
    }

    pub fn raycast(&self, from: Vec2, direction: Vec2, max: f32) -> Option<f32> {
        if self.touches(from, 0.0) {
            return Some(0.0);
        }
        let hits = self.seen_from(from).filter_map(|(chunk, from)| chunk.contour.raycast(from, direction));
        hits.reduce(f32::min).filter(|&distance| distance <= max)
    }

    pub fn clearance(&self, point: Vec2, ticks: u32) -> f32 {
        let Some((first, _)) = self.placed.front() else { return REACH };
        let distance = self.scroll + self.moved * f64::from(ticks) + f64::from(point.y);
        let ahead = (distance - start_of(first.index)) as f32;
        // The point's own chunk and the nearer of its neighbours.
        let slot = (ahead / CHUNK_LENGTH - 0.5) as usize;
        let read = |slot: usize| {
            let point = Vec2::new(point.x, ahead - slot as f32 * CHUNK_LENGTH);
            self.placed.get(slot).map_or(Vec4::splat(REACH), |(chunk, _)| chunk.contour.cell(point))
        };
        // A chunk is a whole number of units long, so their nodes coincide.
        let [a, b, c, d] = read(slot).min(read(slot.saturating_add(1))).to_array();
        let (across, along) = (point.x - point.x.floor(), ahead - ahead.floor());
        a.lerp(b, across).lerp(c.lerp(d, across), along)
    }

    pub fn height(&self, point: Vec2) -> Option<f32> {
        let drops = self.shown(1.0).filter_map(|(chunk, origin)| {
            let ray = Ray::new(to_world(point).with_y(SKY) - origin, Vec3::NEG_Y);
            chunk.collider.as_ref()?.cast_local_ray(&ray, f32::MAX, false)
        });
        drops.reduce(f32::min).map(|drop| SKY - drop)
    }

    /// The share of `travel` that a ball can go from `from` before it touches the ground, if it ever does.
    pub fn cast_ball(&self, from: Vec3, travel: Vec3, radius: f32) -> Option<f32> {
        let at = |point| Pose::from_parts(point, Quat::IDENTITY);
        let options = ShapeCastOptions::with_max_time_of_impact(1.0);
        let hits = self.shown(1.0).filter_map(|(chunk, origin)| {
            let ground = &**chunk.collider.as_ref()?;
            cast_shapes(&at(origin), Vec3::ZERO, ground, &at(from), travel, &Ball::new(radius), options)
                .ok()?
        });
        hits.map(|hit| hit.time_of_impact).reduce(f32::min)
    }

    pub fn cover(&self) -> impl Iterator<Item = Cover> {
        self.placed.iter().filter_map(|(chunk, _)| {
            let (mesh, origin) = (&chunk.meshes[0], self.origin(chunk, 1.0));
            let in_arena = mesh.min.z + origin.z <= ARENA.y && mesh.max.z + origin.z >= -ARENA.y;
            (in_arena && !mesh.triangles.is_empty())
                .then(|| Cover { mesh: Arc::clone(mesh), pose: Affine3A::from_translation(origin) })
        })
    }

    pub fn solids(&self, tick_fraction: f32, solids: &mut Vec<Solid>) {
        for ((chunk, now), (_, before)) in self.shown(tick_fraction).zip(self.shown(tick_fraction - 1.0)) {
            solids.extend(chunk.drawn().map(|mesh| Solid {
                mesh: Arc::clone(mesh),
                pose: Affine3A::from_translation(now),
                previous_pose: Affine3A::from_translation(before),
                surface: Surface::Terrain,
                flash: 0.0,
                heat: 0.0,
            }));
        }
    }

    pub fn hash(&self, hasher: &mut impl Hasher) {
        hasher.write(&self.scroll.to_le_bytes());
        for (chunk, _) in &self.placed {
            let (low, high) = chunk.extent();
            hasher.write([low.to_le_bytes(), high.to_le_bytes()].as_flattened());
        }
    }
}
