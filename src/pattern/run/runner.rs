//! Runs one script on one body, which may be an emitter or a CPU bullet.

use super::body::Body;
use super::execution::Execution;
use super::fire::Shooter;
use super::ray::Ray;
use super::thread::Thread;
use super::{Context, Fault};
use crate::pattern::code::{Action, Branch};

/// The deepest that `Parallel`, `Mirror` and `During` may be nested. Each level takes some of the native stack.
const MAX_FORKS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Runner {
    pub actor: Actor,
    script: Task,
}

/// What a script acts on.
#[derive(Clone, Debug, Default)]
pub struct Actor {
    pub body: Body,
    /// The ticks that it has run for.
    pub age: u32,
    pub vanished: bool,
    /// Whether its script has run `MoveEnemy`.
    pub moves_enemy: bool,
    rays: Vec<Ray>,
}

/// A thread, and the branches that it is waiting for.
#[derive(Clone, Debug, Default)]
struct Task {
    thread: Thread,
    branches: Vec<Task>,
    /// The tick at which the branches are cut off.
    deadline: u32,
    /// Its index among its parent's branches.
    index: usize,
}

impl Runner {
    pub fn new(body: Body, thread: Thread) -> Self {
        Self { actor: Actor { body, ..Actor::default() }, script: Task { thread, ..Task::default() } }
    }

    pub fn step(&mut self, context: &mut Context) -> Result<(), Fault> {
        let actor = &mut self.actor;
        self.script.run(actor, context, 0)?;
        actor.body.steer(actor.age, usize::MAX, context.aim);
        actor.body.position += actor.body.velocity();
        actor.age = actor.age.saturating_add(1);
        actor.rays.retain(|ray| !ray.has_ended());
        let room = context.limits.rays.saturating_sub(context.output.rays());
        actor.rays.truncate(room);
        actor.rays.iter_mut().for_each(|ray| ray.step(actor.body.position, context.output));
        Ok(())
    }

    /// Whether all that is left is to fly straight on.
    pub fn is_idle(&self) -> bool {
        self.script.thread.has_ended()
            && self.actor.body.is_steady()
            && self.actor.rays.iter().all(Ray::has_ended)
    }
}

impl Task {
    fn run(&mut self, actor: &mut Actor, context: &mut Context, depth: usize) -> Result<(), Fault> {
        context.output.work += self.thread.tick_cost();
        actor.body.steer(actor.age, self.index, context.aim);
        while self.join(actor, context, depth)? {
            let mut execution =
                Execution::new(&mut self.thread, context, actor.age, Some(actor.body.position));
            match execution.next_action()? {
                None => break,
                Some(Action::Fork { .. }) if depth == MAX_FORKS => {
                    return Err(
                        execution.fault(format!("parallel steps are nested more than {MAX_FORKS} deep"))
                    );
                }
                Some(Action::Fork { branches, limit }) => {
                    let limit = limit.as_ref().map_or(Ok(u32::MAX), |limit| execution.ticks(limit))?;
                    execution.spend(branches.len() * execution.thread.tick_cost())?;
                    self.deadline = actor.age.saturating_add(limit);
                    self.fork(branches);
                }
                Some(action) => actor.perform(action, &mut execution, self.index)?,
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

    /// Runs the branches, and says whether they are over. `Sequence` then carries on from the first one.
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
    fn perform(&mut self, action: &Action, execution: &mut Execution, branch: usize) -> Result<(), Fault> {
        let body = &mut self.body;
        match action {
            Action::Shoot(firing) => Shooter { execution, body, rays: &mut self.rays }.shoot(firing, None)?,
            Action::StartFrom { heading, speed } => {
                if let Some(heading) = heading {
                    let heading = execution.heading(heading, body.position, body.heading.value)?;
                    execution.thread.last_heading = Some(execution.thread.side * heading);
                }
                if let Some(speed) = speed {
                    execution.thread.last_speed = Some(execution.speed(speed, body.speed.value)?);
                }
            }
            Action::Change { what, over } => {
                let timing = execution.timing(over, branch)?;
                execution.goal(what, timing.over, body)?.start(body, timing, execution.context.aim);
            }
            Action::MoveEnemy => self.moves_enemy = true,
            Action::Vanish => self.vanished = true,
            Action::Fork { .. } => {}
        }
        Ok(())
    }
}
