//! Plays a level's cues. Each `Meanwhile` is a thread of its own; nested lists are a thread's stack.

use super::barrage::{self, Muzzle};
use super::clock::{Timer, mix};
use super::enemy::boss::{self, Boss, Resolve};
use super::enemy::boss_machine::State;
use super::enemy::mob::{self, Mob};
use super::rocks::{self, Meteor};
use super::stage::{Serial, Stage};
use super::waves::{Source, Spawner};
use crate::level::{Condition, Cue, Cues, Siege, limits};
use crate::source::{Span, Spanned};
use crate::status::BannerKind;

pub struct Timeline {
    /// The level's own thread comes first.
    threads: Vec<Thread>,
    /// The last `Loop`, which the level does not wait for.
    looped: Option<(Cues, Thread)>,
    /// The timeline's first cues that take no time. The world is made with the last terrain among them.
    opening: Vec<Span>,
    spawners: Vec<Spawner>,
    siege: Option<Besieging>,
    /// The last one passed, and the tick at which it was.
    pub bookmark: Option<(String, u32)>,
    /// The last cue that ran, which is blamed if there comes to be too much on the field.
    pub last_cue: Span,
}

struct Thread {
    stack: Vec<Frame>,
    wait: Option<Wait>,
    /// False for a `Loop` and all that it starts.
    is_awaited: bool,
}

struct Frame {
    cues: Cues,
    next: usize,
    /// Times that it runs after this one.
    repeats: u32,
}

enum Wait {
    Time(Timer),
    Until(Condition, Timer),
    Boss(Serial),
}

struct Besieging {
    siege: Siege,
    boss: Serial,
    clock: Timer,
    next_phase: usize,
    phase: Thread,
}

impl Thread {
    fn new(cues: &Cues, next: usize) -> Self {
        Self { stack: vec![Frame { cues: cues.clone(), next, repeats: 0 }], wait: None, is_awaited: true }
    }

    fn looping(cues: &Cues) -> (Cues, Self) {
        (cues.clone(), Self { is_awaited: false, ..Self::new(cues, 0) })
    }

    fn resting(seconds: f32) -> Self {
        Self { stack: Vec::new(), wait: Some(Wait::Time(Timer::of(seconds))), is_awaited: true }
    }

    fn is_finished(&self) -> bool {
        self.stack.is_empty() && self.wait.is_none()
    }

    fn push(&mut self, cues: &Cues, times: u32) {
        if times > 0 && !cues.is_empty() {
            self.stack.push(Frame { cues: cues.clone(), next: 0, repeats: times - 1 });
        }
    }

    fn take_next(&mut self) -> Option<(Cues, usize)> {
        while let Some(frame) = self.stack.last_mut() {
            if frame.next < frame.cues.len() {
                frame.next += 1;
                return Some((frame.cues.clone(), frame.next - 1));
            } else if frame.repeats > 0 {
                (frame.next, frame.repeats) = (0, frame.repeats - 1);
            } else {
                self.stack.pop();
            }
        }
        None
    }
}

impl Timeline {
    pub fn new(cues: &Cues, start: usize, opening: &[Spanned<Cue>]) -> Self {
        let threads = vec![Thread::new(cues, start)];
        let looped = cues[..start].iter().rev().find_map(|cue| match &cue.value {
            Cue::Loop(cues) => Some(Thread::looping(cues)),
            _ => None,
        });
        let opening = opening.iter().map(|cue| cue.span).collect();
        Self {
            threads,
            looped,
            opening,
            spawners: Vec::new(),
            siege: None,
            bookmark: None,
            last_cue: Span::default(),
        }
    }

    pub fn is_finished(&self) -> bool {
        !self.threads.iter().any(|thread| thread.is_awaited)
    }

    pub fn siege_clock(&self) -> Option<Timer> {
        self.siege.as_ref().map(|siege| siege.clock)
    }

    /// A continue buys the siege's whole time again.
    pub fn wind_clock(&mut self) {
        if let Some(siege) = &mut self.siege {
            siege.clock = Timer::of(siege.siege.limit);
        }
    }

    pub fn step(&mut self, ecs: &mut hecs::World, stage: &mut Stage) {
        let mut budget = limits::CUES_A_TICK;
        let mut index = 0;
        while index < self.threads.len() {
            let mut thread = std::mem::replace(&mut self.threads[index], Thread::resting(0.0));
            self.run(&mut thread, &mut budget, ecs, stage);
            self.threads[index] = thread;
            index += 1;
        }
        self.threads.retain(|thread| !thread.is_finished());
        self.go_round(&mut budget, ecs, stage);
        self.besiege(&mut budget, ecs, stage);
        self.spawners.retain_mut(|spawner| !stage.is_overfull(ecs) && spawner.step(stage));
        if self.threads.len() + self.spawners.len() + stage.barrage.storms() > limits::RUNNING {
            let message =
                format!("more than {} waves, storms and `Meanwhile`s are under way", limits::RUNNING);
            stage.fail(self.last_cue, message);
        }
    }

    fn go_round(&mut self, budget: &mut u32, ecs: &mut hecs::World, stage: &mut Stage) {
        let Some((cues, mut thread)) = self.looped.take() else { return };
        self.run(&mut thread, budget, ecs, stage);
        if thread.is_finished() {
            thread.push(&cues, 1);
            self.run(&mut thread, budget, ecs, stage);
        }
        // Its own cues may have started another.
        self.looped.get_or_insert((cues, thread));
    }

    fn besiege(&mut self, budget: &mut u32, ecs: &mut hecs::World, stage: &mut Stage) {
        let Some(mut siege) = self.siege.take() else { return };
        match boss_state(ecs, siege.boss) {
            Some(State::Die) => return self.spawners.clear(),
            Some(State::Enter) | None => {}
            Some(_) => {
                siege.clock.step();
                stage.show.count_down(&siege.clock);
                if siege.phase.is_finished() {
                    mob::dismiss(ecs);
                    let next = siege.siege.phases.get(siege.next_phase);
                    siege.next_phase = if next.is_some() { siege.next_phase + 1 } else { 0 };
                    siege.phase = next.map_or(Thread::resting(siege.siege.rest), |cues| Thread::new(cues, 0));
                }
                self.run(&mut siege.phase, budget, ecs, stage);
            }
        }
        self.siege = Some(siege);
    }

    fn run(&mut self, thread: &mut Thread, budget: &mut u32, ecs: &mut hecs::World, stage: &mut Stage) {
        thread.wait.take_if(|wait| self.is_over(wait, ecs, stage));
        while thread.wait.is_none() && stage.fault.is_none() && !stage.is_overfull(ecs) {
            let Some((cues, index)) = thread.take_next() else { return };
            self.last_cue = cues[index].span;
            if *budget == 0 {
                let message = format!("more than {} cues ran in one tick; add a `Wait`", limits::CUES_A_TICK);
                return stage.fail(self.last_cue, message);
            }
            *budget -= 1;
            self.cue(&cues[index], thread, stage);
        }
    }

    fn is_over(&self, wait: &mut Wait, ecs: &hecs::World, stage: &Stage) -> bool {
        let mobs_at_most = |most: u32| {
            !self.spawners.iter().any(Spawner::is_wave) && ecs.query::<&Mob>().iter().count() <= most as usize
        };
        match wait {
            Wait::Time(timer) => timer.step(),
            Wait::Boss(serial) => boss_state(ecs, *serial).is_none(),
            Wait::Until(condition, limit) => {
                limit.step()
                    || match *condition {
                        Condition::Clear => mobs_at_most(0),
                        Condition::MobsAtMost(most) => mobs_at_most(most),
                        Condition::BulletsAtMost(most) => stage.live_bullets <= most,
                    }
            }
        }
    }

    fn cue(&mut self, cue: &Cue, thread: &mut Thread, stage: &mut Stage) {
        let level = stage.level.clone();
        match cue {
            Cue::Wait(seconds) => {
                thread.wait = Some(Timer::of(*seconds)).filter(|time| !time.is_up()).map(Wait::Time)
            }
            Cue::Until { when, limit } => thread.wait = Some(Wait::Until(*when, Timer::of(*limit))),
            Cue::Bookmark(name) => self.bookmark = Some((name.to_string(), stage.tick)),
            Cue::Repeat { times, cues } => thread.push(cues, *times),
            Cue::Section(name) => thread.push(&level.sections[name], 1),
            Cue::From { difficulty, cues } => {
                thread.push(cues, (stage.options.difficulty >= *difficulty).into())
            }
            Cue::Meanwhile(cues) => {
                self.threads.push(Thread { is_awaited: thread.is_awaited, ..Thread::new(cues, 0) })
            }
            Cue::Loop(cues) => self.looped = Some(Thread::looping(cues)),
            Cue::Wave(wave) => self.spawners.push(Spawner::new(Source::Wave(wave.clone()))),
            Cue::Meteors(meteors) => self.spawners.push(Spawner::new(Source::Meteors(meteors.clone()))),
            Cue::Rock(rock) => {
                let (at, velocity, material) = (rock.at, rock.velocity, rock.material.as_ref());
                rocks::add(
                    stage,
                    &Meteor {
                        at,
                        velocity,
                        radius: rock.radius,
                        toughness: rock.toughness,
                        material,
                        shape: rock.shape.as_ref(),
                    },
                );
            }
            Cue::Prop(prop) => super::prop::spawn(stage, prop),
            Cue::Storm { pattern, at, over } => {
                barrage::storm(
                    stage,
                    pattern,
                    Muzzle { at: *at, heading: 180.0, side: 1.0 },
                    Timer::of(*over),
                );
            }
            Cue::Boss(name) => {
                let kind = &level.bosses[name];
                thread.wait = Some(Wait::Boss(boss::spawn(stage, kind, Resolve::FleesAtLimit)));
            }
            Cue::Siege(siege) => {
                let boss = boss::spawn(stage, &level.bosses[&siege.boss], Resolve::Besieged(siege.limit));
                let (clock, phase) = (Timer::of(siege.limit), Thread::resting(0.0));
                self.siege = Some(Besieging { siege: siege.clone(), boss, clock, next_phase: 0, phase });
                thread.wait = Some(Wait::Boss(boss));
            }
            Cue::Terrain(_) if self.opening.contains(&self.last_cue) => {}
            Cue::Terrain(name) => stage.world.set_terrain(&level.terrains[name]),
            Cue::Title(text) => stage.show.announce(BannerKind::Title, text, level.tuning.show.title),
            Cue::Hint(text) => stage.show.announce(BannerKind::Hint, text, level.tuning.show.hint),
            setting => set_scene(stage, setting, 1.0),
        }
    }
}

/// Applies a cue if it is one whose effect lasts. `pace` multiplies the time that it takes to blend in.
pub fn set_scene(stage: &mut Stage, cue: &Cue, pace: f32) {
    let level = stage.level.clone();
    match cue {
        Cue::Water(name) => {
            stage.show.water = name.as_ref().map(|name| level.waters[name]);
            stage.world.set_water(stage.show.water.map(|water| water.height));
        }
        Cue::Look { name, over } => stage.show.change_look(&level.looks[name], over * pace),
        Cue::Scroll { speed, over } => stage.scroll_speed.aim(*speed, over * pace, mix),
        Cue::Camera(wanted) => stage.show.move_camera(wanted, wanted.over * pace, &level.tuning.show),
        Cue::Music(name) => stage.show.music = Some(name.to_string()),
        _ => {}
    }
}

fn boss_state(ecs: &hecs::World, wanted: Serial) -> Option<State> {
    ecs.query::<(&Serial, &Boss)>().iter().find(|(serial, _)| **serial == wanted).map(|(_, boss)| boss.state)
}
