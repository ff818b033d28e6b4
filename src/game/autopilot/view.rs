//! What the autopilot can see of a game in one tick, apart from the bullets.

use glam::Vec2;

use crate::controls::Weapon;
use crate::game::crystal::Crystal;
use crate::game::ecs::query;
use crate::game::hitbox::Hitbox;
use crate::game::laser;
use crate::game::run::Game;
use crate::game::ship::state::Ship;
use crate::game::ship::tendril::Tendril;
use crate::game::ship::weapon::Guns;
use crate::game::transform::Transform;
use crate::level::tuning::Tuning;
use crate::orders::Capsule;
use crate::pattern::Laser;
use crate::world::World;

pub struct View<'a> {
    pub tuning: &'a Tuning,
    pub world: &'a World,
    pub ship: Ship,
    pub at: Vec2,
    pub weapon: Weapon,
    pub tendrils: Vec<Capsule>,
    /// The enemies that can be hit, oldest first.
    pub enemies: Vec<Hitbox>,
    pub crystals: Vec<Vec2>,
    /// Lasers and marked places.
    pub dangers: Vec<Capsule>,
}

impl<'a> View<'a> {
    pub fn of(game: &'a Game) -> Self {
        let (ecs, field, tuning) = (&game.simulation.ecs, &game.simulation.field, &game.level.tuning);
        let mut ship = query::<(&Ship, &Guns, &Transform)>(ecs);
        let (ship, guns, transform) = ship.single_mut();
        let lasers = query::<&Laser>(ecs);
        let lasers = lasers.iter().map(laser::area);
        Self {
            tuning,
            world: &field.world,
            ship: *ship,
            at: transform.now.at,
            weapon: guns.weapon,
            tendrils: query::<&Tendril>(ecs)
                .iter()
                .flat_map(|tendril| tendril.capsules(tuning.tendrils.radius))
                .collect(),
            enemies: query::<&Hitbox>(ecs).iter().filter(|enemy| enemy.exposed).cloned().collect(),
            crystals: query::<(&Crystal, &Transform)>(ecs)
                .iter()
                .map(|(_, transform)| transform.now.at)
                .collect(),
            dangers: lasers.chain(field.dangers.iter().map(|danger| danger.area)).collect(),
        }
    }
}
