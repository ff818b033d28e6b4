//! The rules. A tick is a function of the last state, one `Controls` and one `Report`; it yields orders for
//! the pools and events for the speakers, and knows nothing of the GPU, the window, files or the clock.

pub mod autopilot;
mod barrage;
mod clock;
mod crystal;
mod enemy;
mod geometry;
mod hits;
mod observe;
mod prop;
mod rocks;
mod score;
mod ship;
mod show;
mod stage;
#[cfg(test)]
mod tests;
mod timeline;
mod track;
mod waves;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use observe::EnemyInfo;
pub use score::Stats;

use crate::controls::Controls;
use crate::event::EventKind;
use crate::level::{Cue, Level, limits};
use crate::orders::Orders;
use crate::report::Report;
use crate::source::Error;
use crate::status::{Difficulty, Ending};
use clock::Timer;
use enemy::{Foe, Role};
use hits::Ledger;
use score::Score;
use stage::Stage;
use timeline::Timeline;
use track::Track;

/// Goes up whenever the same level, input and reports would give a different run.
pub const RULES_VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub difficulty: Difficulty,
    pub seed: u64,
    /// Hits are counted and cost nothing.
    pub invulnerable: bool,
    pub aim_assist: bool,
    /// The bookmark to start at.
    pub from: Option<String>,
    /// Ticks after that to pass over, with nothing fired and nothing hit.
    pub skip: u32,
    /// From the stage before.
    pub carried: Option<Carried>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Carried {
    pub score: u64,
    pub lives: u32,
    pub gauges: [f32; 3],
}

pub struct Game {
    ecs: hecs::World,
    stage: Stage,
    timeline: Timeline,
    ledger: Ledger,
    foes: Vec<Foe>,
    course: Course,
    /// Of every report and order so far, which is how the state hash covers the bullets.
    history: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Course {
    Playing,
    /// Decided, with a moment for the last explosion to play out.
    Won(Timer),
    Lost(Timer),
    Ended(Ending),
}

impl Game {
    /// Fails if there is no such bookmark, or the level oversteps a limit in the ticks to skip.
    pub fn new(level: Arc<Level>, options: Options) -> Result<Self, Error> {
        let start = options.from.as_deref().map_or(Ok(0), |name| level.find_bookmark(name))?;
        let waits = level.timeline[start..].iter().position(|cue| cue.takes_time());
        let opening = &level.timeline[..waits.map_or(level.timeline.len(), |offset| start + offset)];
        let terrain = opening.iter().rev().find_map(|cue| match &cue.value {
            Cue::Terrain(name) => Some(name),
            _ => None,
        });
        let terrain = &level.terrains[terrain.unwrap_or(&level.tuning.show.terrain)];
        let (skip, mut stage) = (options.skip, Stage::new(level.clone(), options, terrain));
        for (index, cue) in opening.iter().enumerate() {
            // What blends in from the start on is left for the timeline, to take its time over.
            if index < start || cue.is_sudden() {
                timeline::set_scene(&mut stage, cue, 0.0);
            }
        }
        let mut game = Self {
            ecs: hecs::World::new(),
            stage,
            timeline: Timeline::new(&level.timeline, start, opening),
            ledger: Ledger::default(),
            foes: Vec::new(),
            course: Course::Playing,
            history: 0,
        };
        ship::unfurl(&mut game.stage);
        for _ in 0..skip.min(limits::SKIP) {
            game.stage.ship.protect(level.tuning.ship.respawn_shield);
            game.tick(Controls::default(), &Report::default())?;
        }
        game.ledger = Ledger::default();
        Ok(game)
    }

    /// `report` answers the orders of `LATENCY` ticks ago. Fails when the level oversteps a limit.
    pub fn tick(&mut self, controls: Controls, report: &Report) -> Result<(), Error> {
        self.begin_tick();
        self.follow_course(controls);
        let Self { ecs, stage, .. } = self;
        self.ledger.settle(ecs, stage, report);
        if self.course == Course::Playing {
            self.timeline.step(ecs, stage);
            stage.flush(ecs);
        }

        if let Some(switch) = controls.switch {
            ship::weapon::switch(stage, switch);
        }
        if let Some(sweep) = controls.sweep {
            ship::sweep::launch(stage, sweep);
        }
        ship::step(stage, controls);
        rocks::step(stage);
        prop::step(ecs, stage);
        enemy::step(ecs, stage);
        stage.flush(ecs);

        self.foes = enemy::foes(ecs, stage);
        ship::weapon::fire(stage, controls, &self.foes);
        ship::sweep::step(ecs, stage, &self.foes);
        ship::collide(stage, &self.foes);
        crystal::step(ecs, stage, matches!(self.course, Course::Won(_)));
        barrage::step(stage);
        self.ledger.ask(ecs, stage, &self.foes);
        stage.orders.cover.extend(stage.world.cover());
        self.end_tick(report)
    }

    fn begin_tick(&mut self) {
        self.stage.orders = Orders::default();
        self.stage.dangers.clear();
        self.stage.feasts.clear();
        self.stage.show.begin_tick();
        self.ecs.query_mut::<&mut Track>().into_iter().for_each(Track::begin_tick);
    }

    fn end_tick(&mut self, report: &Report) -> Result<(), Error> {
        let (level, stage) = (self.stage.level.clone(), &mut self.stage);
        stage.flush(&mut self.ecs);
        stage.score.step(&level.tuning.score);
        if stage.score.take_milestone() {
            stage.signal(EventKind::MultiplierUp, stage.ship.cause());
        }
        if stage.ship.lives > 0 && stage.score.take_extra_life(&level.tuning.score) {
            stage.ship.lives = (stage.ship.lives + 1).min(level.tuning.score.most_lives);
            stage.signal(EventKind::ExtraLife, stage.ship.cause());
        }
        let heat = match self.foes.iter().any(|foe| foe.role == Role::Boss) {
            true => 1.0,
            false => (self.foes.len() as f32 / 12.0 + stage.live_bullets as f32 / 300.0).min(1.0),
        };
        stage.show.end_tick(&stage.world, heat, &level.tuning.show);
        self.history = observe::chain(self.history, report, &stage.orders);
        stage.tick += 1;
        if stage.is_overfull(&self.ecs) {
            let message =
                format!("more than {} things are on the field at once after this cue", limits::ENTITIES);
            stage.fail(self.timeline.last_cue, message);
        }
        stage.fault.clone().map_or(Ok(()), |(span, message)| Err(level.bundle.error_at(span, message)))
    }

    /// Decides the run, ends it, and lets a continue take it up again.
    fn follow_course(&mut self, controls: Controls) {
        let (level, stage) = (self.stage.level.clone(), &mut self.stage);
        let pause = Timer::of(level.tuning.show.ending);
        let out_of_time = self.timeline.siege_clock().is_some_and(|clock| clock.is_up());
        match &mut self.course {
            Course::Playing if stage.ship.state == ship::State::Lost || out_of_time => {
                self.course = Course::Lost(pause);
            }
            Course::Playing if self.timeline.is_finished() && stage.ship.state == ship::State::Flying => {
                enemy::mob::dismiss(&mut self.ecs);
                stage.barrage.calm();
                barrage::clear(stage);
                self.course = Course::Won(pause);
            }
            Course::Won(pause) => {
                if pause.step() {
                    self.course =
                        Course::Ended(Ending::Cleared(stage.score.close(&stage.stats, &level.tuning.score)));
                    stage.signal(EventKind::StageCleared, stage.ship.cause());
                }
            }
            Course::Lost(pause) => {
                if pause.step() {
                    self.course = Course::Ended(Ending::GameOver);
                    stage.signal(EventKind::GameOver, stage.ship.cause());
                }
            }
            Course::Ended(Ending::GameOver) if controls.resume => {
                (stage.ship.lives, stage.score) = (level.tuning.ship.lives, Score::starting_at(0));
                stage.stats.continues += 1;
                ship::respawn(stage);
                barrage::clear(stage);
                self.timeline.wind_clock();
                self.course = Course::Playing;
            }
            Course::Playing | Course::Ended(_) => {}
        }
        stage.ship.spared = self.course != Course::Playing;
    }
}
