//! Steps a thread through its instructions, and evaluates their formulas.

use glam::DVec2;

use super::body::heading_of;
use super::thread::{Frame, Thread};
use super::{Context, Fault};
use crate::pattern::Units;
use crate::pattern::code::{Action, Op};
use crate::pattern::formula::{Expr, Variable};
use crate::source::Span;

/// The deepest that patterns may run inside one another. A `Run` that ends its pattern does not count.
const MAX_CALLS: usize = 1024;

/// A thread while it runs in one tick, with everything that evaluating a formula needs.
pub struct Execution<'a, 'c> {
    pub thread: &'a mut Thread,
    pub context: &'a mut Context<'c>,
    /// The age of the emitter or bullet, in ticks.
    pub now: u32,
    /// Where the emitter or bullet is. This is unknown while a bullet's script is being planned.
    pub position: Option<DVec2>,
    /// The place of the current instruction, for faults.
    pub span: Span,
    /// The units of the current instruction.
    pub units: Units,
}

impl<'a, 'c> Execution<'a, 'c> {
    pub fn new(
        thread: &'a mut Thread,
        context: &'a mut Context<'c>,
        now: u32,
        position: Option<DVec2>,
    ) -> Self {
        Self { thread, context, now, position, span: Span::default(), units: Units::Field }
    }

    /// Runs up to the next action and gives it, or nothing if the thread waits or ends first.
    pub fn next_action(&mut self) -> Result<Option<&'c Action>, Fault> {
        while let Some(frame) = self.thread.frame.filter(|_| self.thread.clock <= self.now) {
            let instruction = &self.context.library.code[frame.next];
            (self.span, self.units) = (instruction.span, instruction.units);
            self.spend(1)?;
            if matches!(instruction.op, Op::NextTick) && self.thread.busy_at == Some(self.now) {
                break;
            }
            self.thread.jump(frame.next + 1);
            if let Op::Act(action) = &instruction.op {
                self.thread.busy_at = Some(self.now);
                return Ok(Some(action));
            }
            self.control(&instruction.op, Frame { next: frame.next + 1, ..frame })?;
        }
        Ok(None)
    }

    fn control(&mut self, op: &Op, frame: Frame) -> Result<(), Fault> {
        match op {
            Op::Set(slot, value) => *self.thread.slot(*slot) = self.number(value)?,
            Op::Jump(to) => self.thread.jump(*to),
            Op::JumpUnless(condition, to) => {
                if self.number(condition)? == 0.0 {
                    self.thread.jump(*to);
                }
            }
            Op::Repeat { slot, times, exit } => {
                let times = self.optional(times)?.map_or(f64::INFINITY, |it| self.units.repeats(it).into());
                self.thread.set(*slot, 0.0);
                self.thread.set(slot + 1, times);
                if times == 0.0 {
                    self.thread.jump(*exit);
                }
            }
            Op::Next { slot, body } => {
                *self.thread.slot(*slot) += 1.0;
                if self.thread.variables()[*slot] < self.thread.variables()[slot + 1] {
                    self.thread.jump(*body);
                }
            }
            Op::Call { routine, arguments } => self.call(*routine, arguments, frame)?,
            Op::Return => {
                self.thread.slots.truncate(frame.first_slot);
                self.thread.frame = self.thread.callers.pop();
            }
            Op::Wait(time) => {
                self.thread.clock = self.ticks(time)?.saturating_add(self.thread.clock);
                self.thread.busy_at = Some(self.now);
            }
            Op::Flip => self.thread.side = -self.thread.side,
            Op::Style(style) => self.thread.frame = Some(Frame { style: *style, ..frame }),
            Op::NextTick | Op::Act(_) => {}
        }
        Ok(())
    }

    fn call(&mut self, routine: usize, arguments: &[Expr], caller: Frame) -> Result<(), Fault> {
        let library = self.context.library;
        let routine = &library.routines[routine];
        let mut first_slot = self.thread.slots.len();
        for argument in arguments {
            let value = self.number(argument)?;
            self.thread.slots.push(value);
        }
        if matches!(library.code[caller.next].op, Op::Return) {
            self.thread.slots.drain(caller.first_slot..first_slot);
            first_slot = caller.first_slot;
        } else if self.thread.callers.len() < MAX_CALLS {
            self.thread.callers.push(caller);
        } else {
            return Err(self.fault(format!("patterns run inside each other more than {MAX_CALLS} deep")));
        }
        self.thread.slots.resize(first_slot + routine.slots, 0.0);
        self.thread.frame = Some(Frame { next: routine.start, first_slot, ..caller });
        Ok(())
    }

    pub fn number(&mut self, expr: &Expr) -> Result<f64, Fault> {
        let (side, units, position, now) = (self.thread.side, self.units, self.position, self.now);
        let Context { rank, aim, random, output, .. } = self.context;
        let value =
            expr.evaluate(self.thread.variables(), &mut output.work, &mut |variable| match variable {
                Variable::Rank => Some(*rank),
                Variable::Rand => Some(random.next()),
                Variable::Time => Some(f64::from(now) / units.time()),
                Variable::Aim => Some(side * heading_of(*aim - position?)),
                Variable::Distance => Some(aim.distance(position?) / units.length()),
                Variable::X => Some(side * position?.x / units.axes().x),
                Variable::Y => Some(position?.y / units.axes().y),
            });
        // Anything this small stays finite, even as a 32-bit float, through all that is done with it.
        value
            .filter(|value| value.abs() < 1e15)
            .ok_or_else(|| self.fault("a formula here has no usable value; is it divided by zero?".into()))
    }

    pub fn optional(&mut self, expr: &Option<Expr>) -> Result<Option<f64>, Fault> {
        expr.as_ref().map(|expr| self.number(expr)).transpose()
    }

    pub fn ticks(&mut self, time: &Expr) -> Result<u32, Fault> {
        Ok(self.units.ticks(self.number(time)?))
    }

    /// What a point or a velocity, as written, is multiplied by to lie on the field.
    pub fn axes(&self) -> DVec2 {
        self.units.axes() * DVec2::new(self.thread.side, 1.0)
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Fault> {
        self.context.output.work += work;
        if self.context.output.work > self.context.limits.work {
            return Err(
                self.fault("too much work in one tick; does it loop or recurse without a `Wait`?".into())
            );
        }
        Ok(())
    }

    pub fn fault(&self, cause: String) -> Fault {
        Fault { span: self.span, message: format!("this pattern was stopped: {cause}") }
    }
}
