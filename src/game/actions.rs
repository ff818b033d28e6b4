//! What a level's cues and its enemies' acts can change. It leaves out the ship, the score and the orders.

use glam::Vec2;
use hecs::Entity;

use super::barrage::Barrage;
use super::cosmetics::Cosmetics;
use super::danger::Danger;
use super::ecs::Commands;
use super::random::Random;
use crate::world::World;

pub struct Actions<'a> {
    pub commands: &'a mut Commands,
    pub random: &'a mut Random,
    pub barrage: &'a mut Barrage,
    pub world: &'a mut World,
    pub cosmetics: &'a mut Cosmetics,
    pub dangers: &'a mut Vec<Danger>,
    pub suctions: &'a mut Vec<Suction>,
}

/// An enemy's pull on the mobs that it summoned, for one tick. It eats those that arrive.
#[derive(Clone, Copy)]
pub struct Suction {
    pub summoner: Entity,
    pub mouth: Vec2,
    /// A mob this close to the mouth is eaten.
    pub reach: f32,
    /// The share of its full health that each one restores.
    pub heal: f32,
}
