//! Compiles volleys, lasers and warnings.

use super::Compiler;
use super::values::{ANY, NOT_NEGATIVE, speeds};
use crate::orders::MAX_BULLET_LIFE;
use crate::pattern::code::{Action, Bullets, Firing, Laser, Op, Payload, Shape, Warn};
use crate::pattern::fields::{self, SHAPE_FIELDS, ShapeFields};
use crate::pattern::formula::{ADD, Expr, Variable};
use crate::pattern::run::{LASER_WIDTHS, MAX_RADIUS, RAY_LENGTHS};
use crate::pattern::script::Step;
use crate::pattern::units::TICK_RATE;
use crate::pattern::value::{Setting, Value};
use crate::source::{Name, Span, Spanned};

const MAX_VOLLEY_COUNT: f64 = 65_536.0;

impl Compiler<'_> {
    pub fn firing(&mut self, step: &Spanned<Step>) -> Option<Firing> {
        let span = step.span;
        let (firing, shape) = match &step.value {
            Step::Laser(laser) => return Some(self.laser(laser)),
            Step::Warn(warn) => return Some(self.warn(warn)),
            Step::Fire(firing) => {
                self.check_fields("Fire", firing, span);
                (firing, Shape::Line)
            }
            Step::Ring(firing) => {
                self.check_fields("Ring", firing, span);
                (firing, Shape::Ring)
            }
            Step::Line(firing) => {
                self.check_fields("Line", firing, span);
                (firing, Shape::Line)
            }
            Step::Fan(firing) => {
                self.check_fields("Fan", firing, span);
                (firing, Shape::Fan { spread: self.value_or("spread", &firing.spread, ANY, 0.0) })
            }
            Step::Wall(firing) => {
                self.check_fields("Wall", firing, span);
                (firing, Shape::Wall { width: self.value_or("width", &firing.width, 0.0..=1000.0, 0.0) })
            }
            _ => {
                self.problems.error(span, "`of` takes a Fire, Ring, Fan, Line, Wall, Laser or Warn");
                return None;
            }
        };
        Some(self.volley(firing, shape, span))
    }

    /// A spiral is a loop of rings whose heading is kept in a slot of its own.
    pub fn spiral(&mut self, firing: &fields::Firing, span: Span) {
        self.check_fields("Spiral", firing, span);
        let spin = |compiler: &mut Self| {
            compiler.scoped(|compiler| compiler.spin(firing, span));
        };
        match self.optional("lasting", &firing.lasting, NOT_NEGATIVE) {
            Some(limit) => self.during(limit, span, spin),
            None => spin(self),
        }
    }

    fn spin(&mut self, firing: &fields::Firing, span: Span) {
        let sum = |a, b| Expr::Apply(ADD, [a, b].into());
        let heading = self.heading(&firing.heading).unwrap_or(Setting::Aim(Expr::Number(0.0)));
        let slot = self.declare("", span);
        let (first, heading) = match heading {
            // The aim is taken once, or the arms would wobble as the ship moves.
            Setting::Aim(by) => (sum(Expr::Variable(Variable::Aim), by), Setting::Absolute(Expr::Slot(slot))),
            other => (other.amount().clone(), other.with(Expr::Slot(slot))),
        };
        if let (Setting::Sequence(_), Some(written)) = (&heading, &firing.heading) {
            self.problems.error(written.amount().span, "a `Spiral` is a sequence already; set its `turn`");
        }
        self.emit(Op::Set(slot, first), span);
        self.repeat(None, span, |compiler| {
            let ring = Firing { heading: Some(heading), ..compiler.volley(firing, Shape::Ring, span) };
            compiler.act(Action::Shoot(ring), span);
            let turn = compiler.value_or("turn", &firing.turn, ANY, 0.0);
            compiler.emit(Op::Set(slot, sum(Expr::Slot(slot), turn)), span);
            let every = compiler.value_or("every", &firing.every, 0.001..=1000.0, compiler.seconds(0.1));
            compiler.emit(Op::Wait(every), span);
        });
    }

    fn volley(&mut self, firing: &fields::Firing, shape: Shape, span: Span) -> Firing {
        let longest_life = f64::from(MAX_BULLET_LIFE) / TICK_RATE;
        let bullets = Bullets {
            shape,
            count: self.value_or("count", &firing.count, 0.0..=MAX_VOLLEY_COUNT, 1.0),
            speed: self.speed(&firing.speed),
            up_to: self.optional("up_to", &firing.up_to, speeds()),
            gap: self.value_or("gap", &firing.gap, 0.0..=MAX_VOLLEY_COUNT, 0.0),
            gap_at: self.value_or("gap_at", &firing.gap_at, 0.0..=1.0, 0.5),
            radius: self.value_or("radius", &firing.radius, -MAX_RADIUS..=MAX_RADIUS, 0.0),
            life: self.optional("life", &firing.life, 0.0..=longest_life),
            then: firing
                .then
                .as_ref()
                .map(|script| self.out_of_line(span, |compiler| compiler.block(script))),
            of: firing.of.as_ref().and_then(|inner| {
                self.scoped(|compiler| Some((compiler.declare("k", span), compiler.firing(inner)?)))
            }),
        };
        self.aimed(
            Payload::Bullets(Box::new(bullets)),
            &firing.at,
            &firing.offset,
            &firing.heading,
            &firing.bullet,
        )
    }

    fn laser(&mut self, laser: &fields::Laser) -> Firing {
        let beam = Laser {
            warning: self.value_or("warning", &laser.warning, NOT_NEGATIVE, self.seconds(1.0)),
            lasting: self.value_or("lasting", &laser.lasting, NOT_NEGATIVE, self.seconds(1.5)),
            width: self.value_or("width", &laser.width, LASER_WIDTHS, 0.8 / self.units.length()),
            length: self.ray_length(&laser.length),
            turn: self.value_or("turn", &laser.turn, -3600.0..=3600.0, 0.0),
        };
        self.aimed(Payload::Laser(Box::new(beam)), &laser.at, &laser.offset, &laser.heading, &laser.bullet)
    }

    fn warn(&mut self, warn: &fields::Warn) -> Firing {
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
    ) -> Firing {
        Firing {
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
    fn check_fields(&mut self, shape: &str, firing: &fields::Firing, span: Span) {
        let Some(ShapeFields { needed, optional, .. }) = SHAPE_FIELDS.iter().find(|it| it.step == shape)
        else {
            return;
        };
        let fields = [
            ("count", &firing.count),
            ("up_to", &firing.up_to),
            ("spread", &firing.spread),
            ("width", &firing.width),
            ("gap", &firing.gap),
            ("gap_at", &firing.gap_at),
            ("turn", &firing.turn),
            ("every", &firing.every),
            ("lasting", &firing.lasting),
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
