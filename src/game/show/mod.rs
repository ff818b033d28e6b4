//! What is only for show: the camera, the look, and the feedback on each event. Play never reads any of it.

mod camera;
mod glow;
pub mod scene;

use glam::{Vec2, Vec3};

use super::clock::{Blend, Timer, closing, ease};
use super::track::Track;
use crate::event::{Event, EventKind};
use crate::field::{self, TICKS_PER_SECOND};
use crate::level::tuning::{ShowTuning, Tuning};
use crate::level::{CameraMove, Figure};
use crate::orders::{Burst, Spray};
use crate::scene::living::{Blast, Ripple, WaterDef};
use crate::scene::{Camera, Colour, Look};
use crate::status::{Banner, BannerKind, Popup, PopupKind};
use crate::world::{SpringCamera, World};
use camera::Framing;

/// How quickly, each second, each of these dies away or catches up.
const SHAKE_RATE: f32 = 6.0;
const FLASH_RATE: f32 = 5.0;
const GLOOM_RATE: f32 = 7.0;
const CLOSE_UP_RATE: f32 = 2.5;
const INTENSITY_RATE: f32 = 0.7;
/// The most of each kind of passing thing. The oldest give way.
const MOST_PASSING: usize = 48;
/// Seconds before a time limit from which it ticks.
const COUNTDOWN: u32 = 10;

/// Where an event happened, and the size and colour of what it happened to.
#[derive(Clone, Copy)]
pub struct Cause {
    pub at: Vec2,
    pub velocity: Vec2,
    pub size: f32,
    pub colour: Colour,
}

impl Cause {
    pub fn at(at: Vec2) -> Self {
        Self { at, velocity: Vec2::ZERO, size: 1.0, colour: Colour::WHITE }
    }

    pub fn of(track: &Track, figure: &Figure) -> Self {
        Self {
            at: track.now.at,
            velocity: track.velocity(),
            size: figure.radius,
            colour: figure.material.glow,
        }
    }
}

/// Something that is shown for a time.
struct Passing<T> {
    what: T,
    timer: Timer,
}

#[derive(Clone, Copy)]
struct Flare {
    at: Vec2,
    colour: Colour,
    /// A ring's radius, or a light's range.
    reach: f32,
    intensity: f32,
}

#[derive(Clone, Copy, Default)]
struct CloseUp {
    subject: Vec3,
    radius: f32,
    progress: f32,
    wanted: bool,
    share: f32,
}

pub struct Show {
    pub water: Option<WaterDef>,
    pub music: Option<String>,
    pub intensity: f32,
    /// Of the last tick, as are the ripples and blasts.
    pub events: Vec<Event>,
    ripples: Vec<Ripple>,
    blasts: Vec<Blast>,
    look: Blend<Look>,
    framing: Blend<Framing>,
    spring: SpringCamera,
    camera: Camera,
    camera_before: Camera,
    close_up: CloseUp,
    shake: f32,
    flash: f32,
    gloom: f32,
    wanted_gloom: f32,
    banner: Option<Passing<(BannerKind, String)>>,
    popups: Vec<Passing<Popup>>,
    rings: Vec<Passing<Flare>>,
    lights: Vec<Passing<Flare>>,
}

impl Show {
    pub fn new(tuning: &ShowTuning) -> Self {
        let framing = Framing::of(&CameraMove::default(), tuning);
        let camera = framing.camera(tuning.margin);
        Self {
            water: None,
            music: None,
            intensity: 0.0,
            events: Vec::new(),
            ripples: Vec::new(),
            blasts: Vec::new(),
            look: Blend::settled(Look::default()),
            framing: Blend::settled(framing),
            spring: SpringCamera::new(camera.eye),
            camera,
            camera_before: camera,
            close_up: CloseUp::default(),
            shake: 0.0,
            flash: 0.0,
            gloom: 0.0,
            wanted_gloom: 0.0,
            banner: None,
            popups: Vec::new(),
            rings: Vec::new(),
            lights: Vec::new(),
        }
    }

    pub fn begin_tick(&mut self) {
        self.events.clear();
        self.ripples.clear();
        self.blasts.clear();
        (self.wanted_gloom, self.close_up.wanted) = (0.0, false);
        self.shake *= 1.0 - closing(SHAKE_RATE);
        self.flash *= 1.0 - closing(FLASH_RATE);
        self.banner.take_if(|banner| banner.timer.step());
        self.popups.retain_mut(|popup| !popup.timer.step());
        self.rings.retain_mut(|ring| !ring.timer.step());
        self.lights.retain_mut(|light| !light.timer.step());
    }

    /// `heat` is how hectic the fight is at this moment, 0 to 1.
    pub fn end_tick(&mut self, world: &World, heat: f32, tuning: &ShowTuning) {
        self.look.timer.step();
        self.framing.timer.step();
        self.gloom += (self.wanted_gloom - self.gloom) * closing(GLOOM_RATE);
        self.intensity += (heat - self.intensity) * closing(INTENSITY_RATE);

        let close_up = &mut self.close_up;
        close_up.share += (f32::from(close_up.wanted) - close_up.share) * closing(CLOSE_UP_RATE);
        let distance = close_up.radius * tuning.finishing_distance;
        let near = camera::finishing(close_up.subject, distance, close_up.progress, tuning.fov);
        let wanted = self.framing.value(Framing::mix).camera(tuning.margin).lerp(&near, ease(close_up.share));
        self.camera_before = self.camera;
        self.camera = Camera { eye: self.spring.follow(wanted.eye, world), ..wanted };
    }

    pub fn change_look(&mut self, look: &Look, seconds: f32) {
        self.look.aim(*look, seconds, Look::blend);
    }

    pub fn move_camera(&mut self, wanted: &CameraMove, seconds: f32, tuning: &ShowTuning) {
        self.framing.aim(Framing::of(wanted, tuning), seconds, Framing::mix);
        if self.framing.timer.is_up() {
            self.camera = self.framing.to.camera(tuning.margin);
            (self.camera_before, self.spring) = (self.camera, SpringCamera::new(self.camera.eye));
        }
    }

    /// Holds for this tick, as does `finish_on`.
    pub fn darken(&mut self, gloom: f32) {
        self.wanted_gloom = self.wanted_gloom.max(gloom);
    }

    pub fn finish_on(&mut self, subject: Vec3, radius: f32, progress: f32) {
        self.close_up = CloseUp { subject, radius, progress, wanted: true, share: self.close_up.share };
    }

    /// Whites out the view, which then comes back by itself.
    pub fn blank(&mut self) {
        self.flash = 1.0;
    }

    pub fn announce(&mut self, kind: BannerKind, text: &str, seconds: f32) {
        self.banner = Some(Passing { what: (kind, text.to_owned()), timer: Timer::of(seconds) });
    }

    pub fn pop_up(&mut self, kind: PopupKind, amount: u64, at: Vec2, tuning: &ShowTuning) {
        if amount > 0 {
            add(&mut self.popups, Popup { kind, amount, at, progress: 0.0 }, tuning.popup);
        }
    }

    /// Call it in each tick that the clock runs.
    pub fn count_down(&mut self, clock: &Timer) {
        let left = clock.left();
        if (1..=COUNTDOWN * TICKS_PER_SECOND).contains(&left) && left.is_multiple_of(TICKS_PER_SECOND) {
            self.events.push(Event { kind: EventKind::Countdown, at: Vec2::ZERO });
        }
    }

    pub fn stir(&mut self, position: Vec2, strength: f32) {
        if self.water.is_some() {
            self.ripples.push(Ripple { position, strength: strength.min(3.0) });
        }
    }

    pub fn signal(&mut self, kind: EventKind, cause: Cause, tuning: &Tuning, bursts: &mut Vec<Burst>) {
        let Cause { at, size, colour, .. } = cause;
        self.events.push(Event { kind, at });
        let Some(feedback) = tuning.feedback.get(&kind) else { return };
        bursts.extend(feedback.sprays.iter().map(|&(own_colour, spray)| Burst {
            at: field::to_world(at),
            velocity: field::to_world(cause.velocity) / 3.0,
            colour: own_colour.unwrap_or(colour),
            spray: Spray {
                count: (spray.count as f32 * size).ceil() as u32,
                radius: spray.radius * size,
                speed: spray.speed * size.sqrt(),
                size: spray.size * size.sqrt(),
                ..spray
            },
        }));
        if let Some((radius, seconds)) = feedback.ring {
            add(&mut self.rings, Flare { at, colour, reach: radius * size, intensity: 1.0 }, seconds);
        }
        if let Some((intensity, range, seconds)) = feedback.light {
            add(&mut self.lights, Flare { at, colour, reach: range * size, intensity }, seconds);
        }
        self.shake = self.shake.max(feedback.shake);
        self.flash = self.flash.max(feedback.flash);
        if feedback.impact > 0.0 {
            let strength = feedback.impact * size.sqrt();
            self.stir(at, strength);
            self.blasts.push(Blast {
                position: field::to_world(at),
                strength: 30.0 * strength,
                radius: 3.0 + 6.0 * strength,
            });
        }
    }

    pub fn banner(&self) -> Option<Banner> {
        let Passing { what: (kind, text), timer } = self.banner.as_ref()?;
        Some(Banner { kind: *kind, text: text.clone(), progress: timer.progress() })
    }

    pub fn popups(&self) -> Vec<Popup> {
        self.popups.iter().map(|popup| Popup { progress: popup.timer.progress(), ..popup.what }).collect()
    }
}

fn add<T>(list: &mut Vec<Passing<T>>, what: T, seconds: f32) {
    if list.len() == MOST_PASSING {
        list.remove(0);
    }
    list.push(Passing { what, timer: Timer::of(seconds) });
}
