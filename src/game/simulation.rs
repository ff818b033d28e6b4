//! All the state of play. Only `tick` hands it to the systems, piece by piece.

use super::actions::{Actions, Suction};
use super::barrage::Barrage;
use super::context::Context;
use super::cosmetics::Cosmetics;
use super::danger::Danger;
use super::ecs::{Commands, query};
use super::enemy::boss::Boss;
use super::enemy::mob::Mob;
use super::enemy::mob_machine::State;
use super::hits::PendingTargets;
use super::random::Random;
use super::run_state::RunState;
use super::score::{Score, Stats};
use super::scroll::Scroll;
use super::ship::state::Ship;
use super::ship::tendril::{self, Tendril};
use super::ship::weapon::Guns;
use super::timeline::{Timeline, cues};
use super::transform::Transform;
use crate::controls::Hue;
use crate::field::TICKS_PER_SECOND;
use crate::level::Cue;
use crate::orders::Orders;
use crate::world::{World, Wreckage};

pub struct Simulation {
    pub ecs: hecs::World,
    /// How many ticks have ended.
    pub tick: u32,
    pub run_state: RunState,
    pub timeline: Timeline,
    pub scroll: Scroll,
    pub score: Score,
    pub stats: Stats,
    pub pending_targets: PendingTargets,
    /// How many enemy bullets there were in the last report.
    pub live_bullets: u32,
    /// The hash of every report and volley so far, which is how the state's hash covers the bullets.
    pub history: u64,
    /// What the last tick asks of the pools.
    pub orders: Orders,
    pub field: FieldState,
}

/// The owner of what `Actions` borrows.
pub struct FieldState {
    pub commands: Commands,
    pub random: Random,
    pub barrage: Barrage,
    pub world: World,
    pub cosmetics: Cosmetics,
    pub dangers: Vec<Danger>,
    pub suctions: Vec<Suction>,
}

impl FieldState {
    pub fn actions(&mut self) -> Actions<'_> {
        let Self { commands, random, barrage, world, cosmetics, dangers, suctions } = self;
        Actions { commands, random, barrage, world, cosmetics, dangers, suctions }
    }
}

impl Simulation {
    /// Starts at the timeline's cue with the index `start`, in the scene that the cues before it have set.
    pub fn new(cx: Context, start: usize, wreckage: Wreckage) -> Self {
        let timeline = &cx.level.timeline;
        let first_wait = timeline[start..].iter().position(|cue| cue.takes_time());
        let opening = &timeline[..first_wait.map_or(timeline.len(), |offset| start + offset)];
        let terrain = opening.iter().rev().find_map(|cue| match &cue.value {
            Cue::Terrain(name) => Some(name),
            _ => None,
        });
        let terrain = &cx.level.terrains[terrain.unwrap_or(&cx.tuning.level.terrain)];
        let mut simulation = Self {
            ecs: hecs::World::new(),
            tick: 0,
            run_state: RunState::Playing,
            timeline: Timeline::new(timeline, start, opening),
            scroll: Scroll::new(cx.tuning.level.scroll),
            score: starting_score(cx),
            stats: Stats::default(),
            pending_targets: PendingTargets::default(),
            live_bullets: 0,
            history: 0,
            orders: Orders::default(),
            field: FieldState {
                commands: Commands::default(),
                random: Random::new(cx.options.seed),
                barrage: Barrage::new(cx),
                world: World::new(cx.options.seed, &cx.tuning.world, terrain, wreckage),
                cosmetics: Cosmetics::default(),
                dangers: Vec::new(),
                suctions: Vec::new(),
            },
        };
        // What blends in from the start on is left for the timeline, to take its time over.
        let sudden = opening.iter().enumerate().filter(|(index, cue)| *index < start || cue.is_sudden());
        for cue in sudden.filter_map(|(_, cue)| cues::settled(cue)) {
            cues::perform(&cue, cx, &mut simulation.scroll, &mut simulation.field.actions());
        }
        simulation.spawn_ship(cx);
        simulation
    }

    /// Forgets what the ship did and suffered while the level was played up to a bookmark.
    pub fn reset_player(&mut self, cx: Context) {
        let mut ship = query::<(&mut Ship, &mut Transform)>(&self.ecs);
        let (ship, transform) = ship.single_mut();
        *ship = Ship::new(cx);
        transform.jump(cx.tuning.ship.start);
        let mobs = query::<&Mob>(&self.ecs).iter().filter(|mob| mob.state != State::Appear).count();
        self.stats = Stats { appeared: (mobs + query::<&Boss>(&self.ecs).len()) as u32, ..Stats::default() };
        self.score = starting_score(cx);
    }

    fn spawn_ship(&mut self, cx: Context) {
        let (commands, tuning) = (&mut self.field.commands, &cx.tuning.ship);
        let figure = cx.level.figure(&tuning.body);
        let ship = commands.spawn((
            Ship::new(cx),
            Guns::new(cx),
            Transform::new(tuning.start, 0.0, figure.scale),
            figure,
        ));
        for hue in Hue::ALL {
            commands.spawn((Tendril::furled(hue, tuning.start),));
            commands.attach_last_to(ship);
        }
        commands.flush(&mut self.ecs);
        // The tendrils settle for a second, so that a run opens with them in formation.
        (0..TICKS_PER_SECOND).for_each(|_| tendril::update(query(&self.ecs), query(&self.ecs), cx));
    }
}

fn starting_score(cx: Context) -> Score {
    Score::starting_at(cx.options.carried.map_or(0, |carried| carried.score))
}
