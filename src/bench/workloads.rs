//! What `benches/` times. Each function sets up its work and returns a closure that does one round of it.
//!
//! They panic if the set-up fails, as only a benchmark calls them.

use std::hint::black_box;

use glam::{Vec2, Vec3};

use super::storm::{self, Storm};
use crate::gpu::{Choice, Gpu};
use crate::level::{Cue, Level};
use crate::orders::{Burst, Orders, ParticleKind, PoolOrders, Spray, StyleId};
use crate::pattern::{Interpreter, Muzzle, RandomSource, Side};
use crate::pools::{Field, PoolTuning, Pools, Reference};
use crate::report::LATENCY;
use crate::scene::Colour;
use crate::shape::terrain::Landscape;
use crate::shape::{Model, Plane, meteor};
use crate::source::Bundle;

const STAGE: &str = "levels/01-dawn.ron";

/// One tick of a pool of steering bullets in open space, with its readback.
pub fn pool(bullets: u32) -> impl FnMut() {
    let mut pools = open_pools(PoolTuning::of_bullets(Storm::capacity(bullets)));
    under_storm(bullets, move |bullets| {
        pools.submit(&Orders { bullets, ..Orders::default() });
        pools.receive().expect("the device works").report.bullets.live
    })
}

/// The same tick in the plain Rust reference.
pub fn reference(bullets: u32) -> impl FnMut() {
    let mut reference = Reference::new(Storm::capacity(bullets), Field::Bounded, &[]);
    under_storm(bullets, move |orders| reference.tick(&orders).live)
}

/// `tick` returns the live count, which reaches the storm as late as it would in the game.
fn under_storm(bullets: u32, mut tick: impl FnMut(PoolOrders) -> u32) -> impl FnMut() {
    let (mut storm, mut counts) = (Storm::new(bullets, StyleId(0)), [0; LATENCY]);
    let mut round = move || {
        counts[0] = tick(PoolOrders { volleys: storm.volleys(counts[0]), ..PoolOrders::default() });
        counts.rotate_left(1);
    };
    (0..storm::LIFE / 4).for_each(|_| round());
    round
}

/// One tick of a full pool of particles, a sixtieth of which are new.
pub fn particles(count: u32) -> impl FnMut() {
    let mut pools = open_pools(PoolTuning { particles: count, ..PoolTuning::of_bullets(1) });
    let spray =
        Spray { kind: ParticleKind::Spark, count: count / 60, radius: 8.0, speed: 9.0, size: 0.1, life: 2.0 };
    let bursts = vec![Burst { at: Vec3::ZERO, velocity: Vec3::ZERO, spray, colour: Colour::WHITE }];
    let orders = Orders { bursts, ..Orders::default() };
    let mut round = move || {
        pools.submit(&orders);
        pools.receive().expect("the device works");
    };
    (0..60).for_each(|_| round());
    round
}

fn open_pools(tuning: PoolTuning) -> Pools {
    Gpu::new(&Choice::default())
        .and_then(|gpu| Pools::open(&gpu, &tuning, &[]))
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Cuts a meteor in two, and builds both halves' bevelled meshes.
pub fn cutting() -> impl FnMut() {
    let (rock, plane) = (meteor(7, 3.0), Plane::through(Vec3::X * 0.4, Vec3::new(0.8, 0.0, 0.6)));
    move || drop(black_box(rock.split(plane).map(|half| Model::new(half.into_iter().collect()))))
}

/// Builds the next chunk of the first stage's ground.
pub fn terrain_chunk() -> impl FnMut() {
    let level = load(Bundle::shipped(STAGE).expect("it is shipped"));
    let terrain = level.timeline.iter().find_map(|cue| match &cue.value {
        Cue::Terrain(name) => Some(&level.terrains[name]),
        _ => None,
    });
    let (landscape, mut indices) = (Landscape::new(1, terrain.expect("it has ground")), 0..);
    move || drop(black_box(indices.next().map(|index| landscape.chunk(index))))
}

/// One tick of a pattern with these steps.
pub fn pattern(steps: &str) -> impl FnMut() + use<> {
    let text = format!(r#"(version: 1, patterns: {{"main": [{steps}]}})"#);
    let mut interpreter =
        Interpreter::new(load(Bundle::from_text(&text)).patterns, 0.5, RandomSource::Fixed(0.25));
    let mut emitter = interpreter.start("main", Side::AsWritten);
    move || {
        let mut volleys = Vec::new();
        interpreter
            .run(&mut emitter, Muzzle { origin: Vec2::ZERO, heading: 180.0 }, Vec2::NEG_Y)
            .expect("it is in bounds");
        interpreter.step(Vec2::NEG_Y, &mut volleys).expect("it is in bounds");
        black_box(volleys);
    }
}

/// Reads, checks and builds the first stage with all that it includes.
pub fn level_loading() -> impl FnMut() {
    || drop(black_box(load(Bundle::shipped(STAGE).expect("it is shipped"))))
}

/// Loads a level with this many patterns, each fired by a cue of its own. The time for each should not grow with
/// their number.
pub fn large_level_loading(patterns: u32) -> impl FnMut() {
    let each =
        |line: &str| (0..patterns).map(|index| line.replace('#', &index.to_string())).collect::<String>();
    let definitions = each("\"p#(a = 1)\": [Ring(count: \"8 + rank * a\", then: [Turn(by: 3)]), Wait(1)],\n");
    let cues = each("Storm(pattern: \"p#\", at: (0, 5), over: 1), Bookmark(\"b#\"), Wait(0.1),\n");
    let text = format!("(version: 1, patterns: {{{definitions}}}, timeline: [{cues}])");
    move || drop(black_box(load(Bundle::from_text(&text))))
}

fn load(bundle: Bundle) -> Level {
    Level::load(bundle).unwrap_or_else(|error| panic!("{error}"))
}
