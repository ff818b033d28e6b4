//! Which events shake the pad, and how hard.

use std::time::{Duration, Instant};

use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder, Repeat, Replay, Ticks};
use gilrs::{GamepadId, Gilrs};

use crate::event::{Event, EventKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pulse {
    /// The strength of the low-frequency motor, from 0 to 1.
    pub strong: f32,
    /// The strength of the high-frequency motor, from 0 to 1.
    pub weak: f32,
    pub millis: u32,
}

impl Pulse {
    pub fn of(events: &[Event], strength: f32) -> Option<Self> {
        let pulses = events.iter().filter_map(|event| Self::of_kind(event.kind));
        let pulse = pulses.max_by(|a, b| a.priority().total_cmp(&b.priority())).filter(|_| strength > 0.0)?;
        Some(Self { strong: pulse.strong * strength, weak: pulse.weak * strength, ..pulse })
    }

    fn of_kind(kind: EventKind) -> Option<Self> {
        let (strong, weak, millis) = match kind {
            EventKind::BossDestroyed => (1.0, 0.8, 1200),
            EventKind::ShipDestroyed => (1.0, 1.0, 500),
            EventKind::ShipHit => (0.8, 0.6, 150),
            EventKind::Gust | EventKind::BossPhase => (0.6, 0.4, 500),
            EventKind::Sweep(_) => (0.5, 0.7, 300),
            EventKind::LargeEnemyDestroyed | EventKind::PartBroken => (0.5, 0.3, 200),
            EventKind::Cut => (0.0, 0.5, 100),
            EventKind::EnemyDestroyed => (0.0, 0.25, 100),
            _ => return None,
        };
        Some(Self { strong, weak, millis })
    }

    fn priority(self) -> f32 {
        2.0 * self.strong + self.weak
    }
}

#[derive(Default)]
pub(super) struct Motors {
    playing: Option<Playing>,
}

struct Playing {
    /// Dropping it stops the motors.
    _effect: Effect,
    priority: f32,
    until: Instant,
}

impl Motors {
    /// Plays a pulse unless a stronger one is still playing. A driver's refusal is ignored.
    pub fn play(&mut self, gilrs: &mut Gilrs, pad: GamepadId, pulse: Pulse) {
        let now = Instant::now();
        if self
            .playing
            .as_ref()
            .is_some_and(|playing| playing.until > now && playing.priority > pulse.priority())
        {
            return;
        }
        let length = Ticks::from_ms(pulse.millis);
        let scheduling = Replay { play_for: length, ..Replay::default() };
        let motor = |kind| BaseEffect { kind, scheduling, ..BaseEffect::default() };
        let magnitude = |strength: f32| (strength * f32::from(u16::MAX)) as u16;
        let effect = EffectBuilder::new()
            .add_effect(motor(BaseEffectType::Strong { magnitude: magnitude(pulse.strong) }))
            .add_effect(motor(BaseEffectType::Weak { magnitude: magnitude(pulse.weak) }))
            .repeat(Repeat::For(length))
            .gamepads(&[pad])
            .finish(gilrs);
        self.playing = effect.ok().filter(|effect| effect.play().is_ok()).map(|effect| Playing {
            _effect: effect,
            priority: pulse.priority(),
            until: now + Duration::from_millis(pulse.millis.into()),
        });
    }
}
