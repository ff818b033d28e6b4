//! Runs the timeline's threads, its loop, its siege and its spawners, in that order.

use super::cues;
use super::spawner::{Source, Spawner};
use super::thread::{Thread, Wait};
use crate::game::actions::Actions;
use crate::game::context::Context;
use crate::game::ecs::{Query, Serial};
use crate::game::enemy::boss::{self, Boss, TimeLimit};
use crate::game::enemy::boss_machine::State;
use crate::game::enemy::mob::{self, Mob};
use crate::game::scroll::Scroll;
use crate::game::timer::Timer;
use crate::level::{Condition, Cue, Cues, Siege, limits};
use crate::pattern::Fault;
use crate::source::{Span, Spanned};

pub struct Timeline {
    /// The level's own thread comes first.
    threads: Vec<Thread>,
    /// The last `Loop`.
    looped: Option<(Cues, Thread)>,
    spawners: Vec<Spawner>,
    siege: Option<RunningSiege>,
    /// The `Terrain` cues that the run opens with. The world was made with the last of them.
    opening_terrain: Vec<Span>,
    /// How many more cues may run in this tick.
    budget: u32,
    /// The bookmark that the level is being played up to, before the run starts.
    pub stop_at: Option<String>,
    /// The last bookmark passed, and the tick at which it was.
    pub bookmark: Option<(String, u32)>,
    /// The last cue that ran, which is blamed if there comes to be too much on the field.
    pub last_cue: Span,
}

/// Why a tick stopped part of the way through.
pub enum Interruption {
    /// The level overstepped a limit.
    Fault(Fault),
    /// The timeline came to `stop_at`. Nothing but the cues before it has run, so the tick can be run again.
    Bookmark,
}

impl From<Fault> for Interruption {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

struct RunningSiege {
    siege: Siege,
    boss: Serial,
    clock: Timer,
    next_phase: usize,
    phase: Thread,
}

/// What the timeline's waits depend on. A siege also sends its enemies away.
pub struct Observed<'w> {
    pub mobs: Query<'w, &'w mut Mob>,
    pub bosses: Query<'w, (&'w Serial, &'w mut Boss)>,
    /// How many enemy bullets there were in the last report.
    pub live_bullets: u32,
}

/// All that running a cue needs.
struct CueContext<'a, 'b, 'w> {
    cx: Context<'a>,
    observed: Observed<'w>,
    scroll: &'a mut Scroll,
    actions: &'a mut Actions<'b>,
}

impl Observed<'_> {
    /// Gives `None` if the boss has gone, or has yet to appear.
    fn with_boss<T>(&mut self, wanted: Serial, visit: impl Fn(&mut Boss) -> T) -> Option<T> {
        let mut result = None;
        self.bosses.for_each(|(serial, boss)| {
            if *serial == wanted {
                result = Some(visit(boss));
            }
        });
        result
    }

    fn boss_state(&mut self, wanted: Serial) -> Option<State> {
        self.with_boss(wanted, |boss| boss.state)
    }
}

impl Timeline {
    /// Starts at the cue with the index `start`. `opening` is all that comes before the first wait from there.
    pub fn new(cues: &Cues, start: usize, opening: &[Spanned<Cue>]) -> Self {
        let looped = cues[..start].iter().rev().find_map(|cue| match &cue.value {
            Cue::Loop(cues) => Some((cues.clone(), Thread::beside(cues, true))),
            _ => None,
        });
        let terrain = opening.iter().filter(|cue| matches!(cue.value, Cue::Terrain(_)));
        Self {
            threads: vec![Thread::new(cues, start)],
            looped,
            spawners: Vec::new(),
            siege: None,
            opening_terrain: terrain.map(|cue| cue.span).collect(),
            budget: 0,
            stop_at: None,
            bookmark: None,
            last_cue: Span::default(),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.threads.iter().all(|thread| thread.is_background)
    }

    pub fn siege_clock(&self) -> Option<Timer> {
        self.siege.as_ref().map(|siege| siege.clock)
    }

    /// A continue buys the siege's whole time again.
    pub fn restart_siege_clock(&mut self) {
        if let Some(siege) = &mut self.siege {
            siege.clock = Timer::of(siege.siege.limit);
        }
    }

    pub fn step(
        &mut self,
        cx: Context,
        observed: Observed,
        scroll: &mut Scroll,
        actions: &mut Actions,
    ) -> Result<(), Interruption> {
        let context = &mut CueContext { cx, observed, scroll, actions };
        self.budget = limits::CUES_A_TICK;
        // A thread may start others, which run in this same tick.
        let mut index = 0;
        while index < self.threads.len() {
            let mut thread = std::mem::take(&mut self.threads[index]);
            let ran = self.run(&mut thread, context);
            self.threads[index] = thread;
            ran?;
            index += 1;
        }
        self.threads.retain(|thread| !thread.is_finished());
        self.run_loop(context)?;
        self.run_siege(context)?;
        self.spawners.retain_mut(|spawner| !actions.commands.is_overfull() && spawner.step(cx, actions));
        if self.threads.len() + self.spawners.len() + actions.barrage.storm_count() > limits::RUNNING {
            return Err(self.fault(format!(
                "more than {} waves, storms and `Meanwhile`s are under way",
                limits::RUNNING
            )));
        }
        Ok(())
    }

    /// Blames the last cue.
    pub fn fault(&self, message: String) -> Interruption {
        Fault { span: self.last_cue, message }.into()
    }

    fn run_loop(&mut self, context: &mut CueContext) -> Result<(), Interruption> {
        let Some((cues, mut thread)) = self.looped.take() else { return Ok(()) };
        self.run(&mut thread, context)?;
        if thread.is_finished() {
            thread.push(&cues, 1);
            self.run(&mut thread, context)?;
        }
        // Its own cues may have started another loop, which replaces it.
        self.looped.get_or_insert((cues, thread));
        Ok(())
    }

    fn run_siege(&mut self, context: &mut CueContext) -> Result<(), Interruption> {
        let Some(mut siege) = self.siege.take() else { return Ok(()) };
        match context.observed.boss_state(siege.boss) {
            Some(State::Die) => {
                self.spawners.clear();
                return Ok(());
            }
            Some(State::Enter) | None => {}
            Some(_) => {
                siege.clock.step();
                context.actions.cosmetics.count_down(&siege.clock);
                if siege.phase.is_finished() {
                    mob::dismiss(&mut context.observed.mobs);
                    let next = siege.siege.phases.get(siege.next_phase);
                    siege.next_phase = if next.is_some() { siege.next_phase + 1 } else { 0 };
                    siege.phase = next.map_or(Thread::resting(siege.siege.rest), |cues| Thread::new(cues, 0));
                }
                self.run(&mut siege.phase, context)?;
                // On the way to a bookmark nobody fights, so the boss flees where a player would have lost.
                if siege.clock.is_up() && self.stop_at.is_some() {
                    context.observed.with_boss(siege.boss, |boss| boss.time_limit = TimeLimit::Own);
                    mob::dismiss(&mut context.observed.mobs);
                    self.spawners.clear();
                    return Ok(());
                }
            }
        }
        self.siege = Some(siege);
        Ok(())
    }

    /// Runs a thread's cues until it has to wait.
    fn run(&mut self, thread: &mut Thread, context: &mut CueContext) -> Result<(), Interruption> {
        thread.wait.take_if(|wait| self.is_over(wait, &mut context.observed));
        while thread.wait.is_none() && !context.actions.commands.is_overfull() {
            let Some((cues, index)) = thread.take_next() else { break };
            self.last_cue = cues[index].span;
            let spent = || {
                self.fault(format!("more than {} cues ran in one tick; add a `Wait`", limits::CUES_A_TICK))
            };
            self.budget = self.budget.checked_sub(1).ok_or_else(spent)?;
            self.run_cue(&cues[index], thread, context);
            if let Cue::Bookmark(name) = &cues[index].value
                && self.stop_at.take_if(|wanted| wanted == name.as_str()).is_some()
            {
                return Err(Interruption::Bookmark);
            }
        }
        Ok(())
    }

    fn is_over(&self, wait: &mut Wait, observed: &mut Observed) -> bool {
        let mobs_at_most =
            |most: u32| !self.spawners.iter().any(Spawner::is_wave) && observed.mobs.len() <= most as usize;
        match wait {
            Wait::Time(timer) => timer.step(),
            Wait::Boss(serial) => observed.boss_state(*serial).is_none(),
            Wait::Until(condition, limit) => {
                limit.step()
                    || match *condition {
                        Condition::Clear => mobs_at_most(0),
                        Condition::MobsAtMost(most) => mobs_at_most(most),
                        Condition::BulletsAtMost(most) => observed.live_bullets <= most,
                    }
            }
        }
    }

    fn run_cue(
        &mut self,
        cue: &Cue,
        thread: &mut Thread,
        CueContext { cx, scroll, actions, .. }: &mut CueContext,
    ) {
        let mut spawn_boss = |name, limit| {
            boss::spawn(*cx, &cx.level.bosses[name], limit, actions.commands, actions.cosmetics)
        };
        match cue {
            Cue::Wait(seconds) => {
                thread.wait = Some(Timer::of(*seconds)).filter(|time| !time.is_up()).map(Wait::Time)
            }
            Cue::Until { when, limit } => thread.wait = Some(Wait::Until(*when, Timer::of(*limit))),
            Cue::Bookmark(name) => self.bookmark = Some((name.to_string(), cx.tick)),
            Cue::Repeat { times, cues } => thread.push(cues, *times),
            Cue::Section(name) => thread.push(&cx.level.sections[name], 1),
            Cue::From { difficulty, cues } => {
                thread.push(cues, (cx.options.difficulty >= *difficulty).into())
            }
            Cue::Meanwhile(cues) => self.threads.push(Thread::beside(cues, thread.is_background)),
            Cue::Loop(cues) => self.looped = Some((cues.clone(), Thread::beside(cues, true))),
            Cue::Wave(wave) => self.spawners.push(Spawner::new(Source::Wave(wave.clone()))),
            Cue::Meteors(meteors) => self.spawners.push(Spawner::new(Source::Meteors(meteors.clone()))),
            Cue::Boss(name) => thread.wait = Some(Wait::Boss(spawn_boss(name, TimeLimit::Own))),
            Cue::Siege(siege) => {
                let boss = spawn_boss(&siege.boss, TimeLimit::Siege(siege.limit));
                let (clock, phase) = (Timer::of(siege.limit), Thread::resting(0.0));
                self.siege = Some(RunningSiege { siege: siege.clone(), boss, clock, next_phase: 0, phase });
                thread.wait = Some(Wait::Boss(boss));
            }
            Cue::Terrain(_) if self.opening_terrain.contains(&self.last_cue) => {}
            _ => cues::perform(cue, *cx, scroll, actions),
        }
    }
}
