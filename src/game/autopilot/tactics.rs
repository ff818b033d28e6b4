//! Where the autopilot wants to be, and with which weapon.

use glam::Vec2;

use super::threats::Threats;
use crate::controls::Weapon;
use crate::field::{FIELD, TICKS_PER_SECOND};
use crate::game::Game;
use crate::game::crystal::Crystal;
use crate::game::enemy::{Foe, Role};
use crate::game::geometry::onto_field;
use crate::game::stage::Serial;
use crate::game::track::Track;
use crate::world::Obstacle;

/// Ticks by which it leads a target for each unit of distance: about the flight of a Needle.
const LEAD: f32 = 0.7;
/// It will go this far for a crystal, when few bullets are coming.
const CRYSTAL_REACH: f32 = 14.0;

/// The enemy that it can soonest bring under fire.
pub fn quarry(game: &Game) -> Option<&Foe> {
    let ship = game.stage.ship.at();
    let effort = |foe: &Foe| {
        let offset = foe.at - ship;
        let behind = if offset.y < 2.0 { 40.0 } else { 0.0 };
        offset.x.abs() + 0.2 * offset.y + behind - if foe.role == Role::Mob { 0.0 } else { 6.0 }
    };
    game.foes.iter().filter(|foe| foe.exposed).min_by(|a, b| effort(a).total_cmp(&effort(b)))
}

/// In the lee of a rock during a storm; otherwise at a crystal, or below its quarry; and never where terrain
/// or a rock is about to be.
pub fn station(game: &Game, threats: &Threats, quarry: Option<&Foe>) -> Vec2 {
    let (stage, tuning) = (&game.stage, &game.stage.level.tuning.autopilot);
    let ship = stage.ship.at();
    let under_quarry = quarry.map_or(0.0, |foe| foe.at.x + foe.moved.x * LEAD * (foe.at.y - ship.y).max(0.0));
    let errand =
        if threats.incoming.len() >= tuning.storm / 2 { shelter(game, threats) } else { crystal(game) };
    let wanted = errand.unwrap_or(Vec2::new(under_quarry, tuning.home_row));

    let trouble = |at: Vec2| {
        let cramped = |tenths| (2.5 - stage.world.clearance(at, tenths * TICKS_PER_SECOND / 10)).max(0.0);
        let terrain: f32 = [0, 4, 8, 13, 19].into_iter().map(cramped).sum();
        let marked = threats.areas.iter().filter(|area| area.gap(at) < 1.0).count();
        let in_the_way = stage.world.rocks().filter(|rock| {
            let lane = crate::orders::Capsule {
                from: rock.position,
                to: rock.position + rock.velocity,
                radius: rock.radius,
            };
            lane.gap(at) < 0.7
        });
        6.0 * terrain
            + 12.0 * (marked + in_the_way.count()) as f32
            + at.distance(wanted)
            + 0.2 * at.distance(ship)
    };
    let columns = (-12..=12).map(|column| Vec2::new(column as f32 * FIELD.x / 13.0, tuning.home_row));
    let places = std::iter::once(onto_field(wanted, 1.5)).chain(columns).map(|at| (trouble(at), at));
    places.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(ship, |(_, at)| at)
}

fn shelter(game: &Game, threats: &Threats) -> Option<Vec2> {
    let (ship, upwind) = (game.stage.ship.at(), threats.incoming.iter().sum::<Vec2>().normalize_or(Vec2::Y));
    let lees =
        game.stage.world.rocks().map(|rock| rock.position + rock.velocity - upwind * (rock.radius + 1.5));
    nearest(lees.filter(|lee| lee.y > -FIELD.y), ship, 4.0)
}

fn crystal(game: &Game) -> Option<Vec2> {
    let mut query = game.ecs.query::<(&Serial, &Track)>().with::<&Crystal>();
    let mut crystals: Vec<_> = query.iter().map(|(serial, track)| (*serial, track.now.at)).collect();
    crystals.sort_unstable_by_key(|(serial, _)| *serial);
    let within_reach = crystals.into_iter().map(|(_, at)| at).filter(|at| (-FIELD.y..-4.0).contains(&at.y));
    nearest(within_reach, game.stage.ship.at(), CRYSTAL_REACH)
}

fn nearest(places: impl Iterator<Item = Vec2>, to: Vec2, within: f32) -> Option<Vec2> {
    places.filter(|at| at.distance(to) < within).min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
}

/// The weapon whose tendrils face most of the fire.
pub fn guard(threats: &Threats) -> Weapon {
    let facing = |from: &Vec2| match from.y {
        0.35.. => Weapon::Bulwark,
        ..-0.5 => Weapon::Prism,
        _ => Weapon::Blade,
    };
    let faced = |weapon: &Weapon| threats.incoming.iter().filter(|from| facing(from) == *weapon).count();
    [Weapon::Prism, Weapon::Blade, Weapon::Bulwark].into_iter().max_by_key(faced).unwrap_or(Weapon::Bulwark)
}

pub fn weapon(game: &Game, quarry: Option<&Foe>) -> Weapon {
    let ship = game.stage.ship.at();
    let in_the_way =
        game.stage.world.raycast(ship, Vec2::Y, quarry.map_or(FIELD.y, |foe| foe.at.y - ship.y).max(8.0));
    let ahead = |foe: &&Foe| foe.exposed && (foe.at.x - ship.x).abs() < 0.6 * (foe.at.y - ship.y);
    let lined_up = quarry.is_some_and(|foe| foe.met_by(ship, Vec2::Y).is_some());
    match (in_the_way.map(|hit| hit.obstacle), quarry) {
        (Some(Obstacle::Rock(_)), _) => Weapon::Blade,
        (Some(Obstacle::Terrain), Some(_)) => Weapon::Prism,
        (_, Some(foe)) if foe.role != Role::Mob && lined_up => Weapon::Needle,
        _ if game.foes.iter().filter(ahead).count() >= 4 => Weapon::Fan,
        (_, Some(foe)) if !lined_up && (foe.at.y < ship.y + 2.0 || (foe.at.x - ship.x).abs() > 5.0) => {
            Weapon::Seeker
        }
        _ => Weapon::Needle,
    }
}
