//! What the inspector draws over the scene itself.

use egui::{Align2, Color32, FontId, Pos2, RichText, Shape, Stroke, Ui};
use glam::Vec2;

use crate::field;
use crate::game::Sighting;
use crate::orders::{Capsule, Orders, TargetKind};
use crate::scene::Camera;
use crate::ui::project;

/// The very shapes that the last tick's occlusion queries tested.
pub fn hitboxes(ui: &Ui, camera: &Camera, orders: &Orders) {
    let place = placer(ui, camera);
    let draw = |capsule: &Capsule, margin: f32, colour| {
        if let Some(points) = outline(capsule, margin).map(&place).collect() {
            ui.painter().add(Shape::closed_line(points, Stroke::new(1.0, colour)));
        }
    };
    for target in orders.bullets.targets.iter().chain(&orders.shots.targets) {
        for capsule in &target.capsules {
            match target.kind {
                TargetKind::Body => draw(capsule, 0.0, Color32::RED),
                TargetKind::Shield => draw(capsule, 0.0, Color32::CYAN),
                TargetKind::Rock => draw(capsule, 0.0, Color32::ORANGE),
                TargetKind::Ship { graze } => {
                    draw(capsule, 0.0, Color32::GREEN);
                    draw(capsule, graze, Color32::DARK_GREEN);
                }
            }
        }
    }
}

pub fn states(ui: &Ui, camera: &Camera, enemies: &[Sighting]) {
    let place = placer(ui, camera);
    for (enemy, at) in enemies.iter().filter_map(|enemy| Some((enemy, place(enemy.at)?))) {
        for (drop, colour) in [(15.0, Color32::BLACK), (14.0, Color32::WHITE)] {
            ui.painter().text(
                at + egui::Vec2::DOWN * drop,
                Align2::CENTER_TOP,
                &enemy.state,
                FontId::monospace(11.0),
                colour,
            );
        }
    }
}

/// A level's errors, as `check` prints them.
pub fn problem(ui: &Ui, text: &str) {
    let room = ui.max_rect().size() * egui::vec2(0.94, 0.55);
    egui::Area::new(egui::Id::unique("problem")).anchor(Align2::CENTER_BOTTOM, [0.0, -12.0]).show(
        ui.ctx(),
        |ui| {
            let frame = egui::Frame::window(ui.style()).stroke(Stroke::new(2.0, Color32::LIGHT_RED));
            frame.show(ui, |ui| {
                ui.set_max_size(room);
                ui.colored_label(Color32::LIGHT_RED, "The level has errors. Save it again to reload.");
                egui::ScrollArea::both().show(ui, |ui| {
                    ui.add(
                        egui::Label::new(RichText::new(text.trim_end()).monospace().color(Color32::WHITE))
                            .extend(),
                    );
                });
            });
        },
    );
}

fn placer(ui: &Ui, camera: &Camera) -> impl Fn(Vec2) -> Option<Pos2> {
    let size = Vec2::new(ui.max_rect().width(), ui.max_rect().height());
    move |point| project(camera, point, size).map(|at| Pos2::new(at.x, at.y))
}

/// Two half circles, one round each end.
fn outline(capsule: &Capsule, margin: f32) -> impl Iterator<Item = Vec2> {
    const STEPS: u8 = 10;
    let ahead = field::heading_of(capsule.to - capsule.from);
    [(capsule.to, ahead - 90.0), (capsule.from, ahead + 90.0)].into_iter().flat_map(move |(end, first)| {
        let heading = move |step| first + 180.0 * f32::from(step) / f32::from(STEPS);
        (0..=STEPS).map(move |step| end + field::direction(heading(step)) * (capsule.radius + margin))
    })
}
