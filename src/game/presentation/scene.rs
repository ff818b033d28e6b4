//! Describes the game, at a moment between its last two ticks, as a scene for the renderer.

use glam::{Vec2, Vec3};

use super::feedback::ActiveFeedback;
use super::glow::{self, Pen};
use super::state::Presentation;
use crate::field::{self, TICK_SECONDS};
use crate::game::context::Context;
use crate::game::crystal::Crystal;
use crate::game::danger::{Danger, DangerPhase};
use crate::game::ecs::{Parent, Query, Serial, query};
use crate::game::enemy::boss::Boss;
use crate::game::enemy::boss_machine::State;
use crate::game::health::HitFlash;
use crate::game::ship::state::{self as ship, Ship};
use crate::game::ship::sweep::Sweep;
use crate::game::ship::tendril::Tendril;
use crate::game::ship::weapon::Guns;
use crate::game::simulation::Simulation;
use crate::game::transform::Transform;
use crate::level::{Figure, Geometry, Lamp};
use crate::pattern::Laser;
use crate::scene::living::{Giant, Living, Skin};
use crate::scene::{Colour, Light, LightKind, Look, Scene, Solid, Surface};

pub fn describe(cx: Context, simulation: &Simulation, presentation: &Presentation, fraction: f32) -> Scene {
    let (ecs, mut scene) = (&simulation.ecs, backdrop(cx, simulation, presentation, fraction));
    // The renderer keeps the first lights, so those that tell the player something come first.
    for sweep in query::<&Sweep>(ecs).iter() {
        glow::sweep(&mut scene, sweep.area, sweep.timer.progress(), cx.tuning.hues[sweep.hue].colour);
    }
    add_glyphs(&mut scene, query(ecs));
    add_figures(&mut scene, query(ecs));
    add_crystal_outlines(&mut scene, cx, query(ecs));
    add_ship(&mut scene, cx, query(ecs));
    add_tendrils(&mut scene, cx, query(ecs), query(ecs));
    add_dangers(&mut scene, cx, query(ecs), &simulation.field.dangers);
    for warning in &presentation.warnings {
        glow::chevrons(&mut scene, warning, cx.level.styles[warning.style].colour);
    }
    add_feedback(&mut scene, &presentation.feedback);
    simulation.field.world.solids(fraction, &mut scene.solids);
    scene
}

fn backdrop(cx: Context, simulation: &Simulation, presentation: &Presentation, fraction: f32) -> Scene {
    let (feedback, lag) = (&presentation.feedback, (1.0 - fraction) * TICK_SECONDS);
    let time = (cx.seconds() - lag).max(0.0);
    // Sines of unrelated rates, in radians a second, stand in for noise.
    let jitter = Vec3::new(61.0, 47.0, 73.0).map(|rate| (time * rate).sin());
    Scene {
        time,
        tick_fraction: fraction,
        scroll: simulation.field.world.scroll() - simulation.orders.scroll_speed * lag,
        camera: presentation.camera.between(fraction),
        previous_camera: presentation.camera.between(fraction - 1.0),
        shake: jitter * feedback.shake,
        look: presentation.look.value(Look::blend),
        gloom: presentation.gloom,
        flash: feedback.flash,
        solids: Vec::new(),
        capsules: Vec::new(),
        strings: Vec::new(),
        lights: Vec::new(),
        living: Living {
            water: presentation.water.shown,
            ripples: presentation.water.shown.map(|_| feedback.ripples.clone()).unwrap_or_default(),
            blasts: feedback.blasts.clone(),
            ..Living::default()
        },
    }
}

fn add_glyphs(scene: &mut Scene, bosses: Query<(&Boss, &Transform, &Figure)>) {
    for (boss, transform, figure) in bosses.iter().filter(|(boss, ..)| boss.state == State::Enter) {
        let at = transform.between(scene.tick_fraction).at;
        glow::glyph(scene, at, figure.radius, boss.timer.progress(), figure.material.glow);
    }
}

type Drawn<'a> = (&'a Serial, &'a Transform, &'a Figure, Option<&'a HitFlash>, Option<&'a Ship>);

fn add_figures(scene: &mut Scene, figures: Query<Drawn>) {
    for (serial, transform, figure, flash, ship) in figures.iter() {
        let flash = match ship {
            Some(ship) if !ship.is_present() => continue,
            Some(ship) => f32::from(matches!(ship.state, ship::State::Struck(_))),
            // A large body flashes less, or it would light up the whole view.
            None => flash.map_or(0.0, |flash| (1.0 - flash.timer.progress()) / figure.radius.max(1.2)),
        };
        add_figure(scene, *serial, transform, figure, flash);
    }
}

fn add_figure(scene: &mut Scene, serial: Serial, transform: &Transform, figure: &Figure, flash: f32) {
    let place = transform.between(scene.tick_fraction);
    if place.scale <= 0.0 {
        return;
    }
    let (pose, previous_pose) = (place.pose(), transform.between(scene.tick_fraction - 1.0).pose());
    let material = figure.material;
    match &figure.geometry {
        Geometry::Faceted(model) => {
            let (mesh, surface) = (model.mesh.clone(), Surface::Figure(material));
            scene.solids.push(Solid { mesh, pose, previous_pose, surface, flash, heat: 0.0 });
        }
        Geometry::Smooth(_, patches) => {
            scene.living.skins.push(Skin { patches: patches.clone(), pose, previous_pose, material, flash });
        }
        Geometry::Giant(skeleton) => {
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

/// The outline is hollow, and in its colour's shape, so that a crystal is never taken for a bullet.
fn add_crystal_outlines(scene: &mut Scene, cx: Context, crystals: Query<(&Crystal, &Transform)>) {
    for (crystal, transform) in crystals.iter() {
        let (at, corners) = (transform.between(scene.tick_fraction).at, [3, 16, 4][crystal.hue as usize]);
        Pen::new(cx.tuning.hues[crystal.hue].colour, 0.1, 1.6).star(scene, at, 1.0, (corners, 1), 45.0);
    }
}

/// Adds the ship's beam, its shield and its hitbox.
fn add_ship(scene: &mut Scene, cx: Context, ship: Query<(&Ship, &Guns, &Transform, &Figure)>) {
    for (ship, guns, transform, figure) in ship.iter().filter(|(ship, ..)| ship.is_present()) {
        let at = transform.between(scene.tick_fraction).at;
        if let Some(beam) = &guns.beam {
            let style = cx.level.styles.id(&cx.tuning.weapons[guns.weapon].style);
            glow::beam(scene, beam, at - transform.now.at, cx.level.styles[style].colour);
        }
        if !ship.shield.is_up() {
            let radius = figure.radius * (1.2 + field::seconds(ship.shield.left()).min(3.0) / 3.0);
            Pen::new(Colour::WHITE, 0.12, 1.4).star(scene, at, radius, (6, 1), scene.time * 120.0);
        }
        if ship.focused {
            glow::hitbox(scene, at, cx.tuning.ship.hit_radius);
        }
    }
}

fn add_tendrils(scene: &mut Scene, cx: Context, tendrils: Query<(&Tendril, &Parent)>, ships: Query<&Ship>) {
    for (tendril, parent) in tendrils.iter() {
        let Some(ship) = ships.get(parent.0).filter(|ship| ship.is_present()) else { continue };
        let joints = tendril.joints.before.iter().zip(tendril.joints.now);
        let joints: Vec<Vec2> = joints.map(|(before, now)| before.lerp(now, scene.tick_fraction)).collect();
        let charged = ship.gauges[tendril.hue as usize] >= cx.tuning.sweeps.cost;
        for (index, ends) in joints.windows(2).enumerate() {
            // A pulse runs down it while its sweep is ready.
            let pulse = if charged { (index as f32 * 0.8 - scene.time * 7.0).sin().max(0.0) } else { 0.0 };
            let radius = cx.tuning.tendrils.radius * (1.0 - 0.07 * index as f32);
            Pen::new(cx.tuning.hues[tendril.hue].colour, radius, 0.6 + 1.2 * pulse)
                .capsule(scene, ends[0], ends[1]);
        }
    }
}

fn add_dangers(scene: &mut Scene, cx: Context, lasers: Query<&Laser>, dangers: &[Danger]) {
    for laser in lasers.iter() {
        glow::laser(scene, laser, cx.level.styles[laser.style].colour);
    }
    for danger in dangers {
        if let DangerPhase::Warning(progress) = danger.phase {
            glow::warning(scene, danger.area, progress, cx.tuning.show.warning_colour);
        }
    }
}

fn add_feedback(scene: &mut Scene, feedback: &ActiveFeedback) {
    for ring in &feedback.rings {
        glow::ring(scene, &ring.value, ring.timer.progress());
    }
    for light in feedback.lights.iter().rev() {
        let (flare, left) = (light.value, 1.0 - light.timer.progress());
        glow::point_light(
            scene,
            field::to_world(flare.at) + Vec3::Y,
            flare.colour,
            flare.intensity * left,
            flare.reach,
        );
    }
}
