//! For each effect, a scene and the light that it must show. Positions are pixels from the picture's centre, at
//! eight to the unit. Expected values stay below 0.55, which the tone map passes unchanged.

use glam::{Affine3A, Vec2, Vec3};

use super::scenes::*;
use super::studio::{Picture, Studio, run_ticks, small_pools};
use super::{Outcome, expect};
use crate::field::TICK_SECONDS;
use crate::gpu;
use crate::orders::{Burst, Orders, ParticleKind, Spray, StyleId, Volley};
use crate::render::Effect;
use crate::scene::living::{Ripple, WaterDef};
use crate::scene::{BumpKind, Colour, Layer, LightString, Material, Scene, Toon};

pub fn probe(studio: &mut Studio, effect: Effect) -> Outcome {
    match effect {
        Effect::Bevel => bevel(studio),
        Effect::Toon => toon(studio),
        Effect::Outline => outline(studio),
        Effect::Rim => rim(studio),
        Effect::Bump => bump(studio),
        Effect::Shadows => shadows(studio),
        Effect::Bloom => bloom(studio),
        Effect::Dof => depth_of_field(studio),
        Effect::MotionBlur => motion_blur(studio),
        Effect::Exposure => exposure(studio),
        Effect::Antialias => antialias(studio),
        Effect::Tessellation => tessellation(studio),
        Effect::Water => water(studio),
        Effect::SoftBody => soft_body(studio),
        Effect::Particles => particles(studio),
        Effect::LightStrings => light_strings(studio),
    }
}

/// Returns the scene with the lens's effects set to nothing, for a probe to turn one of them up.
fn plain(mut scene: Scene) -> Scene {
    let lens = &mut scene.look.lens;
    (lens.bloom, lens.local_exposure, lens.depth_of_field, lens.motion_blur) = (0.0, 0.0, 0.0, 0.0);
    scene
}

/// Draws a scene, and returns the green of the finished picture as linear light.
fn light(studio: &mut Studio, scene: &Scene) -> Result<Picture, gpu::Error> {
    let linear = |[_, green, ..]: [u8; 4]| Colour::hex(green.into()).0.z;
    Ok(Picture { size: studio.size, values: studio.capture(scene, &[])?.into_iter().map(linear).collect() })
}

/// Returns how many units to the right of the centre the lit pixels lie, on average.
fn centroid(picture: &Picture) -> f32 {
    let lit = picture.pixels().filter(|(_, light)| *light > 0.05);
    lit.map(|(pixel, _)| pixel.x / 8.0).sum::<f32>() / (picture.lit_area() * 64.0)
}

/// A glowing half plane whose edge runs down the middle of the picture, lit on the right.
fn half_plane(height: f32, light: f32) -> Scene {
    plain(dark_scene(vec![lantern(40.0, Vec3::new(40.0, height, 0.0), light)]))
}

pub fn plain_picture(studio: &mut Studio) -> Outcome {
    let mut orders = Orders::default();
    orders.bullets.volleys = vec![Volley::single(Vec2::X * 5.0, 0.0, 0.0, StyleId(0), 60)];
    run_ticks(&mut studio.pools, orders, 8)?;
    let picture = light(studio, &plain(skylit(vec![floor(0.0, grey(0.4))])))?;
    expect("a grey floor under the sky", picture.at(-40.0, 0.0), 0.4, 0.01)?;
    expect("a bullet's white core", picture.at(40.0, 0.0), 1.0, 0.05)
}

fn bevel(studio: &mut Studio) -> Outcome {
    let block = cube(6.0, Vec3::ZERO, Material { bevel: 2.0, ..grey(0.5) });
    let picture = light(studio, &plain(skylit(vec![block])))?;
    expect("a level face", picture.at(0.0, 0.0), 0.5, 0.015)?;
    // The sky gives 0.5 + 0.5 × cos 45° of its light.
    expect("a bevel at 45 degrees", picture.at(40.0, 0.0), 0.427, 0.015)
}

fn toon(studio: &mut Studio) -> Outcome {
    // A face side-on to the sun is halfway up this ramp, whose top is 0.7. Lambert's law would leave it black.
    let material = Material { toon: Toon { from: 0.3, to: 0.7, bands: 0, shade: BLACK }, ..chalk() };
    let picture = light(studio, &plain(sunlit(facing(90.0, material), 90.0)))?;
    expect("a face side-on to the sun", picture.at(0.0, 0.0), 0.35, 0.03)
}

fn outline(studio: &mut Studio) -> Outcome {
    let figure = cube(2.0, Vec3::ZERO, Material { outline: true, ..grey(0.5) });
    let picture = light(studio, &plain(skylit(vec![floor(-10.0, grey(0.5)), figure])))?;
    expect("the pixel beside a figure", picture.at(-17.0, 0.0), 0.07, 0.07)?;
    expect("the floor further out", picture.at(-22.0, 0.0), 0.5, 0.015)
}

fn rim(studio: &mut Studio) -> Outcome {
    let picture = light(studio, &plain(dark_scene(facing(60.0, Material { rim: 1.0, ..chalk() }))))?;
    // The rim is 1.1 × (1 - cos 60°)^1.5.
    expect("a face at 60 degrees", picture.at(0.0, 0.0), 0.389, 0.015)
}

fn bump(studio: &mut Studio) -> Outcome {
    let mut material = grey(0.5);
    (material.bump.kind, material.bump.depth, material.bump.size) = (BumpKind::Crystal, 4.0, 32.0);
    let mut values = light(studio, &plain(skylit(vec![floor(0.0, material)])))?.values;
    values.sort_by(f32::total_cmp);
    // The pattern's pyramids all have a slope of 0.24, which this depth makes 0.96, or 43.8 degrees.
    expect("the median face of a bump", values[values.len() / 2], 0.43, 0.015)
}

fn shadows(studio: &mut Studio) -> Outcome {
    // The caster is out of view, and the sun throws its shadow to the centre. The sunlit floor has 0.7 of the
    // sun's light on a toon ramp, and sin 45° of it without.
    let ground = Material { toon: Toon { from: 0.3, to: 0.35, bands: 0, shade: BLACK }, ..grey(0.5) };
    let caster = solid(sheet(5.0, Vec3::Y), Vec3::new(20.0, 20.0, 0.0), chalk());
    let picture = light(studio, &plain(sunlit(vec![floor(0.0, ground), caster], 45.0)))?;
    expect("a shadow", picture.at(0.0, 0.0), 0.0, 0.015)?;
    expect("the sunlit floor", picture.at(-70.0, 0.0), 0.35, 0.015)
}

fn bloom(studio: &mut Studio) -> Outcome {
    let mut scene = half_plane(0.0, 0.3);
    (scene.look.lens.bloom, scene.look.lens.bloom_threshold) = (1.0, 0.2);
    let picture = light(studio, &scene)?;
    // The 0.1 above the threshold is added back, and at the edge half of that falls on each side.
    expect("the lit side", picture.at(80.0, 0.0), 0.4, 0.015)?;
    expect("just past the edge", picture.at(-1.0, 0.0), 0.045, 0.015)
}

fn depth_of_field(studio: &mut Studio) -> Outcome {
    let mut scene = half_plane(-20.0, 0.4);
    (scene.look.lens.depth_of_field, scene.look.lens.focus_range) = (4.0, 2.0);
    let picture = light(studio, &scene)?;
    // The hexagon is 8.9 pixels wide, and 0.43 of it lies over the lit side from half a pixel away.
    expect("just past a blurred edge", picture.at(-1.0, 0.0), 0.17, 0.05)?;
    expect("beyond the blur", picture.at(-10.0, 0.0), 0.0, 0.01)
}

fn motion_blur(studio: &mut Studio) -> Outcome {
    let mut scene = plain(dark_scene(vec![lantern(2.0, Vec3::ZERO, 0.5)]));
    scene.look.lens.motion_blur = 1.0;
    scene.solids[0].previous_pose.translation.x -= 1.25;
    let picture = light(studio, &scene)?;
    // The cube's edge has moved from -26 to -16, so it covered this pixel for 0.55 of the time.
    expect("a moving cube's trail", picture.at(-21.0, 0.0), 0.275, 0.08)?;
    expect("beyond the trail", picture.at(-30.0, 0.0), 0.0, 0.01)
}

fn exposure(studio: &mut Studio) -> Outcome {
    let mut scene = half_plane(0.0, 0.8);
    scene.look.lens.local_exposure = 0.5;
    // The gain is the square root of middle grey, 0.2, over 0.8.
    expect("a bright region", light(studio, &scene)?.at(70.0, 0.0), 0.4, 0.015)
}

fn antialias(studio: &mut Studio) -> Outcome {
    let picture = light(studio, &plain(dark_scene(vec![lantern(4.0625, Vec3::ZERO, 0.5)])))?;
    // Samples are averaged as light / (1 + light): half of 1/3 is 1/6, which decodes to 0.2.
    expect("a half-covered pixel", picture.at(32.0, 0.0), 0.2, 0.015)
}

fn tessellation(studio: &mut Studio) -> Outcome {
    let mut scene = plain(skylit(Vec::new()));
    scene.living.skins.push(skin(chalk()));
    // Undivided, its outline is a square of 32. Rounded, it lies between circles of radius 3.54 and 4.
    expect("a rounded octahedron's area", light(studio, &scene)?.lit_area(), 44.5, 5.5)
}

fn water(studio: &mut Studio) -> Outcome {
    let mut scene = plain(skylit(Vec::new()));
    let calm =
        WaterDef { height: -0.5, swell: 0.0, chop: 0.0, foam: 0.0, ripple_speed: 6.0, ..WaterDef::default() };
    // Crests take on the shallow colour, so in black water only they show.
    scene.living.water = Some(WaterDef { shallow: Colour::WHITE, deep: BLACK, ..calm });
    scene.living.ripples.push(Ripple { position: Vec2::ZERO, strength: 0.49 });
    for _ in 0..=30 {
        scene.time += TICK_SECONDS;
        studio.renderer.advance(&scene);
        scene.living.ripples.clear();
    }
    let picture = light(studio, &scene)?;
    let brightness = |x: &u8| picture.at(f32::from(*x), 0.0);
    let crest =
        (0..90).max_by(|one, other| brightness(one).total_cmp(&brightness(other))).unwrap_or_default();
    expect("a ring's radius after half a second", f32::from(crest) / 8.0, 3.0, 0.35)
}

fn soft_body(studio: &mut Studio) -> Outcome {
    let mut scene = plain(skylit(Vec::new()));
    scene.living.giants.push(giant(chalk()));
    for tick in 0..4_u8 {
        let ball = &mut scene.living.giants[0];
        (ball.previous_pose, ball.pose) =
            (ball.pose, Affine3A::from_translation(Vec3::X * 0.25 * f32::from(tick)));
        studio.renderer.advance(&scene);
    }
    // The bone has jerked 0.75 to the right, and inertia has kept the body close to where it was.
    expect("a jerked ball's centre", centroid(&light(studio, &scene)?), 0.05, 0.15)
}

fn particles(studio: &mut Studio) -> Outcome {
    let spray = Spray { kind: ParticleKind::Flame, count: 1, radius: 0.0, speed: 0.0, size: 1.0, life: 4.0 };
    let bursts = vec![Burst { at: Vec3::ZERO, velocity: Vec3::X * 30.0, spray, colour: Colour::WHITE }];
    run_ticks(&mut studio.pools, Orders { bursts, ..Orders::default() }, 10)?;
    let picture = light(studio, &plain(dark_scene(Vec::new())))?;
    studio.pools = small_pools(&studio.gpu)?;
    // It starts at half a unit a tick, and keeps 0.92 of its speed through each of ten ticks.
    expect("a flame's distance", centroid(&picture), 3.25, 0.2)
}

fn light_strings(studio: &mut Studio) -> Outcome {
    let (points, colour) = (vec![Vec3::X * -5.0, Vec3::X * 5.0], Colour(Vec3::Y));
    let strings = vec![LightString { points, radii: [4.0; 2], colour, glow: 0.4, layer: Layer::World }];
    let picture = light(studio, &plain(Scene { strings, ..dark_scene(Vec::new()) }))?;
    // The core adds 0.12 of white to the string's own colour.
    expect("a string's core", picture.at(0.0, 0.0), 0.448, 0.015)
}
