//! Lays out a shot's bullets, and sends each to the pool or makes it a carrier.

use glam::DVec2;

use super::body::{Body, direction, heading_of};
use super::laser::Beam;
use super::plan::{Plan, Planner, TOP_SPEED};
use super::swarm::Scripted;
use super::thread::Moment;
use super::{Fault, MOST_RADIUS};
use crate::orders::{MAX_BULLET_LIFE, StyleId, Volley};
use crate::pattern::code::{Address, Bullets, Load, Shape, Shot};
use crate::pattern::formula::Expr;
use crate::pattern::units::TICK_RATE;

/// One bullet about to be fired. In a nest of shapes, also what an inner shape inherits.
#[derive(Clone, Copy)]
pub struct Launch {
    pub origin: DVec2,
    /// Whether `origin` was given as a place on the field, rather than from whoever fires.
    pub fixed: bool,
    pub heading: f64,
    pub speed: f64,
    pub style: StyleId,
    life: u16,
    script: Option<Address>,
}

/// Bullets that differ by equal steps.
#[derive(Clone, Copy)]
struct Row {
    first: Launch,
    count: u32,
    origin_step: DVec2,
    heading_step: f64,
    speed_step: f64,
    radius: f64,
}

impl Row {
    fn skip(self, skipped: u32) -> Self {
        let (first, steps) = (self.first, f64::from(skipped));
        let first = Launch {
            origin: first.origin + self.origin_step * steps,
            heading: first.heading + self.heading_step * steps,
            speed: first.speed + self.speed_step * steps,
            ..first
        };
        Self { first, count: self.count - skipped, ..self }
    }

    fn member(self, index: u32) -> Launch {
        let launch = self.skip(index).first;
        Launch { origin: launch.origin + direction(launch.heading) * self.radius, ..launch }
    }

    fn volley(self, plan: Plan) -> Volley {
        Volley {
            count: self.count,
            origin: self.first.origin.as_vec2(),
            origin_step: self.origin_step.as_vec2(),
            radius: self.radius as f32,
            heading: self.first.heading.rem_euclid(360.0) as f32,
            heading_step: self.heading_step as f32,
            speed: (self.first.speed * TICK_RATE) as f32,
            speed_step: (self.speed_step * TICK_RATE) as f32,
            style: self.first.style,
            life: plan.life,
            motion: plan.motion,
        }
    }
}

/// A script in the act of firing.
pub struct Gun<'m, 'a, 'c> {
    pub moment: &'m mut Moment<'a, 'c>,
    pub body: &'m Body,
    pub beams: &'m mut Vec<Beam>,
}

impl Gun<'_, '_, '_> {
    pub fn shoot(&mut self, shot: &Shot, outer: Option<Launch>) -> Result<(), Fault> {
        self.moment.spend(4)?;
        let mut launch = self.aim(shot, outer)?;
        let bullets = match &shot.load {
            Load::Bullets(bullets) => bullets,
            Load::Laser(laser) => {
                self.beams.push(Beam::new(laser, &launch, self.body, self.moment)?);
                return self.moment.check_lasers(self.beams.len());
            }
        };
        if let Some(speed) = &bullets.speed {
            launch.speed =
                self.moment.speed(speed, outer.map_or(self.body.speed.value, |outer| outer.speed))?;
        }
        if outer.is_none() {
            self.moment.thread.last_speed = Some(launch.speed);
        }
        if let Some(life) = &bullets.life {
            launch.life = self.moment.ticks(life)?.clamp(1, MAX_BULLET_LIFE.into()) as u16;
        }
        launch.script = bullets.then.or(launch.script);
        self.fire_shape(bullets, launch)
    }

    fn aim(&mut self, shot: &Shot, outer: Option<Launch>) -> Result<Launch, Fault> {
        let mut launch = outer.unwrap_or(Launch {
            origin: self.body.position,
            fixed: false,
            heading: self.body.heading.value,
            speed: self.moment.units.default_speed(),
            style: self.moment.thread.style(),
            life: self.moment.units.default_life(),
            script: None,
        });
        launch.style = shot.style.unwrap_or(launch.style);
        if let Some(at) = &shot.at {
            (launch.origin, launch.fixed) = (self.point(at)?, true);
        }
        if let Some(offset) = &shot.offset {
            launch.origin += self.point(offset)?;
        }
        launch.heading = match (&shot.heading, outer) {
            (Some(heading), _) => self.moment.heading(heading, launch.origin, launch.heading)?,
            (None, Some(outer)) => outer.heading,
            (None, None) => heading_of(self.moment.context.aim - launch.origin),
        };
        if outer.is_none() {
            self.moment.thread.last_heading = Some(self.moment.thread.side * launch.heading);
        }
        Ok(launch)
    }

    fn point(&mut self, [x, y]: &[Expr; 2]) -> Result<DVec2, Fault> {
        Ok(DVec2::new(self.moment.number(x)?, self.moment.number(y)?) * self.moment.axes())
    }

    fn fire_shape(&mut self, bullets: &Bullets, centre: Launch) -> Result<(), Fault> {
        let mut row = self.lay_out(bullets, centre)?;
        let gap = self.moment.units.count(self.moment.number(&bullets.gap)?).min(row.count);
        let before_gap = if gap == 0 {
            0
        } else if matches!(bullets.shape, Shape::Ring) {
            // Turned so that its heading passes through the middle of the gap.
            row.first.heading -= row.heading_step * f64::from(gap - 1) / 2.0;
            0
        } else {
            (self.moment.number(&bullets.gap_at)?.clamp(0.0, 1.0) * f64::from(row.count - gap)).round() as u32
        };
        let Some((slot, inner)) = &bullets.of else {
            return self.fire_rows(&[Row { count: before_gap, ..row }, row.skip(before_gap + gap)]);
        };
        (0..before_gap).chain(before_gap + gap..row.count).try_for_each(|index| {
            self.moment.thread.set(*slot, index.into());
            self.shoot(inner, Some(row.member(index)))
        })
    }

    /// Fans and walls run from left to right when fired down the screen, and rings clockwise.
    fn lay_out(&mut self, bullets: &Bullets, mut first: Launch) -> Result<Row, Fault> {
        let (units, side) = (self.moment.units, self.moment.thread.side);
        let count = units.count(self.moment.number(&bullets.count)?);
        // The shares of the whole extent from the middle to the first member, and from each to the next.
        let (half, step) = if count > 1 { (0.5, 1.0 / f64::from(count - 1)) } else { (0.0, 0.0) };
        let (mut origin_step, mut heading_step) = (DVec2::ZERO, 0.0);
        match &bullets.shape {
            Shape::Line => {}
            Shape::Ring => heading_step = side * 360.0 / f64::from(count.max(1)),
            Shape::Fan { spread } => {
                let spread = side * self.moment.number(spread)?;
                first.heading += spread * half;
                heading_step = -spread * step;
            }
            Shape::Wall { width } => {
                let across =
                    direction(first.heading).perp() * side * self.moment.number(width)? * units.length();
                first.origin -= across * half;
                origin_step = across * step;
            }
        }
        let last_speed =
            self.moment.optional(&bullets.up_to)?.map_or(first.speed, |speed| units.speed(speed));
        let radius = (self.moment.number(&bullets.radius)? * units.length()).clamp(-MOST_RADIUS, MOST_RADIUS);
        Ok(Row {
            first,
            count,
            origin_step,
            heading_step,
            speed_step: (last_speed - first.speed) * step,
            radius,
        })
    }

    fn fire_rows(&mut self, rows: &[Row]) -> Result<(), Fault> {
        for row in rows.iter().filter(|row| row.count > 0) {
            self.moment.context.output.bullets += u64::from(row.count);
            let limits = self.moment.context.limits;
            self.moment.check(
                self.moment.context.output.bullets,
                limits.bullets,
                "bullets fired in one tick",
            )?;
            match self.plan(*row) {
                Some(plan) => self.moment.context.output.volleys.push(row.volley(plan)),
                None => self.fire_carriers(*row)?,
            }
            self.moment.check(
                self.moment.context.output.volleys.len(),
                limits.volleys,
                "volleys in one tick",
            )?;
        }
        Ok(())
    }

    fn plan(&mut self, row: Row) -> Option<Plan> {
        let Launch { heading, speed, life, script, .. } = row.first;
        if speed.abs().max(row.skip(row.count - 1).first.speed.abs()) > TOP_SPEED {
            return None;
        }
        let Some(script) = script else { return Some(Plan { motion: None, life }) };
        let heading_known = row.count == 1 || row.heading_step == 0.0;
        let planner = Planner { body: Body::new(DVec2::ZERO, heading, speed), heading_known, life };
        planner.plan(self.moment.thread.spawn(script), self.moment.context)
    }

    fn fire_carriers(&mut self, row: Row) -> Result<(), Fault> {
        let context = &self.moment.context;
        let alive = context.live_carriers + context.output.carriers.len() + row.count as usize;
        self.moment.check(alive, context.limits.carriers, "bullets with scripts of their own at once")?;
        for launch in (0..row.count).map(|index| row.member(index)) {
            let thread = launch.script.map(|script| self.moment.thread.spawn(script)).unwrap_or_default();
            let body = Body::new(launch.origin, launch.heading, launch.speed);
            self.moment.context.output.carriers.push(Scripted::new(body, thread, launch.style, launch.life));
        }
        Ok(())
    }
}

impl Moment<'_, '_> {
    fn check<T: PartialOrd + std::fmt::Display>(&self, amount: T, limit: T, what: &str) -> Result<(), Fault> {
        if amount > limit { Err(self.fault(format!("more than {limit} {what}"))) } else { Ok(()) }
    }

    /// `own` counts the lasers of the script that is running, which are not in the output yet.
    fn check_lasers(&self, own: usize) -> Result<(), Fault> {
        self.check(self.context.output.lasers.len() + own, self.context.limits.lasers, "lasers at once")
    }
}
