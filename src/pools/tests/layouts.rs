use super::Sighting;
use crate::gpu::assert_layout;
use crate::pools::batch::VolleyRecord;
use crate::pools::particles::{BurstRecord, ParticleSlot, ParticleTick};
use crate::pools::queries::Contact;
use crate::pools::readback::{Ledger, ParticleLedger, Tally};
use crate::pools::records::{PoolTick, Slot, StyleRecord};
use crate::pools::ring::Span;
use crate::pools::steps::Step;
use crate::pools::targets::CapsuleRecord;

#[test]
fn every_record_matches_its_twin() {
    let shader = "pools/resolve";
    assert_layout!(shader, Span { first, count, capacity });
    assert_layout!(shader, Slot { motion, control });
    assert_layout!(shader, Step { control, drift });
    assert_layout!(shader, StyleRecord { colour, shape, reach, damage, is_heavy, rank });
    assert_layout!(shader, CapsuleRecord { axis, extent });
    assert_layout!(shader, Contact { start, end, capsule_and_reach });
    assert_layout!(
        shader,
        Tally { vertex_count, instance_count, first_vertex, first_instance, bullets, damage }
    );
    assert_layout!(
        shader,
        Ledger { deferred, contacts, died, overwritten, blocked, grazes, occupied, tallies }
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
            spark_claims,
            near_targets
        }
    );
    assert_layout!("pools/fire", VolleyRecord { motion, motion_step, control, first, count, radius });

    let shader = "pools/particles";
    assert_layout!(shader, ParticleTick { window, born, bursts, from_bursts, seed, scroll_speed, map_lag });
    assert_layout!(shader, ParticleSlot { place, flight });
    assert_layout!(shader, ParticleLedger { sparks, died, overwritten });
    assert_layout!(shader, BurstRecord { centre, radius, velocity, speed, colour, size, kind, life, first });
    assert_layout!("pools/probe", Sighting { position, radius, velocity, detail, colour, age });
}
