//! What the inspector draws over the scene itself.

use egui::{Align2, Color32, FontId, Pos2, RichText, Shape, Stroke, Ui};
use glam::Vec2;

use crate::field;
use crate::game::EnemyInfo;
use crate::orders::{Capsule, Orders, TargetKind};
use crate::scene::Camera;
use crate::ui::project;

/// Outlines the shapes that the last tick's occlusion queries tested.
pub fn hitboxes(ui: &Ui, camera: &Camera, orders: &Orders) {
    let place = to_screen(ui, camera);
    let draw = |capsule: &Capsule, margin: f32, colour| {
        if let Some(points) = outline(capsule, margin).map(&place).collect::<Option<Vec<_>>>() {
            ui.painter().add(Shape::closed_line(points.clone(), Stroke::new(3.0, Color32::BLACK)));
            ui.painter().add(Shape::closed_line(points, Stroke::new(1.5, colour)));
        }
    };
    for target in orders.bullets.targets.iter().chain(&orders.shots.targets) {
        for capsule in &target.capsules {
            match target.kind {
                TargetKind::Body => draw(capsule, 0.0, Color32::YELLOW),
                TargetKind::Shield => draw(capsule, 0.0, Color32::CYAN),
                TargetKind::Rock => draw(capsule, 0.0, Color32::WHITE),
                TargetKind::Ship { graze } => {
                    draw(capsule, 0.0, Color32::GREEN);
                    draw(capsule, graze, Color32::LIGHT_GREEN);
                }
            }
        }
    }
}

pub fn states(ui: &Ui, camera: &Camera, enemies: &[EnemyInfo]) {
    let place = to_screen(ui, camera);
    for (enemy, at) in enemies
        .iter()
        .filter(|enemy| !enemy.state.is_empty())
        .filter_map(|enemy| Some((enemy, place(enemy.at)?)))
    {
        let label = ui.painter().layout_no_wrap(enemy.state.clone(), FontId::monospace(11.0), Color32::WHITE);
        let area = Align2::CENTER_TOP.anchor_size(at + egui::Vec2::DOWN * 14.0, label.size());
        ui.painter().rect_filled(area.expand(1.0), 2.0, Color32::from_black_alpha(200));
        ui.painter().galley(area.min, label, Color32::WHITE);
    }
}

/// Shows a level's errors, as `check` prints them.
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

fn to_screen(ui: &Ui, camera: &Camera) -> impl Fn(Vec2) -> Option<Pos2> {
    let size = Vec2::new(ui.max_rect().width(), ui.max_rect().height());
    move |point| project(camera, point, size).map(|at| Pos2::new(at.x, at.y))
}

/// The points of a capsule's outline: a half circle around each end.
fn outline(capsule: &Capsule, margin: f32) -> impl Iterator<Item = Vec2> {
    const STEPS: u8 = 10;
    let ahead = field::heading_of(capsule.to - capsule.from);
    [(capsule.to, ahead - 90.0), (capsule.from, ahead + 90.0)].into_iter().flat_map(move |(end, first)| {
        let heading = move |step| first + 180.0 * f32::from(step) / f32::from(STEPS);
        (0..=STEPS).map(move |step| end + field::direction(heading(step)) * (capsule.radius + margin))
    })
}
