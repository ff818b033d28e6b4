//! A boss's component, and how one comes onto the field with its parts.

use std::sync::Arc;

use glam::Vec2;

use super::boss_machine::{Choice, State};
use super::routine::Routine;
use crate::event::EventKind;
use crate::game::barrage::Gun;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetic, Cosmetics, EventSource};
use crate::game::ecs::{Commands, Serial};
use crate::game::health::{Health, HitFlash};
use crate::game::hitbox::{Hitbox, Role};
use crate::game::timer::Timer;
use crate::game::transform::Transform;
use crate::level::{BossKind, BossRank, PartKind};
use crate::status::BannerKind;

pub struct Boss {
    pub kind: Arc<BossKind>,
    pub state: State,
    /// Times the present state.
    pub timer: Timer,
    /// Times the whole fight.
    pub clock: Timer,
    pub time_limit: TimeLimit,
    pub phase: usize,
    /// For how many ticks the ship has been crowding it.
    pub crowded: u32,
    /// How far it has been provoked towards its fury attack.
    pub fury: f32,
    pub next_attack: usize,
    pub last_choice: Option<Choice>,
    pub routine: Option<Routine>,
    pub velocity: Vec2,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TimeLimit {
    /// It flees when its own limit runs out.
    Own,
    /// It never flees. The siege is lost after this many seconds.
    Siege(f32),
}

/// A breakable part, whose `Parent` is its boss.
pub struct Part {
    pub kind: Arc<PartKind>,
    /// It is -1 for a mirrored copy, and otherwise 1.
    pub side: f32,
    pub gun: Option<Gun>,
}

pub fn spawn(
    cx: Context,
    kind: &Arc<BossKind>,
    time_limit: TimeLimit,
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) -> Serial {
    let tuning = &cx.tuning.bosses;
    let entrance = match kind.rank {
        BossRank::Boss => tuning.entrance,
        BossRank::MidBoss => tuning.mid_boss_entrance,
    };
    if kind.rank == BossRank::Boss {
        let (text, seconds) = (kind.name.to_string(), entrance * tuning.gust_at);
        cosmetics.push(Cosmetic::Banner { kind: BannerKind::Warning, text, seconds });
        cosmetics.event(EventKind::BossWarning, EventSource::at(kind.home));
    }
    let boss = Boss {
        kind: kind.clone(),
        state: State::Enter,
        timer: Timer::of(entrance),
        clock: Timer::of(if let TimeLimit::Siege(seconds) = time_limit { seconds } else { kind.limit }),
        time_limit,
        phase: 0,
        crowded: 0,
        fury: 0.0,
        next_attack: 0,
        last_choice: None,
        routine: None,
        velocity: Vec2::ZERO,
    };
    let unseen = Transform::new(kind.home, 180.0, 0.0);
    let (health, figure) = (boss.phase_health(cx), cx.level.figure(&kind.body));
    let serial =
        commands.spawn_actor((boss, unseen, figure, health, HitFlash::default(), Hitbox::new(Role::Boss)));
    for kind in &kind.parts {
        for &side in kind.side.signs() {
            let part = Part { kind: Arc::clone(kind), side, gun: kind.gun.as_ref().map(Gun::new) };
            let (figure, health) =
                (cx.level.figure(&kind.body), Health::new(kind.health * cx.difficulty.health));
            commands.spawn_actor((
                part,
                unseen,
                figure,
                health,
                HitFlash::default(),
                Hitbox::new(Role::Part),
            ));
            commands.attach_last_to(serial);
        }
    }
    serial
}

impl Boss {
    pub fn phases_left(&self) -> usize {
        self.kind.phases.len() - 1 - self.phase
    }

    pub fn is_enraged(&self) -> bool {
        self.phase > 0 && self.phases_left() == 0
    }

    pub fn phase_health(&self, cx: Context) -> Health {
        Health::new(self.kind.phases[self.phase].health * cx.difficulty.health)
    }
}
