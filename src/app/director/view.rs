//! Describes the frame: the scene, and all that is drawn over it.

use glam::Vec2;

use super::{Director, NOTICE_SECONDS};
use crate::app::run::Role;
use crate::app::screens::Screen;
use crate::app::title;
use crate::field;
use crate::render::Effect;
use crate::scene::{Camera, Scene};
use crate::ui::{Canvas, Hud, Prompts, overlays};

impl Director {
    pub fn scene(&self) -> Scene {
        let run = &self.run;
        let mut scene = run.session.scene(if run.is_over() { 1.0 } else { run.playback.fraction() });
        if run.dive < 1.0 {
            title::apply(&mut scene, field::to_world(self.status.ship), self.clock, run.dive);
            if self.profile.settings.picture.is_on(Effect::Dof) {
                title::add_motes(&mut scene, self.clock, run.dive);
            }
        }
        scene
    }

    pub fn draw(&mut self, canvas: &mut Canvas, camera: &Camera) {
        // Painted motes are left out behind a menu pane, since they would be drawn over its frosted glass.
        let has_pane = !matches!(self.screens.top(), Some(Screen::Main));
        if self.run.dive < 1.0 && !has_pane && !self.profile.settings.picture.is_on(Effect::Dof) {
            title::paint_motes(canvas, self.clock, self.run.dive);
        }
        if self.screens.top().is_none() || self.screens.is_paused() {
            canvas.group((self.run.dive - 0.7) / 0.3, Vec2::ZERO, |canvas| self.draw_hud(canvas, camera));
        }
        self.screens.draw(canvas, &mut self.profile, self.input.device());
        overlays::fade(canvas, self.fade.opacity);
        if let Some((text, age)) = self.notices.front() {
            overlays::notice(canvas, text, (age.min(NOTICE_SECONDS - age) * 4.0).min(1.0));
        }
    }

    fn draw_hud(&self, canvas: &mut Canvas, camera: &Camera) {
        let (run, settings) = (&self.run, &self.profile.settings);
        let prompts = Prompts { bindings: &settings.input.bindings, device: self.input.device() };
        let hud = Hud {
            palette: settings.picture.palette,
            high_score: match &run.role {
                Role::Scored(scored) => self.profile.best(&scored.board, run.start.difficulty),
                _ => 0,
            },
            counts_hits: run.start.invulnerable || matches!(run.role, Role::Practice { .. }),
            damage_numbers: settings.damage_numbers,
            banners: self.screens.top().is_none() && (run.is_played() || matches!(run.role, Role::Direct(_))),
            ..Hud::new(&self.status, camera, prompts)
        };
        hud.draw(canvas);
        match run.role {
            Role::Demo => {
                overlays::badge(canvas, "DEMO");
                overlays::footer(canvas, prompts, "Press {confirm} to play");
            }
            Role::Replay { ticks } => {
                let state = match (run.is_over(), run.playback.paused) {
                    (true, _) => "END OF REPLAY".into(),
                    (_, true) => "PAUSED".into(),
                    _ => format!("REPLAY  ×{}", run.playback.speed),
                };
                overlays::transport(
                    canvas,
                    field::seconds(run.session.ticks()),
                    field::seconds(ticks),
                    &state,
                );
                overlays::footer(
                    canvas,
                    prompts,
                    "{confirm} Pause     {sideways} Speed     {upright} Step     {back} Leave",
                );
            }
            _ => {}
        }
    }

    /// What `--verbose` prints: the screen, and then the state of the run.
    pub fn describe(&self) -> (String, String) {
        let screen = self.screens.describe().unwrap_or_else(|| "Fight".into());
        let problem = if self.problem().is_some() { " (level broken)" } else { "" };
        let crate::status::Status { tick, ship, weapon, score, .. } = self.status;
        let game = self.run.session.game();
        let (level, device, shots) = (&game.level().name, self.input.device(), game.stats().shots_fired);
        (
            format!("{screen} in {level}{problem}, {device:?}"),
            format!(
                "tick={tick} x={:.1} y={:.1} weapon={weapon:?} shots={shots} score={score}",
                ship.x, ship.y
            ),
        )
    }
}
