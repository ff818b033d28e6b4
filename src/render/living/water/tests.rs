//! Tests of the real shaders: rings are started on a small sea, and the map that they make is read back.

use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};

use super::particles::{CAPACITY, WaveTally};
use super::wave_map::AREA;
use super::*;
use crate::field;
use crate::gpu::Gpu;
use crate::render::tests::from_half;
use crate::scene::living::{Ripple, WaterDef};
use crate::scene::{Solid, Surface};
use crate::shape::{Mesh, Polyhedron};

const TEXELS_PER_UNIT: f32 = 4.0;
/// One crest, which runs for more than 14 units.
const SPLASH: Ripple = Ripple { position: Vec2::ZERO, strength: 0.49 };

struct Pond {
    gpu: Gpu,
    waves: Waves,
    water: WaterDef,
    solids: Vec<Solid>,
    tick: u32,
    scroll_speed: f32,
}

/// The wave map's texels: height, two slopes and foam.
struct Map(Vec<[u16; 4]>);

impl Pond {
    fn new() -> Self {
        let gpu = Gpu::for_tests();
        let water = WaterDef { ripple_speed: 6.0, ..WaterDef::default() };
        Self {
            waves: Waves::new(&gpu, TEXELS_PER_UNIT).unwrap(),
            gpu,
            water,
            solids: Vec::new(),
            tick: 0,
            scroll_speed: 0.0,
        }
    }

    /// Returns a sea with a cliff at this x, and land beyond it.
    fn with_wall(x: f32) -> Self {
        let mesh = Arc::new(Mesh::new(Polyhedron::cuboid(Vec3::new(20.0, 10.0, 60.0)).triangles()));
        let pose = Affine3A::from_translation(Vec3::X * (x + 20.0));
        let wall =
            Solid { mesh, pose, previous_pose: pose, surface: Surface::Terrain, flash: 0.0, heat: 0.0 };
        Self { solids: vec![wall], ..Self::new() }
    }

    fn submit(
        &mut self,
        ticks_ago: f32,
        work: impl FnOnce(&mut Waves, &mut wgpu::CommandEncoder, WaterInput),
    ) {
        let time = (self.tick as f32 - ticks_ago) * field::TICK_SECONDS;
        let input =
            WaterInput { water: &self.water, solids: &self.solids, time, scroll: time * self.scroll_speed };
        let mut encoder = self.gpu.encoder("test");
        work(&mut self.waves, &mut encoder, input);
        self.gpu.submit(encoder);
    }

    fn emit(&mut self, ripples: &[Ripple]) {
        self.tick += 1;
        self.submit(0.0, |waves, encoder, input| waves.step(encoder, input, ripples));
    }

    fn wait(&mut self, seconds: f32) {
        (0..field::ticks(seconds)).for_each(|_| self.emit(&[]));
    }

    fn map(&mut self, ticks_ago: f32) -> Map {
        self.submit(ticks_ago, |waves, encoder, input| waves.update_map(encoder, input));
        Map(self.gpu.read_texture(self.waves.map().texture()).unwrap())
    }

    fn tally(&self) -> WaveTally {
        self.gpu.read_buffer(&self.waves.particles.tally).unwrap()[0]
    }
}

impl Map {
    /// Interpolates a channel at a world x and z.
    fn at(&self, point: Vec2, channel: usize) -> f32 {
        let place = (point - Vec2::new(AREA.x, AREA.y)) * TEXELS_PER_UNIT - 0.5;
        let (width, share) = ((AREA.z * TEXELS_PER_UNIT) as usize, place.fract());
        let first = place.y as usize * width + place.x as usize;
        let row = |at: usize| {
            from_half(self.0[at][channel]) * (1.0 - share.x) + from_half(self.0[at + 1][channel]) * share.x
        };
        row(first) * (1.0 - share.y) + row(first + width) * share.y
    }

    /// How far from the origin in a direction the water is highest, and its height there.
    fn crest(&self, direction: Vec2) -> (f32, f32) {
        let samples = (0..400)
            .map(|step| step as f32 * 0.05)
            .map(|distance| (distance, self.at(direction * distance, 0)));
        samples.max_by(|one, other| one.1.total_cmp(&other.1)).unwrap()
    }
}

#[track_caller]
fn assert_crest(map: &Map, direction: Vec2, expected: f32) {
    let (distance, height) = map.crest(direction);
    assert!(
        (distance - expected).abs() < 0.2 && height > 0.02,
        "{height} high at {distance}, not at {expected}"
    );
}

#[test]
fn a_ring_travels_at_its_speed_in_every_direction_and_fades_away() {
    let mut pond = Pond::new();
    pond.emit(&[SPLASH]);
    let mut heights = Vec::new();
    for radius in [3.0, 6.0, 9.0] {
        pond.wait(0.5);
        let map = pond.map(0.0);
        (0..7).for_each(|turn| assert_crest(&map, Vec2::from_angle(turn as f32), radius));
        heights.push(map.crest(Vec2::X).1);
    }
    assert!(heights.is_sorted_by(|young, old| young > old), "{heights:?}");
    pond.wait(1.0);
    assert_eq!(pond.tally().live, 0);
    assert!(pond.map(0.0).0.iter().flatten().all(|&bits| from_half(bits) == 0.0));
}

#[test]
fn the_maps_slopes_are_those_of_its_heights_and_a_young_ring_is_white() {
    let mut pond = Pond::new();
    pond.emit(&[SPLASH]);
    pond.wait(0.35);
    let map = pond.map(0.0);
    for (axis, channel) in [(Vec2::X, 1), (Vec2::Y, 2)] {
        for point in [axis * 1.625, axis * 2.625] {
            let expected = (map.at(point + axis * 0.125, 0) - map.at(point - axis * 0.125, 0)) / 0.25;
            assert!(
                expected.abs() > 0.2 && (map.at(point, channel) / expected - 1.0).abs() < 0.25,
                "{expected}"
            );
        }
    }
    let foam = |radius: f32| {
        (0..20).map(|turn| map.at(Vec2::from_angle(turn as f32) * radius, 3)).sum::<f32>() / 20.0
    };
    assert!(foam(0.3) > 0.1 && foam(2.1) > 0.05 && foam(4.0) == 0.0, "{:?}", [0.3, 2.1].map(foam));
}

#[test]
fn a_ring_returns_from_a_wall_as_if_from_its_mirror_image() {
    let mut pond = Pond::with_wall(6.0);
    pond.emit(&[SPLASH]);
    pond.wait(1.5);
    let map = pond.map(0.0);
    // It has run 9 units: 6 to the wall and 3 back. The wall is found within a tick's run of where it is.
    let (distance, height) = map.crest(Vec2::X);
    assert!((distance - 3.0).abs() < 0.45 && height > 0.04, "{height} at {distance}");
    assert!(map.at(Vec2::new(12.0, 0.0) + Vec2::from_angle(2.7) * 8.8, 0) > 0.03);
    assert_eq!(map.at(Vec2::X * 9.0, 0), 0.0);
    assert_crest(&map, Vec2::NEG_X, 9.0);
}

#[test]
fn nothing_is_raised_on_dry_land() {
    let mut pond = Pond::with_wall(-2.0);
    pond.emit(&[SPLASH]);
    pond.emit(&[]);
    assert_eq!(pond.tally().live, 0);
}

#[test]
fn rings_drift_with_the_ground_and_frames_see_them_between_ticks() {
    let mut pond = Pond { scroll_speed: 30.0, ..Pond::new() };
    pond.emit(&[SPLASH]);
    pond.wait(0.4);
    assert_crest(&pond.map(0.0), Vec2::Y, 12.0 + 2.4);
    let ahead = |map: Map| map.at(Vec2::Y * 13.8, 0);
    assert!(ahead(pond.map(1.0)) > 0.1 && ahead(pond.map(0.0)) < 0.02);
}

#[test]
fn a_restart_calms_the_sea() {
    let mut pond = Pond::new();
    pond.emit(&[SPLASH]);
    pond.wait(0.2);
    assert!(pond.tally().live > 100);
    pond.tick = 0;
    pond.emit(&[]);
    assert_eq!(pond.tally().live, 0);
}

#[test]
fn overflow_refuses_new_rings_alike_on_every_run_and_spares_the_old() {
    let storm = || {
        let mut pond = Pond::new();
        pond.emit(&[SPLASH]);
        let bursts: Vec<_> =
            (0..32).map(|at| Ripple { position: Vec2::new(30.0, at as f32 * 0.3), strength: 3.0 }).collect();
        (0..6).for_each(|_| pond.emit(&bursts));
        pond.wait(0.4);
        (pond.tally(), pond.map(0.0))
    };
    let ((tally, map), (_, again)) = (storm(), storm());
    assert!((CAPACITY - 400..=CAPACITY).contains(&(tally.live as usize)));
    assert!(tally.refused > 200, "{tally:?}");
    assert_crest(&map, Vec2::NEG_X, 3.0);
    assert!(map.0 == again.0);
}
