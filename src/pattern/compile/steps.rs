//! Compiles control flow and changes of motion.

use super::Compiler;
use super::values::{ANY, NOT_NEGATIVE};
use crate::pattern::code::{Action, Branch, Change, Op};
use crate::pattern::fields;
use crate::pattern::formula::{Expr, Parser};
use crate::pattern::script::{Script, Step};
use crate::pattern::value::{Setting, Value};
use crate::source::{Name, Span, Spanned};

impl Compiler<'_> {
    pub fn block(&mut self, script: &Script) {
        self.scoped(|compiler| script.iter().for_each(|step| compiler.step(step)));
    }

    fn step(&mut self, step: &Spanned<Step>) {
        let span = step.span;
        match &step.value {
            Step::Fire(_)
            | Step::Ring(_)
            | Step::Fan(_)
            | Step::Line(_)
            | Step::Wall(_)
            | Step::Laser(_)
            | Step::Warn(_) => {
                if let Some(firing) = self.firing(step) {
                    self.act(Action::Shoot(firing), span);
                }
            }
            Step::Spiral(firing) => self.spiral(firing, span),
            Step::Style(name) => {
                let style = self.style(name);
                self.emit(Op::Style(style), span);
            }
            Step::StartFrom { heading, speed } => {
                let action = Action::StartFrom { heading: self.heading(heading), speed: self.speed(speed) };
                self.act(action, span);
            }
            Step::Wait(time) => self.wait("Wait", time),
            Step::NextTick => _ = self.emit(Op::NextTick, span),
            Step::Repeat(times, script) => {
                let times = self.value("Repeat", times, NOT_NEGATIVE);
                self.repeat(Some(times), span, |compiler| compiler.block(script));
            }
            Step::Forever(script) => self.repeat(None, span, |compiler| compiler.block(script)),
            Step::Every(time, script) => self.repeat(None, span, |compiler| {
                compiler.block(script);
                compiler.wait("Every", time);
            }),
            Step::During(time, script) => {
                let limit = self.value("During", time, NOT_NEGATIVE);
                self.during(limit, span, |compiler| compiler.block(script));
            }
            Step::Parallel(scripts) => {
                let branches = scripts.iter().map(|script| self.branch(script, span)).collect();
                self.act(Action::Fork { branches, limit: None }, span);
            }
            Step::Mirror(script) => {
                let branch = self.branch(script, span);
                let branches = vec![branch, Branch { flipped: true, ..branch }];
                self.act(Action::Fork { branches, limit: None }, span);
            }
            Step::Flip(script) => {
                self.emit(Op::Flip, span);
                self.block(script);
                self.emit(Op::Flip, span);
            }
            Step::If(condition, then, otherwise) => self.choose(condition, then, otherwise),
            Step::Let(name, value) => self.assign(name, value),
            Step::Run(call) => _ = self.call(call).map(|op| self.emit(op, span)),
            Step::Turn(change) => self.turn(change, span),
            Step::Speed(change) => self.change_speed(change, span),
            Step::Drift(drift) => {
                let what = Change::Drift([self.speed(&drift.x), self.speed(&drift.y)]);
                self.change(what, drift.over.as_ref(), span);
            }
            Step::Home { rate, over } => {
                let what = Change::Home(self.value("rate", rate, 0.0..=10_000.0));
                self.change(what, Some(over), span);
            }
            Step::MoveEnemy => self.act(Action::MoveEnemy, span),
            Step::Vanish => self.act(Action::Vanish, span),
        }
    }

    pub fn act(&mut self, action: Action, span: Span) {
        self.emit(Op::Act(Box::new(action)), span);
    }

    fn wait(&mut self, field: &str, time: &Value) {
        let op = Op::Wait(self.value(field, time, NOT_NEGATIVE));
        self.emit(op, time.span);
    }

    pub fn repeat(&mut self, times: Option<Expr>, span: Span, body: impl FnOnce(&mut Self)) {
        self.scoped(|compiler| {
            let slot = compiler.declare("i", span);
            compiler.declare("", span);
            let enter = |exit| Op::Repeat { slot, times, exit };
            compiler.skip(span, enter, |compiler| {
                let start = compiler.here();
                body(compiler);
                compiler.emit(Op::Next { slot, body: start }, span);
            });
        });
    }

    pub fn during(&mut self, limit: Expr, span: Span, body: impl FnOnce(&mut Self)) {
        let branches = vec![Branch { start: self.out_of_line(span, body), flipped: false }];
        self.act(Action::Fork { branches, limit: Some(limit) }, span);
    }

    fn branch(&mut self, script: &Script, span: Span) -> Branch {
        Branch { start: self.out_of_line(span, |compiler| compiler.block(script)), flipped: false }
    }

    fn choose(&mut self, condition: &Value, then: &Script, otherwise: &Script) {
        let span = condition.span;
        let condition = self.value("If", condition, ANY);
        let unless = |otherwise| Op::JumpUnless(condition, otherwise);
        let leave = self.skip(span, unless, |compiler| {
            compiler.block(then);
            compiler.emit(Op::Return, span)
        });
        self.block(otherwise);
        self.library.code[leave].op = Op::Jump(self.here());
    }

    fn assign(&mut self, name: &Name, value: &Value) {
        if !Parser::new(name, &[]).is_a_name() {
            self.problems.error(name.span, "a variable's name is a letter and then letters, digits or `_`");
        }
        let value = self.value("Let", value, ANY);
        let existing = self.scope.iter().rposition(|known| known == name.as_str());
        let slot = existing.unwrap_or_else(|| self.declare(name, name.span));
        self.emit(Op::Set(slot, value), name.span);
    }

    fn turn(&mut self, change: &fields::Change, span: Span) {
        let what = match (self.heading(&change.to), self.optional("by", &change.by, ANY)) {
            (Some(to), None) => Change::TurnTo(to),
            (None, Some(by)) => Change::TurnBy(by),
            _ => return self.problems.error(span, "`Turn` needs either `to` or `by`"),
        };
        self.change(what, change.over.as_ref(), span);
    }

    fn change_speed(&mut self, change: &fields::Change, span: Span) {
        match (self.speed(&change.to), self.speed(&change.by.clone().map(Setting::Relative))) {
            (Some(to), None) | (None, Some(to)) => self.change(Change::Speed(to), change.over.as_ref(), span),
            _ => self.problems.error(span, "`Speed` needs either `to` or `by`"),
        }
    }

    fn change(&mut self, what: Change, over: Option<&Value>, span: Span) {
        let over = over.map_or(Expr::Number(0.0), |over| self.value("over", over, NOT_NEGATIVE));
        self.act(Action::Change { what, over }, span);
    }
}
