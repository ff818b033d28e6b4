//! A body with its script, which is what emitters and carriers both are.

use super::body::Body;
use super::fire::Gun;
use super::laser::Beam;
use super::thread::{Moment, Thread};
use super::{Context, Fault};
use crate::pattern::code::{Action, Branch};

/// `Parallel`, `Mirror` and `During` inside one another, each of which takes some of the real stack.
const MOST_FORKS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Runner {
    pub actor: Actor,
    script: Strand,
}

/// What a script acts on.
#[derive(Clone, Debug, Default)]
pub struct Actor {
    pub body: Body,
    pub age: u32,
    pub vanished: bool,
    beams: Vec<Beam>,
}

/// A thread, and the branches that it is waiting for.
#[derive(Clone, Debug, Default)]
struct Strand {
    thread: Thread,
    branches: Vec<Strand>,
    /// The tick at which the branches are cut off.
    deadline: u32,
    /// Its place among its own parent's branches.
    index: usize,
}

impl Runner {
    pub fn new(body: Body, thread: Thread) -> Self {
        Self { actor: Actor { body, ..Actor::default() }, script: Strand { thread, ..Strand::default() } }
    }

    pub fn step(&mut self, context: &mut Context) -> Result<(), Fault> {
        let actor = &mut self.actor;
        self.script.run(actor, context, 0)?;
        actor.body.steer(actor.age, usize::MAX, context.aim);
        actor.body.position += actor.body.velocity();
        actor.age = actor.age.saturating_add(1);
        actor.beams.retain(|beam| !beam.is_spent());
        let room = context.limits.lasers.saturating_sub(context.output.lasers.len());
        actor.beams.truncate(room);
        context.output.lasers.extend(actor.beams.iter_mut().map(|beam| beam.step(actor.body.position)));
        Ok(())
    }

    /// Whether all that is left is to fly straight on.
    pub fn is_idle(&self) -> bool {
        self.script.thread.has_ended()
            && self.actor.body.is_steady()
            && self.actor.beams.iter().all(Beam::is_spent)
    }
}

impl Strand {
    fn run(&mut self, actor: &mut Actor, context: &mut Context, depth: usize) -> Result<(), Fault> {
        context.output.work += self.thread.upkeep();
        actor.body.steer(actor.age, self.index, context.aim);
        while self.join(actor, context, depth)? {
            let mut moment = Moment::new(&mut self.thread, context, actor.age, Some(actor.body.position));
            match moment.next_action()? {
                None => break,
                Some(Action::Fork { .. }) if depth == MOST_FORKS => {
                    return Err(
                        moment.fault(format!("parallel steps are nested more than {MOST_FORKS} deep"))
                    );
                }
                Some(Action::Fork { branches, limit }) => {
                    let limit = limit.as_ref().map_or(Ok(u32::MAX), |limit| moment.ticks(limit))?;
                    moment.spend(branches.len() * moment.thread.upkeep())?;
                    self.deadline = actor.age.saturating_add(limit);
                    self.fork(branches);
                }
                Some(action) => actor.perform(action, &mut moment, self.index)?,
            }
        }
        Ok(())
    }

    fn fork(&mut self, branches: &[Branch]) {
        let parent = &self.thread;
        self.branches.extend(branches.iter().enumerate().map(|(index, branch)| {
            let mut thread = parent.spawn(branch.start);
            thread.clock = parent.clock;
            (thread.last_heading, thread.last_speed) = (parent.last_heading, parent.last_speed);
            if branch.flipped {
                thread.side = -thread.side;
            }
            Self { thread, index, ..Self::default() }
        }));
    }

    /// Runs the branches, and says whether they are over. The first one's sequence then carries on.
    fn join(&mut self, actor: &mut Actor, context: &mut Context, depth: usize) -> Result<bool, Fault> {
        if actor.age < self.deadline {
            self.branches.iter_mut().try_for_each(|branch| branch.run(actor, context, depth + 1))?;
            if !self.branches.iter().all(|branch| branch.thread.has_ended()) {
                return Ok(false);
            }
        }
        if let Some(Self { thread: first, .. }) = self.branches.drain(..).next() {
            (self.thread.last_heading, self.thread.last_speed) = (first.last_heading, first.last_speed);
            self.thread.clock = actor.age;
        }
        Ok(true)
    }
}

impl Actor {
    fn perform(&mut self, action: &Action, moment: &mut Moment, branch: usize) -> Result<(), Fault> {
        let body = &mut self.body;
        match action {
            Action::Shoot(shot) => Gun { moment, body, beams: &mut self.beams }.shoot(shot, None)?,
            Action::StartFrom { heading, speed } => {
                if let Some(heading) = heading {
                    let heading = moment.heading(heading, body.position, body.heading.value)?;
                    moment.thread.last_heading = Some(moment.thread.side * heading);
                }
                if let Some(speed) = speed {
                    moment.thread.last_speed = Some(moment.speed(speed, body.speed.value)?);
                }
            }
            Action::Change { what, over } => {
                let timing = moment.timing(over, branch)?;
                moment.goal(what, timing.over, body)?.start(body, timing, moment.context.aim);
            }
            Action::Vanish => self.vanished = true,
            Action::Fork { .. } => {}
        }
        Ok(())
    }
}
