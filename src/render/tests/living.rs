//! Tests that living surfaces take part in the rest of the frame. Their own tests are beside them.

use super::*;
use crate::field::TICK_SECONDS;
use crate::scene::living::{Blast, Giant, Ripple, Skin, WaterDef};

#[test]
fn tessellation_rounds_a_silhouette_and_without_it_the_coarse_mesh_is_drawn() {
    let mut scene = skylit(Vec::new());
    scene.living.skins.push(skin(chalk()));
    assert_near(Studio::new(&[]).light(&scene).lit_area(), 32.0, 1.2);
    // Each edge's middle moves out to 3.54, so the outline lies between that circle and the corners' own.
    let rounded = Studio::new(&[Effect::Tessellation]).light(&scene).lit_area();
    assert!((39.0..50.0).contains(&rounded), "{rounded}");
}

#[test]
fn skins_and_giants_are_outlined_and_smeared() {
    let material = Material { outline: true, ..chalk() };
    let mut scenes = [(); 2].map(|()| skylit(vec![floor(-10.0, grey(0.2))]));
    scenes[0].living.skins.push(Skin { pose: Affine3A::from_scale(Vec3::splat(0.75)), ..skin(material) });
    scenes[1].living.giants.push(giant(material));
    let mut outlining = Studio::new(&[Effect::Tessellation, Effect::Outline]);
    let mut blurring = Studio::new(&[Effect::Tessellation, Effect::MotionBlur]);
    for mut scene in scenes {
        // Both reach 24 pixels to the left, and have just come 10 from there.
        let step = Affine3A::from_translation(Vec3::NEG_X * 1.25);
        scene.living.skins.iter_mut().for_each(|skin| skin.previous_pose = step * skin.pose);
        scene.living.giants.iter_mut().for_each(|giant| giant.previous_pose = step);
        scene.look.lens.motion_blur = 1.0;
        let (outlined, blurred) = (outlining.light(&scene), blurring.light(&scene));
        let ground = outlined.at(-40.0, 0.0);
        assert!(outlined.at(-25.0, 0.0) < 0.7 * ground && outlined.at(-28.0, 0.0) == ground);
        assert!(blurred.at(-28.0, 0.0) > 1.3 * ground && blurred.at(-37.0, 0.0) == ground);
    }
}

#[test]
fn skins_and_giants_cast_shadows_from_out_of_view_and_water_receives_them() {
    let mut scene = dark_scene(Vec::new());
    (scene.look.sun.intensity, scene.look.sun.elevation) = (1.0, 45.0);
    scene.living.water = Some(WaterDef { height: -0.5, swell: 0.0, chop: 0.0, ..WaterDef::default() });
    let towards_sun = scene.look.sun.direction() * 30.0;
    let over = |x: f32| Affine3A::from_translation(Vec3::new(x, -0.5, 0.0) + towards_sun);
    scene.living.skins.push(Skin { pose: over(-6.0), ..skin(chalk()) });
    scene.living.giants.push(Giant { pose: over(6.0), ..giant(chalk()) });
    let settings = only(Quality::Medium, &[Effect::Shadows, Effect::Water, Effect::Tessellation]);
    let picture = Studio::with(Gpu::for_tests(), &settings).light(&scene);
    let sunlit = picture.at(0.0, 56.0);
    assert!(sunlit > 0.02 && picture.at(-48.0, 0.0) < 0.1 * sunlit && picture.at(48.0, 0.0) < 0.1 * sunlit);
}

/// A third of a second after a splash and a blast, drawing a frame after every so many ticks.
fn stirred(mut studio: Studio, ticks_a_frame: u32) -> Picture {
    let mut scene = skylit(Vec::new());
    scene.living.water = Some(WaterDef::default());
    scene.living.giants.push(giant(chalk()));
    scene.living.ripples.push(Ripple { position: Vec2::X * 7.0, strength: 1.0 });
    scene.living.blasts.push(Blast { position: Vec3::X * 3.0, strength: 30.0, radius: 4.0 });
    for tick in 1..=20 {
        scene.time = tick as f32 * TICK_SECONDS;
        studio.renderer.advance(&scene);
        (scene.living.ripples, scene.living.blasts) = (Vec::new(), Vec::new());
        if tick % ticks_a_frame == 0 {
            studio.light(&Scene {
                time: scene.time - TICK_SECONDS / 2.0,
                tick_fraction: 0.5,
                ..scene.clone()
            });
        }
    }
    studio.light(&scene)
}

#[test]
fn the_picture_is_the_same_at_any_frame_rate_and_each_switch_removes_its_own_effect() {
    let both = [Effect::Water, Effect::SoftBody];
    let whole = stirred(Studio::new(&both), 100);
    assert!(whole == stirred(Studio::new(&both), 3));
    let (dry, stiff) = (stirred(Studio::new(&both[1..]), 100), stirred(Studio::new(&both[..1]), 100));
    assert!(
        whole.at(80.0, 50.0) > 0.02 && dry.at(80.0, 50.0) == 0.0 && dry.at(0.0, 0.0) == whole.at(0.0, 0.0)
    );
    assert!(stiff.furthest_from(&whole) > 0.1 && stiff.at(80.0, 50.0) == whole.at(80.0, 50.0));
    assert_near(stirred(Studio::new(&[]), 100).lit_area(), std::f32::consts::PI * 9.0, 0.6);
}

#[test]
fn a_steady_frame_of_living_surfaces_creates_nothing() {
    let mut scene = skylit(Vec::new());
    scene.living.water = Some(WaterDef::default());
    scene.living.skins = vec![skin(chalk()); 3];
    scene.living.skins[1].material = grey(0.5);
    scene.living.giants.push(giant(chalk()));
    // A device of its own, since the shared one counts every test's resources.
    let gpu = Gpu::must_open(None);
    let mut studio = Studio::with(
        gpu.clone(),
        &only(Quality::Low, &[Effect::Water, Effect::SoftBody, Effect::Tessellation]),
    );
    let output = gpu.target("output", SIZE, TextureFormat::Rgba8Unorm);
    let counts = [(); 3].map(|()| {
        studio.renderer.advance(&scene);
        let mut encoder = gpu.encoder("test");
        studio.renderer.draw(&mut encoder, &scene, &studio.pools, &output, SIZE);
        gpu.submit(encoder);
        gpu.resources_created()
    });
    assert_eq!(counts, [counts[0]; 3]);
}

#[test]
#[cfg(target_os = "linux")]
fn gl_draws_the_same_water_and_flesh() {
    let settings = only(Quality::Medium, &[Effect::Water, Effect::SoftBody, Effect::Tessellation]);
    let [usual, gl] =
        [Gpu::for_tests(), Gpu::gl_for_tests()].map(|gpu| stirred(Studio::with(gpu, &settings), 100));
    let differing = usual.values.iter().zip(&gl.values).filter(|(one, other)| (*one - *other).abs() > 0.02);
    assert!(differing.count() < usual.values.len() / 100);
}
