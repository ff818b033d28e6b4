//! The inspector's window.

use egui::{CollapsingHeader, Grid, Slider, Ui};

use super::maps::MapPreviews;
use super::overlay;
use crate::app::director::Director;
use crate::app::playback::Playback;
use crate::field::{self, TICKS_PER_SECOND};
use crate::gpu::{Gpu, PassTime};
use crate::scene::Camera;
use crate::session::Session;
use crate::ui::grouped;
use crate::world;

const WIDTH: f32 = 270.0;
/// How far past the furthest tick so far the timeline reaches.
const AHEAD: u32 = 20 * TICKS_PER_SECOND;

#[derive(Default)]
pub struct Panel {
    hide_hitboxes: bool,
    hide_states: bool,
    /// Where the timeline's handle is while it is held.
    dragged: Option<u32>,
    furthest: u32,
    maps: Option<MapPreviews>,
    maps_shown: bool,
    /// The GPU time of each pass, as a moving average.
    passes: Vec<PassTime>,
}

impl Panel {
    /// Reads the pass times, and redraws the map previews if they are shown.
    pub fn measure(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        renderer: &mut egui_wgpu::Renderer,
        session: &Session,
    ) {
        const SMOOTHING: f32 = 0.1;
        self.passes.iter_mut().for_each(|pass| pass.milliseconds *= 1.0 - SMOOTHING);
        for time in gpu.pass_times().unwrap_or_default() {
            match self.passes.iter_mut().find(|pass| pass.name == time.name) {
                Some(pass) => pass.milliseconds += SMOOTHING * time.milliseconds,
                None => self.passes.push(time),
            }
        }
        if self.maps_shown {
            self.maps.get_or_insert_with(|| MapPreviews::new(gpu, renderer)).update(
                gpu,
                encoder,
                &session.pools().maps,
            );
        }
    }

    pub fn show(&mut self, ui: &mut Ui, director: &mut Director, camera: &Camera) {
        let game = director.run.session.game();
        if !self.hide_hitboxes {
            overlay::hitboxes(ui, camera, game.orders());
        }
        if !self.hide_states {
            overlay::states(ui, camera, &game.enemies());
        }
        let height = ui.max_rect().height() - 60.0;
        let window = egui::Window::new("Inspector (F1)")
            .default_pos([8.0, 8.0])
            .default_size([WIDTH, height])
            .vscroll(true);
        window.show(ui.ctx(), |ui| {
            if !director.run.allows_time_control() {
                ui.label("Time can be moved in practice and in `facetfall play`.");
            }
            ui.add_enabled_ui(director.run.allows_time_control(), |ui| self.time(ui, director));
            ui.horizontal(|ui| {
                ui.checkbox(&mut self.hide_hitboxes, "Hide hitboxes");
                ui.checkbox(&mut self.hide_states, "Hide states");
            });
            let session = &director.run.session;
            CollapsingHeader::new("Pools").default_open(true).show(ui, |ui| pools(ui, session));
            CollapsingHeader::new("Enemies").show(ui, |ui| enemies(ui, session));
            let maps = CollapsingHeader::new("Height and collision maps")
                .show(ui, |ui| self.maps.as_ref().map(|maps| maps.show(ui)));
            self.maps_shown = maps.body_returned.is_some();
            CollapsingHeader::new("GPU time for each frame").show(ui, |ui| self.pass_times(ui));
        });
    }

    fn time(&mut self, ui: &mut Ui, director: &mut Director) {
        let playback = &mut director.run.playback;
        ui.horizontal(|ui| {
            ui.toggle_value(&mut playback.paused, "Pause (F2)");
            if ui.button("Step (F3)").clicked() {
                playback.step();
            }
        });
        ui.horizontal_wrapped(|ui| {
            for speed in Playback::SPEEDS {
                ui.selectable_value(&mut playback.speed, speed, format!("×{speed}"));
            }
        });
        self.timeline(ui, director);

        let game = director.run.session.game();
        let mut chosen = None;
        ui.horizontal_wrapped(|ui| {
            for bookmark in [None].into_iter().chain(game.level().bookmarks().map(|(_, name)| Some(name))) {
                if ui
                    .add(
                        egui::Button::new(bookmark.unwrap_or("(start)"))
                            .selected(bookmark == game.bookmark()),
                    )
                    .clicked()
                {
                    chosen = Some(bookmark.map(String::from));
                }
            }
        });
        if let Some(bookmark) = chosen {
            director.jump_to(bookmark);
            self.furthest = 0;
        }
    }

    fn timeline(&mut self, ui: &mut Ui, director: &mut Director) {
        let now = director.run.session.ticks();
        self.furthest = self.furthest.max(now);
        let mut tick = self.dragged.unwrap_or(now);
        ui.spacing_mut().slider_width = ui.available_width();
        let slider =
            ui.add(Slider::new(&mut tick, 0..=self.furthest + AHEAD).show_value(false).trailing_fill(true));
        ui.label(format!("Tick {tick}, {:.2} s", field::seconds(tick)));
        // A seek replays many ticks, so it waits for the handle to be let go.
        if slider.is_pointer_button_down_on() {
            self.dragged = Some(tick);
        } else if self.dragged.take().is_some() || slider.changed() {
            director.seek(tick);
        }
    }

    fn pass_times(&self, ui: &mut Ui) {
        if self.passes.is_empty() {
            ui.label("This adapter has no timestamps.");
            return;
        }
        let total =
            PassTime { name: "total", milliseconds: self.passes.iter().map(|pass| pass.milliseconds).sum() };
        let rows = [&total].into_iter().chain(&self.passes);
        table(ui, ["Pass", "ms"], rows.map(|pass| [pass.name.into(), format!("{:.2}", pass.milliseconds)]));
    }
}

fn pools(ui: &mut Ui, session: &Session) {
    let pools = session.pools();
    let counters = [
        ("Bullets", pools.bullets.counters),
        ("Shots", pools.shots.counters),
        ("Particles", pools.particles.counters),
    ];
    let rows = counters.map(|(name, pool)| {
        [name.into(), grouped(pool.live.into()), grouped(pool.capacity.into()), grouped(pool.overwritten)]
    });
    table(ui, ["", "Live", "Capacity", "Overwritten"], rows);
    ui.label(format!("Volleys with no room to steer: {}", pools.unsteered_volleys()));
    let world::Counters { chunks, rocks, debris, overflowed } = session.game().world_counters();
    ui.label(format!(
        "{chunks} terrain chunks, {rocks} rocks, {debris} pieces of wreckage; {overflowed} dropped"
    ));
}

fn enemies(ui: &mut Ui, session: &Session) {
    let rows = session.game().enemies().into_iter().map(|enemy| {
        [
            enemy.name,
            enemy.state,
            format!("{:.0}", enemy.health),
            format!("{:.0}, {:.0}", enemy.at.x, enemy.at.y),
        ]
    });
    table(ui, ["Enemy", "State", "Health", "At"], rows);
}

fn table<const N: usize>(ui: &mut Ui, headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
    Grid::new(headings.as_slice()).striped(true).show(ui, |ui| {
        headings.into_iter().for_each(|heading| _ = ui.strong(heading));
        ui.end_row();
        for row in rows {
            row.into_iter().for_each(|cell| _ = ui.label(cell));
            ui.end_row();
        }
    });
}
