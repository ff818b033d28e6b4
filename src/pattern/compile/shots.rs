//! Volleys, lasers and warnings.

use super::Compiler;
use super::values::{ANY, NOT_NEGATIVE, speeds};
use crate::orders::MAX_BULLET_LIFE;
use crate::pattern::code::{Action, Bullets, Laser, Load, Op, Shape, Shot};
use crate::pattern::formula::{ADD, Expr, Variable};
use crate::pattern::run::{LASER_LENGTHS, LASER_WIDTHS, LaserPhase, MOST_RADIUS};
use crate::pattern::script::{self, Amount, Setting, Step};
use crate::pattern::units::TICK_RATE;
use crate::source::{Span, Spanned};

const MOST_IN_A_VOLLEY: f64 = 65_536.0;

impl Compiler<'_> {
    pub fn shot(&mut self, step: &Spanned<Step>) -> Option<Shot> {
        let span = step.span;
        let (shot, shape) = match &step.value {
            Step::Laser(laser) => return Some(self.laser(laser, LaserPhase::Warning)),
            Step::Warn(warn) => return Some(self.warn(warn, span)),
            Step::Fire(shot) => {
                self.check_fields("Fire", shot, span, &[], &[]);
                (shot, Shape::Line)
            }
            Step::Ring(shot) => {
                self.check_fields("Ring", shot, span, &["count"], &["gap", "up_to"]);
                (shot, Shape::Ring)
            }
            Step::Line(shot) => {
                self.check_fields("Line", shot, span, &["count", "up_to"], &["gap", "gap_at"]);
                (shot, Shape::Line)
            }
            Step::Fan(shot) => {
                self.check_fields("Fan", shot, span, &["count", "spread"], &["gap", "gap_at", "up_to"]);
                (shot, Shape::Fan { spread: self.value_or("spread", &shot.spread, ANY, 0.0) })
            }
            Step::Wall(shot) => {
                self.check_fields("Wall", shot, span, &["count", "width"], &["gap", "gap_at", "up_to"]);
                (shot, Shape::Wall { width: self.value_or("width", &shot.width, 0.0..=1000.0, 0.0) })
            }
            _ => {
                self.problems.error(span, "`of` takes a Fire, Ring, Fan, Line, Wall, Laser or Warn");
                return None;
            }
        };
        Some(self.volley(shot, shape, span))
    }

    /// A spiral is a loop of rings whose heading is kept in a slot of its own.
    pub fn spiral(&mut self, shot: &script::Shot, span: Span) {
        self.check_fields("Spiral", shot, span, &["turn"], &["count", "every", "lasting", "gap", "up_to"]);
        let spin = |compiler: &mut Self| {
            compiler.scoped(|compiler| compiler.spin(shot, span));
        };
        match self.optional("lasting", &shot.lasting, NOT_NEGATIVE) {
            Some(limit) => self.during(limit, span, spin),
            None => spin(self),
        }
    }

    fn spin(&mut self, shot: &script::Shot, span: Span) {
        let sum = |a, b| Expr::Apply(ADD, [a, b].into());
        let heading = self.heading(&shot.heading).unwrap_or(Setting::Aim(Expr::Number(0.0)));
        let slot = self.declare("", span);
        let (first, heading) = match heading {
            // The aim is taken once, or the arms would wobble as the ship moves.
            Setting::Aim(by) => (sum(Expr::Variable(Variable::Aim), by), Setting::Absolute(Expr::Slot(slot))),
            other => (other.amount().clone(), other.with(Expr::Slot(slot))),
        };
        if let (Setting::Sequence(_), Some(written)) = (&heading, &shot.heading) {
            self.problems.error(written.amount().span, "a `Spiral` is a sequence already; set its `turn`");
        }
        self.emit(Op::Set(slot, first), span);
        self.repeat(None, span, |compiler| {
            let ring = Shot { heading: Some(heading), ..compiler.volley(shot, Shape::Ring, span) };
            compiler.act(Action::Shoot(ring), span);
            let turn = compiler.value_or("turn", &shot.turn, ANY, 0.0);
            compiler.emit(Op::Set(slot, sum(Expr::Slot(slot), turn)), span);
            let every = compiler.value_or("every", &shot.every, 0.001..=1000.0, compiler.seconds(0.1));
            compiler.emit(Op::Wait(every), span);
        });
    }

    fn volley(&mut self, shot: &script::Shot, shape: Shape, span: Span) -> Shot {
        let longest_life = f64::from(MAX_BULLET_LIFE) / TICK_RATE;
        let bullets = Bullets {
            shape,
            count: self.value_or("count", &shot.count, 0.0..=MOST_IN_A_VOLLEY, 1.0),
            speed: self.speed(&shot.speed),
            up_to: self.optional("up_to", &shot.up_to, speeds()),
            gap: self.value_or("gap", &shot.gap, 0.0..=MOST_IN_A_VOLLEY, 0.0),
            gap_at: self.value_or("gap_at", &shot.gap_at, 0.0..=1.0, 0.5),
            radius: self.value_or("radius", &shot.radius, -MOST_RADIUS..=MOST_RADIUS, 0.0),
            life: self.optional("life", &shot.life, 0.0..=longest_life),
            then: shot.then.as_ref().map(|script| self.aside(span, |compiler| compiler.block(script))),
            of: shot.of.as_ref().and_then(|inner| {
                self.scoped(|compiler| Some((compiler.declare("k", span), compiler.shot(inner)?)))
            }),
        };
        Shot {
            at: self.point("at", &shot.at),
            offset: self.point("offset", &shot.offset),
            heading: self.heading(&shot.heading),
            style: shot.bullet.as_ref().map(|name| self.style(name)),
            load: Load::Bullets(Box::new(bullets)),
        }
    }

    /// A laser that never fires.
    fn warn(&mut self, warn: &script::Warn, span: Span) -> Shot {
        let script::Warn { heading, at, offset, bullet, lasting, length } = warn.clone();
        let never = Some(Spanned { value: Amount::Number(0.0), span });
        let laser =
            script::Laser { heading, at, offset, bullet, length, lasting: never, ..Default::default() };
        let mut shot = self.laser(&laser, LaserPhase::Forecast);
        if let Load::Laser(beam) = &mut shot.load {
            beam.warning = self.value_or("lasting", &lasting, NOT_NEGATIVE, self.seconds(1.5));
        }
        shot
    }

    fn laser(&mut self, laser: &script::Laser, opening: LaserPhase) -> Shot {
        let length = self.units.length();
        let beam = Laser {
            opening,
            warning: self.value_or("warning", &laser.warning, NOT_NEGATIVE, self.seconds(1.0)),
            lasting: self.value_or("lasting", &laser.lasting, NOT_NEGATIVE, self.seconds(1.5)),
            width: self.value_or("width", &laser.width, LASER_WIDTHS, 0.8 / length),
            length: self.value_or("length", &laser.length, LASER_LENGTHS, 60.0 / length),
            turn: self.value_or("turn", &laser.turn, -3600.0..=3600.0, 0.0),
        };
        Shot {
            at: self.point("at", &laser.at),
            offset: self.point("offset", &laser.offset),
            heading: self.heading(&laser.heading),
            style: laser.bullet.as_ref().map(|name| self.style(name)),
            load: Load::Laser(Box::new(beam)),
        }
    }

    /// In the units of the pattern being compiled.
    fn seconds(&self, seconds: f64) -> f64 {
        seconds * TICK_RATE / self.units.time()
    }

    /// Of the fields that only some shapes have, `shape` must be given those `needed`, and may be those `taken`.
    fn check_fields(
        &mut self,
        shape: &str,
        shot: &script::Shot,
        span: Span,
        needed: &[&str],
        taken: &[&str],
    ) {
        let fields = [
            ("count", &shot.count),
            ("up_to", &shot.up_to),
            ("spread", &shot.spread),
            ("width", &shot.width),
            ("gap", &shot.gap),
            ("gap_at", &shot.gap_at),
            ("turn", &shot.turn),
            ("every", &shot.every),
            ("lasting", &shot.lasting),
        ];
        for (field, value) in fields {
            match value {
                None if needed.contains(&field) => {
                    self.problems.error(span, format!("`{shape}` needs `{field}`"))
                }
                Some(value) if !needed.contains(&field) && !taken.contains(&field) => {
                    self.problems.error(value.span, format!("`{shape}` has no `{field}`"));
                }
                _ => {}
            }
        }
    }
}
