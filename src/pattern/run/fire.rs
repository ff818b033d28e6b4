//! Lays out a firing's bullets, and sends each to the pool or makes it a CPU bullet.

use glam::DVec2;

use super::body::{Body, direction, heading_of};
use super::execution::Execution;
use super::interpreter::CpuBulletState;
use super::plan::{MAX_SPEED, Plan, Planner};
use super::ray::Ray;
use super::{Fault, MAX_RADIUS};
use crate::orders::{MAX_BULLET_LIFE, StyleId, Volley};
use crate::pattern::code::{Address, Bullets, Firing, Payload, Shape};
use crate::pattern::formula::Expr;
use crate::pattern::units::TICK_RATE;

/// One bullet that is about to be fired. Where shapes are nested, the inner one starts from this.
#[derive(Clone, Copy)]
pub struct Launch {
    pub origin: DVec2,
    /// Whether `origin` was given as a place on the field, rather than from the emitter.
    pub fixed: bool,
    pub heading: f64,
    pub speed: f64,
    pub style: StyleId,
    life: u16,
    script: Option<Address>,
}

/// Bullets that differ by equal steps, and so can go to the pool as one volley.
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

/// Carries out one step of firing for a running script.
pub struct Shooter<'m, 'a, 'c> {
    pub execution: &'m mut Execution<'a, 'c>,
    pub body: &'m Body,
    pub rays: &'m mut Vec<Ray>,
}

impl Shooter<'_, '_, '_> {
    pub fn shoot(&mut self, firing: &Firing, outer: Option<Launch>) -> Result<(), Fault> {
        self.execution.spend(4)?;
        let mut launch = self.aim(firing, outer)?;
        let bullets = match &firing.payload {
            Payload::Bullets(bullets) => bullets,
            Payload::Laser(laser) => {
                return Ray::laser(laser, &launch, self.body, self.execution)
                    .and_then(|ray| self.add_ray(ray));
            }
            Payload::Warn(warn) => {
                return Ray::warning(warn, &launch, self.body, self.execution)
                    .and_then(|ray| self.add_ray(ray));
            }
        };
        if let Some(speed) = &bullets.speed {
            launch.speed =
                self.execution.speed(speed, outer.map_or(self.body.speed.value, |outer| outer.speed))?;
        }
        if outer.is_none() {
            self.execution.thread.last_speed = Some(launch.speed);
        }
        if let Some(life) = &bullets.life {
            launch.life = self.execution.ticks(life)?.clamp(1, MAX_BULLET_LIFE.into()) as u16;
        }
        launch.script = bullets.then.or(launch.script);
        self.fire_shape(bullets, launch)
    }

    fn add_ray(&mut self, ray: Ray) -> Result<(), Fault> {
        self.rays.push(ray);
        // The running script's own rays are not in the output yet.
        let context = &self.execution.context;
        self.execution.check(context.output.rays() + self.rays.len(), context.limits.rays, "lasers at once")
    }

    fn aim(&mut self, firing: &Firing, outer: Option<Launch>) -> Result<Launch, Fault> {
        let mut launch = outer.unwrap_or(Launch {
            origin: self.body.position,
            fixed: false,
            heading: self.body.heading.value,
            speed: self.execution.units.default_speed(),
            style: self.execution.thread.style(),
            life: self.execution.units.default_life(),
            script: None,
        });
        launch.style = firing.style.unwrap_or(launch.style);
        if let Some(at) = &firing.at {
            (launch.origin, launch.fixed) = (self.point(at)?, true);
        }
        if let Some(offset) = &firing.offset {
            launch.origin += self.point(offset)?;
        }
        launch.heading = match (&firing.heading, outer) {
            (Some(heading), _) => self.execution.heading(heading, launch.origin, launch.heading)?,
            (None, Some(outer)) => outer.heading,
            (None, None) => heading_of(self.execution.context.aim - launch.origin),
        };
        if outer.is_none() {
            self.execution.thread.last_heading = Some(self.execution.thread.side * launch.heading);
        }
        Ok(launch)
    }

    fn point(&mut self, [x, y]: &[Expr; 2]) -> Result<DVec2, Fault> {
        Ok(DVec2::new(self.execution.number(x)?, self.execution.number(y)?) * self.execution.axes())
    }

    fn fire_shape(&mut self, bullets: &Bullets, centre: Launch) -> Result<(), Fault> {
        let mut row = self.lay_out(bullets, centre)?;
        let gap = self.execution.units.count(self.execution.number(&bullets.gap)?).min(row.count);
        let before_gap = if gap == 0 {
            0
        } else if matches!(bullets.shape, Shape::Ring) {
            // The ring is turned so that its heading passes through the middle of the gap.
            row.first.heading -= row.heading_step * f64::from(gap - 1) / 2.0;
            0
        } else {
            (self.execution.number(&bullets.gap_at)?.clamp(0.0, 1.0) * f64::from(row.count - gap)).round()
                as u32
        };
        let Some((slot, inner)) = &bullets.of else {
            return self.fire_rows(&[Row { count: before_gap, ..row }, row.skip(before_gap + gap)]);
        };
        (0..before_gap).chain(before_gap + gap..row.count).try_for_each(|index| {
            self.execution.thread.set(*slot, index.into());
            self.shoot(inner, Some(row.member(index)))
        })
    }

    /// Fans and walls run from left to right when fired down the screen, and rings clockwise.
    fn lay_out(&mut self, bullets: &Bullets, mut first: Launch) -> Result<Row, Fault> {
        let (units, side) = (self.execution.units, self.execution.thread.side);
        let count = units.count(self.execution.number(&bullets.count)?);
        // The shares of the whole extent from the middle to the first member, and from each to the next.
        let (half, step) = if count > 1 { (0.5, 1.0 / f64::from(count - 1)) } else { (0.0, 0.0) };
        let (mut origin_step, mut heading_step) = (DVec2::ZERO, 0.0);
        match &bullets.shape {
            Shape::Line => {}
            Shape::Ring => heading_step = side * 360.0 / f64::from(count.max(1)),
            Shape::Fan { spread } => {
                let spread = side * self.execution.number(spread)?;
                first.heading += spread * half;
                heading_step = -spread * step;
            }
            Shape::Wall { width } => {
                let across =
                    direction(first.heading).perp() * side * self.execution.number(width)? * units.length();
                first.origin -= across * half;
                origin_step = across * step;
            }
        }
        let last_speed =
            self.execution.optional(&bullets.up_to)?.map_or(first.speed, |speed| units.speed(speed));
        let radius =
            (self.execution.number(&bullets.radius)? * units.length()).clamp(-MAX_RADIUS, MAX_RADIUS);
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
            self.execution.context.output.bullets += u64::from(row.count);
            let limits = self.execution.context.limits;
            self.execution.check(
                self.execution.context.output.bullets,
                limits.bullets,
                "bullets fired in one tick",
            )?;
            match self.plan(*row) {
                Some(plan) => self.execution.context.output.volleys.push(row.volley(plan)),
                None => self.fire_cpu_bullets(*row)?,
            }
            self.execution.check(
                self.execution.context.output.volleys.len(),
                limits.volleys,
                "volleys in one tick",
            )?;
        }
        Ok(())
    }

    /// Gives the row's motion for the pool, or nothing if the CPU must run its bullets.
    fn plan(&mut self, row: Row) -> Option<Plan> {
        let Launch { heading, speed, life, script, .. } = row.first;
        if speed.abs().max(row.skip(row.count - 1).first.speed.abs()) > MAX_SPEED {
            return None;
        }
        let Some(script) = script else { return Some(Plan { motion: None, life }) };
        let heading_known = row.count == 1 || row.heading_step == 0.0;
        let planner = Planner { body: Body::new(DVec2::ZERO, heading, speed), heading_known, life };
        planner.plan(self.execution.thread.spawn(script), self.execution.context)
    }

    fn fire_cpu_bullets(&mut self, row: Row) -> Result<(), Fault> {
        let context = &self.execution.context;
        let alive = context.live_cpu_bullets + context.output.cpu_bullets.len() + row.count as usize;
        self.execution.check(
            alive,
            context.limits.cpu_bullets,
            "bullets with scripts of their own at once",
        )?;
        for launch in (0..row.count).map(|index| row.member(index)) {
            let thread = launch.script.map(|script| self.execution.thread.spawn(script)).unwrap_or_default();
            let body = Body::new(launch.origin, launch.heading, launch.speed);
            self.execution.context.output.cpu_bullets.push(CpuBulletState::new(
                body,
                thread,
                launch.style,
                launch.life,
            ));
        }
        Ok(())
    }
}

impl Execution<'_, '_> {
    fn check<T: PartialOrd + std::fmt::Display>(&self, amount: T, limit: T, what: &str) -> Result<(), Fault> {
        if amount > limit { Err(self.fault(format!("more than {limit} {what}"))) } else { Ok(()) }
    }
}
