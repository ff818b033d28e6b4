//! What the presentation remembers from tick to tick, and how the systems' cosmetics change it.

use glam::Vec3;

use super::camera::CameraRig;
use super::comfort::{Comfort, Held, StrobeGuard};
use super::feedback::{ActiveFeedback, Timed};
use crate::event::{Event, EventKind};
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetic, EventSource};
use crate::game::ecs::{Query, query};
use crate::game::hitbox::{Hitbox, Role};
use crate::game::laser;
use crate::game::ship::state::Ship;
use crate::game::simulation::Simulation;
use crate::game::timer::{Blend, Timer, damping};
use crate::game::transform::Transform;
use crate::level::Cue;
use crate::orders::Burst;
use crate::pattern::VolleyWarning;
use crate::scene::Look;
use crate::scene::living::WaterDef;
use crate::status::{Banner, BannerKind, Popup};
use crate::world::World;

/// How quickly, each second, each of these catches up.
const GLOOM_RATE: f32 = 7.0;
const INTENSITY_RATE: f32 = 0.7;
/// This many enemies, or this many bullets, make the music as intense as a boss does.
const HECTIC_ENEMIES: f32 = 12.0;
const HECTIC_BULLETS: f32 = 300.0;
/// How many ticks apart the rings of the ship's wake are. Any closer and they merge into one smooth ridge.
const WAKE_TICKS: u32 = 5;

pub struct Presentation {
    pub comfort: Comfort,
    pub music: Option<String>,
    /// How hectic the fight is, from 0 to 1.
    pub intensity: f32,
    pub(super) camera: CameraRig,
    pub(super) look: Blend<Look>,
    pub(super) water: Held<Option<WaterDef>>,
    pub(super) feedback: ActiveFeedback,
    /// Each is cut short where it meets cover.
    pub(super) warnings: Vec<VolleyWarning>,
    /// How far the sun and the sky are dimmed, from 0 to 1.
    pub(super) gloom: f32,
    wanted_gloom: f32,
    look_guard: StrobeGuard,
    banner: Option<Timed<(BannerKind, String)>>,
    events: Vec<Event>,
}

impl Presentation {
    /// `opening` sets the scene that the run starts in.
    pub fn new(cx: Context, opening: Vec<Cosmetic>) -> Self {
        let mut presentation = Self {
            comfort: Comfort::default(),
            music: None,
            intensity: 0.0,
            camera: CameraRig::new(&cx.tuning.show),
            look: Blend::settled(Look::default()),
            water: Held::default(),
            feedback: ActiveFeedback::default(),
            warnings: Vec::new(),
            gloom: 0.0,
            wanted_gloom: 0.0,
            look_guard: StrobeGuard::default(),
            banner: None,
            events: Vec::new(),
        };
        opening.into_iter().for_each(|cosmetic| presentation.apply(cx, cosmetic));
        presentation
    }

    /// Follows a tick of the simulation, and returns the particles that it adds.
    pub fn tick(&mut self, cx: Context, cosmetics: Vec<Cosmetic>, simulation: &Simulation) -> Vec<Burst> {
        self.events.clear();
        self.feedback.begin_tick();
        self.banner.take_if(|banner| banner.timer.step());
        self.follow_warnings(cx, simulation.field.barrage.warnings(), &simulation.field.world);
        self.leave_trail(cx, query(&simulation.ecs));
        cosmetics.into_iter().for_each(|cosmetic| self.apply(cx, cosmetic));

        self.look.timer.step();
        self.water.step(cx.tick, self.comfort);
        self.camera.step(cx, &simulation.field.world, self.comfort);
        self.gloom += (std::mem::take(&mut self.wanted_gloom) - self.gloom) * damping(GLOOM_RATE);
        let intensity = intensity(query(&simulation.ecs), simulation.live_bullets);
        self.intensity += (intensity - self.intensity) * damping(INTENSITY_RATE);
        std::mem::take(&mut self.feedback.bursts)
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn banner(&self) -> Option<Banner> {
        let Timed { value: (kind, text), timer } = self.banner.as_ref()?;
        Some(Banner { kind: *kind, text: text.clone(), progress: timer.progress() })
    }

    pub fn popups(&self) -> Vec<Popup> {
        self.feedback
            .popups
            .iter()
            .map(|popup| Popup { progress: popup.timer.progress(), ..popup.value })
            .collect()
    }

    fn apply(&mut self, cx: Context, cosmetic: Cosmetic) {
        match cosmetic {
            Cosmetic::Event(kind, source) => {
                self.events.push(Event { kind, at: source.at });
                if let Some(feedback) = cx.tuning.feedback.get(&kind) {
                    self.feedback.add_event(feedback, source);
                }
            }
            Cosmetic::Popup { kind, amount, at } => {
                self.feedback.add_popup(Popup { kind, amount, at, progress: 0.0 }, cx.tuning.show.popup);
            }
            Cosmetic::Banner { kind, text, seconds } => self.announce(kind, &text, seconds),
            Cosmetic::Ripple { at, strength } => self.feedback.add_ripple(at, strength),
            Cosmetic::Darken(gloom) => self.wanted_gloom = self.wanted_gloom.max(gloom),
            Cosmetic::CloseUp { subject, radius, progress } => {
                self.camera.close_up(subject, radius, progress)
            }
            Cosmetic::WhiteOut => self.feedback.flash = 1.0,
            Cosmetic::Cue(cue) => self.apply_cue(cx, &cue),
        }
    }

    fn apply_cue(&mut self, cx: Context, cue: &Cue) {
        match cue {
            Cue::Water(name) => {
                self.water.set(name.as_ref().map(|name| cx.level.waters[name]), cx.tick, self.comfort)
            }
            Cue::Look { name, over } => {
                let seconds = over.max(self.look_guard.least_seconds(cx.tick, self.comfort));
                self.look.retarget(cx.level.looks[name], seconds, Look::blend);
            }
            Cue::Camera(wanted) => self.camera.start_move(cx, wanted, self.comfort),
            Cue::Music(name) => self.music = Some(name.to_string()),
            Cue::Title(text) => self.announce(BannerKind::Title, text, cx.tuning.show.title),
            Cue::Hint(text) => self.announce(BannerKind::Hint, text, cx.tuning.show.hint),
            _ => {}
        }
    }

    fn announce(&mut self, kind: BannerKind, text: &str, seconds: f32) {
        self.banner = Some(Timed { value: (kind, text.to_owned()), timer: Timer::of(seconds) });
    }

    fn follow_warnings(&mut self, cx: Context, warnings: &[VolleyWarning], world: &World) {
        self.warnings.clear();
        for &warning in warnings {
            if warning.elapsed == 0 {
                let source = EventSource::coloured(warning.origin, cx.level.styles[warning.style].colour);
                self.apply(cx, Cosmetic::Event(EventKind::StormWarning, source));
            }
            let length = laser::reach(warning.origin, warning.heading, warning.length, world);
            self.warnings.push(VolleyWarning { length, ..warning });
        }
    }

    /// Leaves the ship's exhaust and its wake.
    fn leave_trail(&mut self, cx: Context, ship: Query<(&Ship, &Transform)>) {
        let tuning = &cx.tuning.ship;
        for (_, transform) in ship.iter().filter(|(ship, _)| ship.is_present()) {
            self.feedback.bursts.push(Burst {
                at: transform.now.pose().transform_point3(Vec3::Z),
                velocity: Vec3::Z * tuning.speed / 2.0,
                spray: tuning.exhaust,
                colour: tuning.exhaust_colour,
            });
            if cx.tick.is_multiple_of(WAKE_TICKS) {
                self.feedback.add_ripple(transform.now.at, tuning.wake);
            }
        }
    }
}

fn intensity(enemies: Query<&Hitbox>, live_bullets: u32) -> f32 {
    match enemies.iter().any(|enemy| enemy.role == Role::Boss) {
        true => 1.0,
        false => (enemies.len() as f32 / HECTIC_ENEMIES + live_bullets as f32 / HECTIC_BULLETS).min(1.0),
    }
}
