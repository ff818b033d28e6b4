//! Compiles volleys, lasers and warnings.

use super::Compiler;
use super::values::{ANY, NOT_NEGATIVE, speeds};
use crate::orders::MAX_BULLET_LIFE;
use crate::pattern::code::{Action, Bullets, Laser, Op, Payload, Shape, Shot, Warn};
use crate::pattern::fields::{self, SHAPE_FIELDS, ShapeFields};
use crate::pattern::formula::{ADD, Expr, Variable};
use crate::pattern::run::{LASER_WIDTHS, MAX_RADIUS, RAY_LENGTHS};
use crate::pattern::script::Step;
use crate::pattern::units::TICK_RATE;
use crate::pattern::value::{Setting, Value};
use crate::source::{Name, Span, Spanned};

const MAX_VOLLEY_COUNT: f64 = 65_536.0;

impl Compiler<'_> {
    pub fn shot(&mut self, step: &Spanned<Step>) -> Option<Shot> {
        let span = step.span;
        let (shot, shape) = match &step.value {
            Step::Laser(laser) => return Some(self.laser(laser)),
            Step::Warn(warn) => return Some(self.warn(warn)),
            Step::Fire(shot) => {
                self.check_fields("Fire", shot, span);
                (shot, Shape::Line)
            }
            Step::Ring(shot) => {
                self.check_fields("Ring", shot, span);
                (shot, Shape::Ring)
            }
            Step::Line(shot) => {
                self.check_fields("Line", shot, span);
                (shot, Shape::Line)
            }
            Step::Fan(shot) => {
                self.check_fields("Fan", shot, span);
                (shot, Shape::Fan { spread: self.value_or("spread", &shot.spread, ANY, 0.0) })
            }
            Step::Wall(shot) => {
                self.check_fields("Wall", shot, span);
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
    pub fn spiral(&mut self, shot: &fields::Shot, span: Span) {
        self.check_fields("Spiral", shot, span);
        let spin = |compiler: &mut Self| {
            compiler.scoped(|compiler| compiler.spin(shot, span));
        };
        match self.optional("lasting", &shot.lasting, NOT_NEGATIVE) {
            Some(limit) => self.during(limit, span, spin),
            None => spin(self),
        }
    }

    fn spin(&mut self, shot: &fields::Shot, span: Span) {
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

    fn volley(&mut self, shot: &fields::Shot, shape: Shape, span: Span) -> Shot {
        let longest_life = f64::from(MAX_BULLET_LIFE) / TICK_RATE;
        let bullets = Bullets {
            shape,
            count: self.value_or("count", &shot.count, 0.0..=MAX_VOLLEY_COUNT, 1.0),
            speed: self.speed(&shot.speed),
            up_to: self.optional("up_to", &shot.up_to, speeds()),
            gap: self.value_or("gap", &shot.gap, 0.0..=MAX_VOLLEY_COUNT, 0.0),
            gap_at: self.value_or("gap_at", &shot.gap_at, 0.0..=1.0, 0.5),
            radius: self.value_or("radius", &shot.radius, -MAX_RADIUS..=MAX_RADIUS, 0.0),
            life: self.optional("life", &shot.life, 0.0..=longest_life),
            then: shot.then.as_ref().map(|script| self.out_of_line(span, |compiler| compiler.block(script))),
            of: shot.of.as_ref().and_then(|inner| {
                self.scoped(|compiler| Some((compiler.declare("k", span), compiler.shot(inner)?)))
            }),
        };
        self.aimed(Payload::Bullets(Box::new(bullets)), &shot.at, &shot.offset, &shot.heading, &shot.bullet)
    }

    fn laser(&mut self, laser: &fields::Laser) -> Shot {
        let beam = Laser {
            warning: self.value_or("warning", &laser.warning, NOT_NEGATIVE, self.seconds(1.0)),
            lasting: self.value_or("lasting", &laser.lasting, NOT_NEGATIVE, self.seconds(1.5)),
            width: self.value_or("width", &laser.width, LASER_WIDTHS, 0.8 / self.units.length()),
            length: self.ray_length(&laser.length),
            turn: self.value_or("turn", &laser.turn, -3600.0..=3600.0, 0.0),
        };
        self.aimed(Payload::Laser(Box::new(beam)), &laser.at, &laser.offset, &laser.heading, &laser.bullet)
    }

    fn warn(&mut self, warn: &fields::Warn) -> Shot {
        let chevrons = Warn {
            lasting: self.value_or("lasting", &warn.lasting, NOT_NEGATIVE, self.seconds(1.5)),
            length: self.ray_length(&warn.length),
        };
        self.aimed(Payload::Warn(Box::new(chevrons)), &warn.at, &warn.offset, &warn.heading, &warn.bullet)
    }

    /// Adds the fields that volleys, lasers and warnings all have.
    fn aimed(
        &mut self,
        payload: Payload,
        at: &Option<(Value, Value)>,
        offset: &Option<(Value, Value)>,
        heading: &Option<Setting<Value>>,
        bullet: &Option<Name>,
    ) -> Shot {
        Shot {
            at: self.point("at", at),
            offset: self.point("offset", offset),
            heading: self.heading(heading),
            style: bullet.as_ref().map(|name| self.style(name)),
            payload,
        }
    }

    /// The default reaches from corner to corner of the field.
    fn ray_length(&mut self, length: &Option<Value>) -> Expr {
        self.value_or("length", length, RAY_LENGTHS, 60.0 / self.units.length())
    }

    /// Converts seconds to the units of the pattern being compiled.
    fn seconds(&self, seconds: f64) -> f64 {
        seconds * TICK_RATE / self.units.time()
    }

    /// Reports the fields that a shape needs and lacks, and those that belong to other shapes.
    fn check_fields(&mut self, shape: &str, shot: &fields::Shot, span: Span) {
        let Some(ShapeFields { needed, optional, .. }) = SHAPE_FIELDS.iter().find(|it| it.step == shape)
        else {
            return;
        };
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
                Some(value) if !needed.contains(&field) && !optional.contains(&field) => {
                    self.problems.error(value.span, format!("`{shape}` has no `{field}`"));
                }
                _ => {}
            }
        }
    }
}
