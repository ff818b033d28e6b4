//! Describes the game, at a moment between its last two ticks, as a scene for the renderer.

use glam::{Vec2, Vec3};

use super::glow::{self, Pen};
use crate::controls::Hue;
use crate::field::{self, TICK_SECONDS};
use crate::game::crystal::Crystal;
use crate::game::enemy::Health;
use crate::game::enemy::boss::Boss;
use crate::game::enemy::boss_machine::State;
use crate::game::enemy::hazard::Threat;
use crate::game::ship::sweep::Sweep;
use crate::game::stage::{Serial, Stage, in_order};
use crate::game::track::Track;
use crate::level::{Figure, Form, Lamp};
use crate::scene::living::{Giant, Living, Skin};
use crate::scene::{Colour, Light, LightKind, Look, Scene, Solid, Surface};

pub fn describe(ecs: &hecs::World, stage: &Stage, fraction: f32) -> Scene {
    let mut scene = backdrop(stage, fraction);
    let tuning = &stage.level.tuning;
    // The renderer keeps the first lights, so those that tell the player something come first.
    for entity in in_order::<Serial>(ecs).into_iter().filter_map(|entity| ecs.entity(entity).ok()) {
        if let Some(sweep) = entity.get::<&Sweep>() {
            glow::sweep(&mut scene, sweep.area, sweep.timer.progress(), tuning.hues[sweep.hue].colour);
        }
        let mut query =
            entity.query::<(&Serial, &Track, &Figure, Option<&Health>, Option<&Boss>, Option<&Crystal>)>();
        let Ok((serial, track, figure, health, boss, crystal)) = query.get() else { continue };
        let at = track.between(fraction).at;
        if let Some(boss) = boss.filter(|boss| boss.state == State::Enter) {
            glow::glyph(&mut scene, at, figure.radius, boss.timer.progress(), figure.material.glow);
        }
        if let Some(crystal) = crystal {
            // Hollow, and in its colour's shape, so that it is never taken for a bullet.
            let corners = [3, 16, 4][crystal.hue as usize];
            Pen::new(tuning.hues[crystal.hue].colour, 0.1, 1.6).star(&mut scene, at, 1.0, (corners, 1), 45.0);
        }
        // A large body flashes less, or it would light up the whole view.
        let flash = health.map_or(0.0, |health| (1.0 - health.flash.progress()) / figure.radius.max(1.2));
        add_figure(&mut scene, *serial, track, figure, flash);
    }
    if stage.ship.is_present() {
        add_ship(&mut scene, stage);
    }
    add_dangers(&mut scene, stage);
    for ring in &stage.show.rings {
        glow::ring(&mut scene, &ring.what, ring.timer.progress());
    }
    for light in stage.show.lights.iter().rev() {
        let (flare, left) = (light.what, 1.0 - light.timer.progress());
        glow::lamp(
            &mut scene,
            field::to_world(flare.at) + Vec3::Y,
            flare.colour,
            flare.intensity * left,
            flare.reach,
        );
    }
    stage.world.solids(fraction, &mut scene.solids);
    scene
}

fn backdrop(stage: &Stage, fraction: f32) -> Scene {
    let (show, lag) = (&stage.show, (1.0 - fraction) * TICK_SECONDS);
    let time = (field::seconds(stage.tick) - lag).max(0.0);
    // Sines of unrelated rates, in radians a second, stand in for noise.
    let jitter = Vec3::new(61.0, 47.0, 73.0).map(|rate| (time * rate).sin());
    Scene {
        time,
        tick_fraction: fraction,
        scroll: stage.world.scroll() - stage.orders.scroll_speed * lag,
        camera: show.camera_before.lerp(&show.camera, fraction),
        previous_camera: show.camera_before.lerp(&show.camera, fraction - 1.0),
        shake: jitter * show.shake,
        look: show.look.value(Look::blend),
        gloom: show.gloom,
        flash: show.flash,
        solids: Vec::new(),
        capsules: Vec::new(),
        strings: Vec::new(),
        lights: Vec::new(),
        living: Living {
            water: show.water,
            ripples: show.ripples.clone(),
            blasts: show.blasts.clone(),
            ..Living::default()
        },
    }
}

fn add_figure(scene: &mut Scene, serial: Serial, track: &Track, figure: &Figure, flash: f32) {
    let place = track.between(scene.tick_fraction);
    if place.scale <= 0.0 {
        return;
    }
    let (pose, previous_pose) = (place.pose(), track.between(scene.tick_fraction - 1.0).pose());
    let material = figure.material;
    match &figure.form {
        Form::Faceted(model) => {
            let (mesh, surface) = (model.mesh.clone(), Surface::Figure(material));
            scene.solids.push(Solid { mesh, pose, previous_pose, surface, flash, heat: 0.0 });
        }
        Form::Smooth(_, patches) => {
            scene.living.skins.push(Skin { patches: patches.clone(), pose, previous_pose, material, flash });
        }
        Form::Giant(skeleton) => {
            let (id, skeleton, seconds) = (serial.0.into(), skeleton.clone(), scene.time);
            scene.living.giants.push(Giant { id, skeleton, seconds, pose, previous_pose, material, flash });
        }
    }
    if let Some(Lamp { colour, intensity, range, cone }) = figure.lamp {
        let direction = (field::to_world(field::direction(place.heading)) - Vec3::Y * 0.8).normalize();
        let kind = cone.map_or(LightKind::Point, |half_angle| LightKind::Spot { direction, half_angle });
        scene.lights.push(Light {
            position: place.position() + Vec3::Y * 1.5,
            colour,
            intensity,
            range,
            kind,
        });
    }
}

fn add_ship(scene: &mut Scene, stage: &Stage) {
    let (ship, tuning, fraction) = (&stage.ship, &stage.level.tuning, scene.tick_fraction);
    let at = ship.track.between(fraction).at;
    let struck = matches!(ship.state, crate::game::ship::State::Struck(_));
    add_figure(scene, Serial(0), &ship.track, &ship.figure, f32::from(struck));
    for (hue, tendril) in Hue::ALL.into_iter().zip(&ship.tendrils) {
        let joints = tendril.before.iter().zip(&tendril.joints);
        let joints: Vec<Vec2> = joints.map(|(before, now)| before.lerp(*now, fraction)).collect();
        let charged = ship.gauges[hue as usize] >= tuning.sweeps.cost;
        for (index, ends) in joints.windows(2).enumerate() {
            // A pulse runs down it while its sweep is ready.
            let pulse = if charged { (index as f32 * 0.8 - scene.time * 7.0).sin().max(0.0) } else { 0.0 };
            let radius = tuning.tendrils.radius * (1.0 - 0.07 * index as f32);
            Pen::new(tuning.hues[hue].colour, radius, 0.6 + 1.2 * pulse).rod(scene, ends[0], ends[1]);
        }
    }
    if let Some(beam) = &ship.beam {
        let style = stage.level.styles.id(&tuning.weapons[ship.weapon].style);
        glow::beam(scene, beam, at - ship.at(), stage.level.styles[style].colour);
    }
    if !ship.shield.is_up() {
        let radius = ship.figure.radius * (1.2 + field::seconds(ship.shield.left()).min(3.0) / 3.0);
        Pen::new(Colour::WHITE, 0.12, 1.4).star(scene, at, radius, (6, 1), scene.time * 120.0);
    }
    if ship.focused {
        glow::hitbox(scene, at, tuning.ship.hit_radius);
    }
}

fn add_dangers(scene: &mut Scene, stage: &Stage) {
    for laser in &stage.barrage.lasers {
        glow::laser(scene, laser, stage.level.styles[laser.style].colour);
    }
    for warning in &stage.barrage.warnings {
        glow::chevrons(scene, warning, stage.level.styles[warning.style].colour);
    }
    for danger in &stage.dangers {
        if let Threat::Warning(progress) = danger.threat {
            glow::warning(scene, danger.area, progress, stage.level.tuning.show.warning_colour);
        }
    }
}
