use super::Probed;
use crate::gpu::assert_layout;
use crate::pools::batch::VolleyRecord;
use crate::pools::particles::{BurstRecord, ParticleSlot, ParticleTick};
use crate::pools::queries::Contact;
use crate::pools::readback::{ParticleTally, PoolTally, TargetTally};
use crate::pools::records::{BulletSlot, PoolTick, StyleRecord};
use crate::pools::ring::Span;
use crate::pools::steps::Step;
use crate::pools::targets::CapsuleRecord;

#[test]
fn every_record_has_the_layout_that_its_shader_expects() {
    let shader = "pools/resolve";
    assert_layout!(shader, Span { first, count, capacity });
    assert_layout!(shader, BulletSlot { motion, control });
    assert_layout!(shader, Step { control, drift });
    assert_layout!(shader, StyleRecord { colour, shape, hit_radius, damage, is_heavy, rank });
    assert_layout!(shader, CapsuleRecord { start, direction, moved, length, radius, target_index, kind });
    assert_layout!(shader, Contact { start, end, capsule_and_radius });
    assert_layout!(
        shader,
        TargetTally { vertex_count, instance_count, first_vertex, first_instance, bullets, damage }
    );
    assert_layout!(
        shader,
        PoolTally { deferred, contacts, died, overwritten, blocked, grazes, occupied, per_target }
    );
    assert_layout!(
        shader,
        PoolTick {
            window,
            fired,
            aim,
            sample_corner,
            has_aim,
            now,
            is_bounded,
            volleys,
            capsules,
            capsules_per_bit,
            spark_requests,
            near_targets
        }
    );
    assert_layout!("pools/fire", VolleyRecord { motion, motion_step, control, first, count, radius });

    let shader = "pools/particles";
    assert_layout!(
        shader,
        ParticleTick { window, spawned, bursts, from_bursts, seed, scroll_speed, map_lag }
    );
    assert_layout!(shader, ParticleSlot { position_and_life, velocity_and_colour });
    assert_layout!(shader, ParticleTally { sparks, died, overwritten });
    assert_layout!(shader, BurstRecord { centre, radius, velocity, speed, colour, size, kind, life, first });
    assert_layout!("pools/probe", Probed { position, radius, velocity, detail, colour, age });
}
