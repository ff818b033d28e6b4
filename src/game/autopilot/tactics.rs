//! Where the autopilot wants to be, and with which weapon.

use glam::Vec2;

use super::threats::Threats;
use super::view::View;
use crate::controls::Weapon;
use crate::field::FIELD;
use crate::game::geometry::onto_field;
use crate::game::hitbox::{Hitbox, Role};
use crate::orders::Capsule;
use crate::world::Obstacle;

/// How many places on each side of the middle of its home row it considers.
const COLUMNS: i32 = 12;

/// The enemy that it can soonest bring under fire.
pub fn target<'a>(view: &'a View) -> Option<&'a Hitbox> {
    let tuning = &view.tuning.autopilot.aiming;
    let effort = |enemy: &Hitbox| {
        let offset = enemy.at - view.at;
        let behind = if offset.y < tuning.ahead { tuning.behind_weight } else { 0.0 };
        let preference = if enemy.role == Role::Mob { 0.0 } else { tuning.boss_preference };
        offset.x.abs() + tuning.range_weight * offset.y + behind - preference
    };
    view.enemies.iter().min_by(|a, b| effort(a).total_cmp(&effort(b)))
}

/// In a storm it makes for the lee of a rock, and otherwise for a crystal or a place below its target. It keeps
/// away from where terrain or a rock is about to be.
pub fn goal(view: &View, threats: &Threats, target: Option<&Hitbox>) -> Vec2 {
    let pilot = &view.tuning.autopilot;
    let lead = |enemy: &Hitbox| enemy.moved.x * pilot.aiming.lead * (enemy.at.y - view.at.y).max(0.0);
    let under_target = Vec2::new(target.map_or(0.0, |enemy| enemy.at.x + lead(enemy)), pilot.home_row);
    let errand =
        if threats.incoming.len() >= pilot.storm / 2 { shelter(view, threats) } else { crystal(view) };
    let wanted = errand.unwrap_or(under_target);

    let column = |index: i32| Vec2::new(index as f32 * FIELD.x / (COLUMNS + 1) as f32, pilot.home_row);
    let places =
        std::iter::once(onto_field(wanted, pilot.placing.inset)).chain((-COLUMNS..=COLUMNS).map(column));
    let costed = places.map(|at| (place_cost(view, at, wanted), at));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(view.at, |(_, at)| at)
}

fn place_cost(view: &View, at: Vec2, wanted: Vec2) -> f32 {
    let tuning = &view.tuning.autopilot.placing;
    let cramped = |ticks: &u32| (tuning.terrain_room - view.world.clearance(at, *ticks)).max(0.0);
    let terrain: f32 = tuning.terrain_ticks.iter().map(cramped).sum();
    let marked = view.dangers.iter().filter(|area| area.gap(at) < tuning.danger_room).count();
    let in_the_way = view.world.rocks().filter(|rock| {
        let lane = Capsule { from: rock.position, to: rock.position + rock.velocity, radius: rock.radius };
        lane.gap(at) < tuning.rock_room
    });
    tuning.terrain_weight * terrain
        + tuning.danger_weight * (marked + in_the_way.count()) as f32
        + at.distance(wanted)
        + tuning.travel_weight * at.distance(view.at)
}

fn shelter(view: &View, threats: &Threats) -> Option<Vec2> {
    let (tuning, upwind) =
        (&view.tuning.autopilot.placing, threats.incoming.iter().sum::<Vec2>().normalize_or(Vec2::Y));
    let lees =
        view.world.rocks().map(|rock| rock.position + rock.velocity - upwind * (rock.radius + tuning.lee));
    nearest(lees.filter(|lee| lee.y > -FIELD.y), view.at, tuning.shelter_reach)
}

fn crystal(view: &View) -> Option<Vec2> {
    let tuning = &view.tuning.autopilot.placing;
    let low_enough =
        view.crystals.iter().copied().filter(|at| (-FIELD.y..tuning.crystal_row).contains(&at.y));
    nearest(low_enough, view.at, tuning.crystal_reach)
}

fn nearest(places: impl Iterator<Item = Vec2>, to: Vec2, within: f32) -> Option<Vec2> {
    places.filter(|at| at.distance(to) < within).min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
}

/// The weapon whose tendrils face most of the fire.
pub fn guard(view: &View, threats: &Threats) -> Weapon {
    let (behind, ahead) = view.tuning.autopilot.aiming.guard_sectors;
    let facing = |from: &Vec2| match from.y {
        y if y >= ahead => Weapon::Bulwark,
        y if y < behind => Weapon::Prism,
        _ => Weapon::Blade,
    };
    let faced = |weapon: &Weapon| threats.incoming.iter().filter(|from| facing(from) == *weapon).count();
    [Weapon::Prism, Weapon::Blade, Weapon::Bulwark].into_iter().max_by_key(faced).unwrap_or(Weapon::Bulwark)
}

pub fn weapon(view: &View, target: Option<&Hitbox>) -> Weapon {
    let (tuning, ship) = (&view.tuning.autopilot.aiming, view.at);
    let range = target.map_or(FIELD.y, |enemy| enemy.at.y - ship.y).max(tuning.least_lookout);
    let in_the_way = view.world.raycast(ship, Vec2::Y, range).map(|hit| hit.obstacle);
    let in_fan = |enemy: &&Hitbox| (enemy.at.x - ship.x).abs() < tuning.fan_slope * (enemy.at.y - ship.y);
    let is_aside =
        |enemy: &Hitbox| enemy.at.y < ship.y + tuning.ahead || (enemy.at.x - ship.x).abs() > tuning.aside;
    let lined_up = target.is_some_and(|enemy| enemy.raycast(ship, Vec2::Y).is_some());
    match (in_the_way, target) {
        (Some(Obstacle::Rock(_)), _) => Weapon::Blade,
        (Some(Obstacle::Terrain), Some(_)) => Weapon::Prism,
        (_, Some(enemy)) if enemy.role != Role::Mob && lined_up => Weapon::Needle,
        _ if view.enemies.iter().filter(in_fan).count() >= tuning.crowd => Weapon::Fan,
        (_, Some(enemy)) if !lined_up && is_aside(enemy) => Weapon::Seeker,
        _ => Weapon::Needle,
    }
}
