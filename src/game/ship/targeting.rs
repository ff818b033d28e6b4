//! What the Seeker and aim assist lock on to.

use glam::Vec2;

use crate::game::enemy::{Foe, Role};

/// The least dot product of the held direction and the direction to a target that lies along it.
const ALONG: f32 = 0.5;

/// One that lies along the held direction, or else the boss, or else the nearest. With none, shots fly
/// straight ahead.
pub fn pick(foes: &[Foe], ship: Vec2, held: Vec2) -> Option<Vec2> {
    let nearest = |wanted: &dyn Fn(&Foe) -> bool| {
        let candidates = foes.iter().filter(|foe| foe.exposed && wanted(foe)).map(|foe| foe.at);
        candidates.min_by(|a, b| a.distance_squared(ship).total_cmp(&b.distance_squared(ship)))
    };
    let held = held.normalize_or_zero();
    nearest(&|foe| held.dot((foe.at - ship).normalize_or_zero()) >= ALONG)
        .or_else(|| nearest(&|foe| foe.role == Role::Boss))
        .or_else(|| nearest(&|_| true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_held_direction_outranks_the_boss_which_outranks_the_nearest() {
        let foe = |role, at| Foe {
            entity: hecs::Entity::DANGLING,
            role,
            at,
            moved: Vec2::ZERO,
            capsules: Vec::new(),
            exposed: true,
        };
        let (left, boss, near) = (Vec2::new(-10.0, 2.0), Vec2::new(0.0, 20.0), Vec2::new(2.0, 3.0));
        let foes = [foe(Role::Mob, left), foe(Role::Mob, near), foe(Role::Boss, boss)];
        assert_eq!(pick(&foes, Vec2::ZERO, Vec2::NEG_X), Some(left));
        assert_eq!(pick(&foes, Vec2::ZERO, Vec2::NEG_Y), Some(boss));
        assert_eq!(pick(&foes[..2], Vec2::ZERO, Vec2::ZERO), Some(near));
        assert_eq!(pick(&[], Vec2::ZERO, Vec2::Y), None);
    }
}
