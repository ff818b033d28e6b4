//! The motion of an emitter or a CPU bullet. Speeds are field units a tick.

use glam::DVec2;

const DEGREE: f64 = std::f64::consts::PI / 180.0;

/// `field::direction` in 64 bits, so that scripts keep the precision that BulletML's are written for.
pub fn direction(heading: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(heading * DEGREE);
    DVec2::new(sin, cos)
}

pub fn heading_of(vector: DVec2) -> f64 {
    libm::atan2(vector.x, vector.y) / DEGREE
}

/// The same turn, as an angle from -180 to 180 degrees.
pub fn short_way(turn: f64) -> f64 {
    (turn + 180.0).rem_euclid(360.0) - 180.0
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Body {
    pub position: DVec2,
    pub heading: Channel,
    pub speed: Channel,
    pub drift: [Channel; 2],
}

/// One number of a body's motion, with any change of it that is under way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Channel {
    pub value: f64,
    ramp: Option<Ramp>,
}

#[derive(Clone, Copy, Debug)]
struct Ramp {
    curve: Curve,
    timing: Timing,
    /// The last tick in which it took a step, or else the one in which it was set.
    stepped: u32,
}

#[derive(Clone, Copy, Debug)]
enum Curve {
    Line { from: f64, to: f64 },
    Home { degrees_a_tick: f64 },
}

/// When a change happens, in ticks of its body's age.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub now: u32,
    /// The tick that the change counts from. It is earlier than `now` only after a `NextTick`.
    pub start: u32,
    pub over: u32,
    /// Which of several parallel branches set it. It takes each step just before that branch runs.
    pub branch: usize,
}

impl Channel {
    pub fn new(value: f64) -> Self {
        Self { value, ramp: None }
    }

    pub fn ramp_to(&mut self, to: f64, timing: Timing) {
        self.ramp = Some(Ramp { curve: Curve::Line { from: self.value, to }, timing, stepped: timing.now });
    }

    pub fn home(&mut self, degrees_a_tick: f64, timing: Timing) {
        self.ramp = Some(Ramp { curve: Curve::Home { degrees_a_tick }, timing, stepped: timing.now });
    }

    /// Adds to the value, carrying along any change under way.
    pub fn shift(&mut self, by: f64) {
        self.value += by;
        if let Some(Ramp { curve: Curve::Line { from, to }, .. }) = &mut self.ramp {
            (*from, *to) = (*from + by, *to + by);
        }
    }

    pub fn is_steady(&self) -> bool {
        self.ramp.is_none()
    }

    fn step(&mut self, now: u32, up_to_branch: usize, to_aim: DVec2) {
        let Some(ramp) = &mut self.ramp else { return };
        if ramp.stepped >= now || ramp.timing.branch > up_to_branch {
            return;
        }
        ramp.stepped = now;
        let (elapsed, over) = (now - ramp.timing.start, ramp.timing.over);
        self.value = match ramp.curve {
            Curve::Line { to, .. } if elapsed >= over => to,
            Curve::Line { from, to } => from + (to - from) / f64::from(over) * f64::from(elapsed),
            Curve::Home { degrees_a_tick: most } => {
                self.value + short_way(heading_of(to_aim) - self.value).clamp(-most, most)
            }
        };
        if elapsed >= over {
            self.ramp = None;
        }
    }
}

impl Body {
    pub fn new(position: DVec2, heading: f64, speed: f64) -> Self {
        Self { position, heading: Channel::new(heading), speed: Channel::new(speed), ..Self::default() }
    }

    /// Brings up to date the changes that were set by this branch or an earlier one.
    pub fn steer(&mut self, now: u32, up_to_branch: usize, aim: DVec2) {
        let to_aim = aim - self.position;
        let [drift_x, drift_y] = &mut self.drift;
        for channel in [&mut self.heading, &mut self.speed, drift_x, drift_y] {
            channel.step(now, up_to_branch, to_aim);
        }
    }

    pub fn drift(&self) -> DVec2 {
        self.drift.map(|axis| axis.value).into()
    }

    pub fn velocity(&self) -> DVec2 {
        direction(self.heading.value) * self.speed.value + self.drift()
    }

    pub fn is_steady(&self) -> bool {
        [self.heading, self.speed].iter().chain(&self.drift).all(Channel::is_steady)
    }
}
