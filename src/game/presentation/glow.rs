//! Everything that is drawn with light: beams, sweeps, warnings, shock rings and a boss's glyph.

use glam::{FloatExt, Vec2, Vec3};

use super::feedback::Flare;
use crate::field;
use crate::game::beam::Beam;
use crate::game::geometry::on_field;
use crate::game::laser;
use crate::game::timer::arch;
use crate::orders::Capsule;
use crate::pattern::{Laser, LaserPhase, VolleyWarning};
use crate::scene::{self, Colour, Layer, Light, LightKind, LightString, Scene};

/// How far under the plane a boss's glyph lies.
const GLYPH_DEPTH: f32 = 4.0;
/// A volley warning's chevrons: the distance between them, their speed in units a second, and half their width.
const CHEVRON_SPACING: f32 = 7.0;
const CHEVRON_SPEED: f32 = 16.0;
const CHEVRON_WING: f32 = 0.9;

/// How a line or a capsule is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub radius: f32,
    pub glow: f32,
    pub layer: Layer,
    pub height: f32,
}

impl Pen {
    pub fn new(colour: Colour, radius: f32, glow: f32) -> Self {
        Self { colour, radius, glow, layer: Layer::World, height: 0.0 }
    }

    fn on_top(self) -> Self {
        Self { layer: Layer::Danger, ..self }
    }

    pub fn line(self, scene: &mut Scene, points: impl IntoIterator<Item = Vec2>) {
        let Self { colour, radius, glow, layer, height } = self;
        let points = points.into_iter().map(|point| field::to_world(point) + Vec3::Y * height).collect();
        scene.strings.push(LightString { points, radii: [radius; 2], colour, glow, layer });
    }

    /// A closed figure that joins every `stride`th of `corners` points on a circle.
    pub fn star(
        self,
        scene: &mut Scene,
        centre: Vec2,
        radius: f32,
        (corners, stride): (u32, u32),
        turn: f32,
    ) {
        let corner = |index: u32| field::direction(turn + 360.0 * (index * stride) as f32 / corners as f32);
        self.line(scene, (0..=corners).map(|index| centre + corner(index) * radius));
    }

    pub fn circle(self, scene: &mut Scene, centre: Vec2, radius: f32) {
        self.star(scene, centre, radius, (20 + (radius * 2.0) as u32, 1), 0.0);
    }

    pub fn outline(self, scene: &mut Scene, area: Capsule) {
        if area.from == area.to {
            return self.circle(scene, area.from, area.radius);
        }
        let heading = field::heading_of(area.to - area.from);
        let cap = |end: Vec2, start: f32| {
            (0..=8)
                .map(move |step| end + field::direction(heading + start + 22.5 * step as f32) * area.radius)
        };
        self.line(scene, cap(area.to, -90.0).chain(cap(area.from, 90.0)).chain(cap(area.to, -90.0).take(1)));
    }

    pub fn capsule(self, scene: &mut Scene, from: Vec2, to: Vec2) {
        let Self { colour, radius, glow, layer, .. } = self;
        scene.capsules.push(scene::Capsule {
            from: field::to_world(from),
            to: field::to_world(to),
            radius,
            colour,
            glow,
            layer,
        });
    }
}

pub fn point_light(scene: &mut Scene, position: Vec3, colour: Colour, intensity: f32, range: f32) {
    scene.lights.push(Light { position, colour, intensity, range, kind: LightKind::Point });
}

pub fn hitbox(scene: &mut Scene, at: Vec2, radius: f32) {
    Pen::new(Colour::WHITE, radius, 2.0).on_top().capsule(scene, at, at);
}

pub fn beam(scene: &mut Scene, beam: &Beam, lag: Vec2, colour: Colour) {
    let from = beam.origin + lag;
    let to = from + beam.direction * beam.length;
    let flicker = 1.0 + 0.12 * (scene.time * 70.0).sin();
    Pen::new(colour, beam.width * flicker, 1.6).line(scene, [from, to]);
    Pen::new(colour.lerp(Colour::WHITE, 0.6), beam.width / 5.0, 3.0).capsule(scene, from, to);
    point_light(scene, field::to_world(to - beam.direction) + Vec3::Y, colour, 2.0, 9.0);
}

pub fn laser(scene: &mut Scene, laser: &Laser, colour: Colour) {
    let (area, progress) = (laser::area(laser), laser.elapsed as f32 / laser.duration as f32);
    match laser.phase {
        LaserPhase::Warning => {
            Pen::new(colour, 0.07 + 0.05 * progress, 1.0).on_top().line(scene, [area.from, area.to]);
            Pen::new(colour, area.radius * 1.5, 0.25 * progress).line(scene, [area.from, area.to]);
        }
        LaserPhase::Firing => {
            // It is at full width at once, and so never thinner than what hits.
            Pen::new(colour, area.radius, 2.0).on_top().capsule(scene, area.from, area.to);
            Pen::new(colour, area.radius * (3.0 - progress), 1.2).line(scene, [area.from, area.to]);
            point_light(scene, field::to_world(area.from.midpoint(area.to)), colour, 1.5, 16.0);
        }
    }
}

/// Chevrons march along the lane and fade out at its end, so that the lee of a rock shows as a gap in them.
pub fn chevrons(scene: &mut Scene, warning: &VolleyWarning, colour: Colour) {
    let progress = warning.elapsed as f32 / warning.duration as f32;
    let strength = (6.0 * progress.min(1.0 - progress)).smoothstep(0.0, 1.0);
    let along = field::direction(warning.heading);
    let first = (field::seconds(warning.elapsed) * CHEVRON_SPEED) % CHEVRON_SPACING;
    let distances = (0..).map(|index| first + index as f32 * CHEVRON_SPACING);
    for distance in distances.take_while(|distance| *distance < warning.length) {
        let tip = warning.origin + along * distance;
        let wing = |side: f32| tip + (along.perp() * side - along * 0.7) * CHEVRON_WING;
        let fade = (distance.min(warning.length - distance) / 2.0).smoothstep(0.0, 1.0)
            * f32::from(on_field(tip, 2.0));
        if fade > 0.0 {
            Pen::new(colour, 0.15, 0.8 * strength * fade).on_top().line(scene, [wing(-1.0), tip, wing(1.0)]);
        }
    }
}

/// An outline, and a second one that closes in on it as the blow comes nearer.
pub fn warning(scene: &mut Scene, area: Capsule, progress: f32, colour: Colour) {
    Pen::new(colour, 0.1, 1.0 + progress).on_top().outline(scene, area);
    let closing = Capsule { radius: area.radius + 1.2 * (1.0 - progress.smoothstep(0.0, 1.0)), ..area };
    Pen::new(colour, 0.25, 1.5 * progress).outline(scene, closing);
}

pub fn sweep(scene: &mut Scene, area: Capsule, progress: f32, colour: Colour) {
    let strength = (4.0 * (1.0 - progress)).smoothstep(0.0, 1.0);
    Pen::new(colour, 0.7, 3.0 * strength).outline(scene, area);
    for echo in 0..3 {
        let share = (progress * 4.0 + echo as f32 / 3.0).fract();
        let inner = Capsule { radius: area.radius * share, ..area };
        Pen::new(colour, 0.45, 1.5 * arch(share) * strength).outline(scene, inner);
    }
    point_light(
        scene,
        field::to_world(area.from.midpoint(area.to)) + Vec3::Y * 3.0,
        colour,
        3.0 * strength,
        34.0,
    );
}

pub fn ring(scene: &mut Scene, flare: &Flare, progress: f32) {
    let spread = 1.0 - (1.0 - progress).powi(3);
    let radius = if flare.reach < 0.0 { -flare.reach * (1.0 - progress) } else { flare.reach * spread };
    let pen = Pen::new(
        flare.colour,
        0.1 + 0.12 * flare.reach.abs().sqrt() * (1.0 - progress),
        2.5 * (1.0 - progress),
    );
    pen.circle(scene, flare.at, radius);
}

pub fn glyph(scene: &mut Scene, centre: Vec2, radius: f32, progress: f32, colour: Colour) {
    let strength = (progress * 5.0).smoothstep(0.0, 1.0) * ((1.0 - progress) * 6.0).smoothstep(0.0, 1.0);
    let pen = Pen { height: -GLYPH_DEPTH, ..Pen::new(colour, 0.22, 3.5 * strength) };
    let (radius, turn) = (radius * (1.2 + 0.6 * (progress * 3.0).smoothstep(0.0, 1.0)), 90.0 * progress);
    pen.circle(scene, centre, radius);
    pen.circle(scene, centre, radius * 1.15);
    pen.star(scene, centre, radius, (7, 3), turn);
    pen.star(scene, centre, radius * 1.15, (6, 1), -turn);
    pen.star(scene, centre, radius * 0.45, (3, 1), -2.0 * turn);
    point_light(scene, field::to_world(centre) - Vec3::Y * GLYPH_DEPTH, colour, 6.0 * strength, radius * 4.0);
}
