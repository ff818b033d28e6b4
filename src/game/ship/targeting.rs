//! What the Seeker and aim assist lock on to.

use glam::Vec2;

use crate::game::hitbox::{Hitbox, Role};

/// Picks an enemy that lies along the held direction, or else the boss, or else the nearest. `least_cosine` is
/// that of the widest angle from the held direction that still counts.
pub fn pick(enemies: &[&Hitbox], ship: Vec2, held: Vec2, least_cosine: f32) -> Option<Vec2> {
    let nearest = |wanted: &dyn Fn(&Hitbox) -> bool| {
        let candidates = enemies.iter().filter(|enemy| wanted(enemy)).map(|enemy| enemy.at);
        candidates.min_by(|a, b| a.distance_squared(ship).total_cmp(&b.distance_squared(ship)))
    };
    let held = held.normalize_or_zero();
    nearest(&|enemy| held.dot((enemy.at - ship).normalize_or_zero()) >= least_cosine)
        .or_else(|| nearest(&|enemy| enemy.role == Role::Boss))
        .or_else(|| nearest(&|_| true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_held_direction_outranks_the_boss_which_outranks_the_nearest() {
        let enemy = |role, at| Hitbox { at, ..Hitbox::new(role) };
        let (left, boss, near) = (Vec2::new(-10.0, 2.0), Vec2::new(0.0, 20.0), Vec2::new(2.0, 3.0));
        let enemies = [&enemy(Role::Mob, left), &enemy(Role::Mob, near), &enemy(Role::Boss, boss)];
        assert_eq!(pick(&enemies, Vec2::ZERO, Vec2::NEG_X, 0.5), Some(left));
        assert_eq!(pick(&enemies, Vec2::ZERO, Vec2::NEG_Y, 0.5), Some(boss));
        assert_eq!(pick(&enemies[..2], Vec2::ZERO, Vec2::ZERO, 0.5), Some(near));
        assert_eq!(pick(&[], Vec2::ZERO, Vec2::Y, 0.5), None);
    }
}
