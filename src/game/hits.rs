//! Both ends of the only way that a bullet hits anything: the targets that a tick sends to the pools, and the
//! report on them that comes back `LATENCY` ticks later.

use std::collections::VecDeque;

use glam::Vec2;
use hecs::Entity;

use super::enemy::{Foe, Health};
use super::geometry::on_field;
use super::ship::sweep::Sweep;
use super::ship::weapon::Beam;
use super::show::Cause;
use super::stage::{Stage, each};
use super::{rocks, ship};
use crate::event::EventKind;
use crate::orders::{Capsule, MAX_CAPSULES, MAX_TARGETS, PoolOrders, Target, TargetKind};
use crate::report::{LATENCY, PoolReport, Report};
use crate::world::RockId;

/// What the targets of the ticks that are not yet reported on stood for, oldest first.
#[derive(Default)]
pub struct Ledger(VecDeque<Page>);

#[derive(Default)]
struct Page {
    bullets: Vec<Defence>,
    shots: Vec<Quarry>,
    beam: Option<Beam>,
}

#[derive(Clone, Copy)]
enum Defence {
    Ship,
    Tendril,
    Sweep,
}

#[derive(Clone, Copy)]
enum Quarry {
    Foe(Entity),
    Rock(RockId),
}

impl Ledger {
    /// Writes this tick's targets into its orders.
    pub fn ask(&mut self, ecs: &mut hecs::World, stage: &mut Stage, foes: &[Foe]) {
        let bullets = enlist(defences(ecs, stage), &mut stage.orders.bullets);
        let shots = enlist(quarries(stage, foes), &mut stage.orders.shots);
        self.0.push_back(Page { bullets, shots, beam: stage.ship.beam });
    }

    pub fn settle(&mut self, ecs: &mut hecs::World, stage: &mut Stage, report: &Report) {
        if self.0.len() >= LATENCY
            && let Some(page) = self.0.pop_front()
        {
            page.settle_bullets(stage, &report.bullets);
            page.settle_shots(ecs, stage, &report.shots);
        }
    }
}

impl Page {
    fn settle_bullets(&self, stage: &mut Stage, report: &PoolReport) {
        let level = stage.level.clone();
        let (tuning, at_ship) = (&level.tuning.score, Cause::at(stage.ship.at()));
        stage.live_bullets = report.live;
        stage.stats.bullets_peak = stage.stats.bullets_peak.max(report.live);
        if report.blocked > 0 {
            stage.stats.bullets_blocked += u64::from(report.blocked);
            stage.signal(EventKind::Blocked, at_ship);
        }
        if report.grazes > 0 && stage.ship.is_vulnerable() {
            stage.stats.grazes = stage.stats.grazes.saturating_add(report.grazes);
            stage.score.reward(tuning.graze, report.grazes, tuning);
            stage.signal(EventKind::Grazed, at_ship);
        }
        for hit in &report.hits {
            match self.bullets.get(usize::from(hit.target)) {
                Some(Defence::Ship) => {
                    stage.stats.bullets_taken = stage.stats.bullets_taken.saturating_add(hit.bullets);
                    ship::strike(stage);
                }
                Some(Defence::Tendril) => {
                    stage.stats.absorbed = stage.stats.absorbed.saturating_add(hit.bullets);
                    stage.stats.bullets_blocked += u64::from(hit.bullets);
                    stage.score.reward(tuning.absorb, hit.bullets, tuning);
                    stage.signal(EventKind::Absorbed, at_ship);
                }
                Some(Defence::Sweep) | None => {}
            }
        }
    }

    fn settle_shots(&self, ecs: &mut hecs::World, stage: &mut Stage, report: &PoolReport) {
        for hit in &report.hits {
            match self.shots.get(usize::from(hit.target)) {
                Some(&Quarry::Foe(entity)) => {
                    if let Ok(health) = ecs.query_one_mut::<&mut Health>(entity) {
                        health.take(hit, self.beam, &stage.level.tuning.show);
                        stage.stats.damage_dealt += u64::from(hit.damage);
                    }
                }
                Some(&Quarry::Rock(id)) => rocks::hit(stage, id, hit.damage as f32, self.beam),
                None => {}
            }
        }
    }
}

fn defences(ecs: &mut hecs::World, stage: &Stage) -> Vec<(Defence, Target)> {
    let (ship, tuning) = (&stage.ship, &stage.level.tuning);
    let shield = |capsules, moved| Target { kind: TargetKind::Shield, capsules, moved };
    let mut targets = Vec::new();
    each::<Sweep, &Sweep>(ecs, |sweep| targets.push((Defence::Sweep, shield(sweep.capsules(), Vec2::ZERO))));
    if ship.is_present() {
        for tendril in &ship.tendrils {
            let capsules = tendril.capsules(tuning.tendrils.radius).collect();
            targets.push((Defence::Tendril, shield(capsules, tendril.moved())));
        }
        let capsules = vec![Capsule::circle(ship.at(), tuning.ship.hit_radius)];
        let kind = TargetKind::Ship { graze: tuning.ship.graze };
        targets.push((Defence::Ship, Target { kind, capsules, moved: ship.track.moved() }));
    }
    targets
}

fn quarries(stage: &Stage, foes: &[Foe]) -> Vec<(Quarry, Target)> {
    let foes = foes.iter().filter(|foe| foe.exposed).map(|foe| {
        let target = Target { kind: TargetKind::Body, capsules: foe.capsules.clone(), moved: foe.moved };
        (Quarry::Foe(foe.entity), target)
    });
    let rocks = stage.world.rocks().filter(|rock| on_field(rock.position, rock.radius / 2.0)).map(|rock| {
        let capsules = vec![Capsule::circle(rock.position, rock.radius)];
        (Quarry::Rock(rock.id), Target { kind: TargetKind::Rock, capsules, moved: Vec2::ZERO })
    });
    foes.chain(rocks).collect()
}

/// Takes targets while the pool has room. Those left over, the newest rocks first, take no damage for now.
fn enlist<T>(wanted: Vec<(T, Target)>, orders: &mut PoolOrders) -> Vec<T> {
    let mut room = MAX_CAPSULES;
    let mut meanings = Vec::new();
    for (meaning, mut target) in wanted.into_iter().take(MAX_TARGETS) {
        target.capsules.truncate(room);
        room -= target.capsules.len();
        meanings.push(meaning);
        orders.targets.push(target);
    }
    meanings
}
