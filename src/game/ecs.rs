//! What the rules add to hecs: a fixed order of entities, parent links, and queries that a system can name in
//! its signature.

use std::collections::BTreeMap;

use hecs::{DynamicBundle, Entity, EntityBuilder, QueryShared, ViewBorrow};

use crate::level::limits;

/// Numbers all entities in the order of their making. hecs promises no order, so queries sort by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub u32);

/// Numbers the entities that a level fills the field with: enemies, hazards, crystals and sweeps. The state's
/// hash includes these numbers, so a new kind of entity must not take one, or stored replays would differ.
#[derive(Clone, Copy, Debug)]
pub struct ActorId(pub u32);

/// What an entity is attached to: the ship for a tendril, a boss for its part, an enemy for its laser.
#[derive(Clone, Copy, Debug)]
pub struct Parent(pub Entity);

/// The entities that have the components `Q`, oldest first. As in Bevy, two queries that are alive at once
/// must not write and read one component of one entity.
pub struct Query<'w, Q: hecs::Query> {
    view: ViewBorrow<'w, Q>,
    order: Vec<(Serial, Entity)>,
}

pub fn query<Q: hecs::Query>(ecs: &hecs::World) -> Query<'_, Q> {
    let mut matching = ecs.query::<(&Serial, Entity)>().with::<Q>();
    let mut order: Vec<_> = matching.iter().map(|(serial, entity)| (*serial, entity)).collect();
    order.sort_unstable_by_key(|(serial, _)| *serial);
    Query { view: ecs.view(), order }
}

impl<Q: hecs::Query> Query<'_, Q> {
    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn for_each(&mut self, mut visit: impl FnMut(Q::Item<'_>)) {
        for &(_, entity) in &self.order {
            self.view.get_mut(entity).map(&mut visit);
        }
    }

    pub fn get_mut(&mut self, entity: Entity) -> Option<Q::Item<'_>> {
        self.view.get_mut(entity)
    }

    /// Only for queries of the ship, which exists from the start of a run to its end.
    pub fn single_mut(&mut self) -> Q::Item<'_> {
        self.order.first().and_then(|&(_, entity)| self.view.get_mut(entity)).expect("there is always a ship")
    }
}

impl<Q: QueryShared + hecs::Query> Query<'_, Q> {
    pub fn iter(&self) -> impl Iterator<Item = Q::Item<'_>> {
        self.order.iter().filter_map(|&(_, entity)| self.view.get(entity))
    }

    pub fn get(&self, entity: Entity) -> Option<Q::Item<'_>> {
        self.view.get(entity)
    }
}

/// Entities that appear or go at the next `flush`, since queries hold the world until then.
#[derive(Default)]
pub struct Commands {
    spawns: Vec<Spawn>,
    despawns: Vec<Entity>,
    last_serial: u32,
    last_actor: u32,
    /// The actors that exist or are about to.
    actors: usize,
}

struct Spawn {
    serial: Serial,
    parent: Option<Serial>,
    components: EntityBuilder,
}

impl Commands {
    pub fn spawn(&mut self, components: impl DynamicBundle) -> Serial {
        self.queue(components).serial
    }

    /// Spawns an entity that has an `ActorId`.
    pub fn spawn_actor(&mut self, components: impl DynamicBundle) -> Serial {
        (self.last_actor, self.actors) = (self.last_actor + 1, self.actors + 1);
        let id = ActorId(self.last_actor);
        let spawn = self.queue(components);
        spawn.components.add(id);
        spawn.serial
    }

    /// Gives the entity that was spawned last a `Parent`, which must itself be waiting to appear.
    pub fn attach_last_to(&mut self, parent: Serial) {
        if let Some(child) = self.spawns.last_mut() {
            child.parent = Some(parent);
        }
    }

    pub fn despawn(&mut self, entity: Entity) {
        self.despawns.push(entity);
    }

    /// Whether there are more actors than a level may have, counting those that are about to appear.
    pub fn is_overfull(&self) -> bool {
        self.actors > limits::ENTITIES as usize
    }

    pub fn flush(&mut self, ecs: &mut hecs::World) {
        for entity in self.despawns.drain(..) {
            // Two systems may both have asked, so it may be gone already.
            self.actors -= usize::from(ecs.get::<&ActorId>(entity).is_ok());
            ecs.despawn(entity).ok();
        }
        let mut spawned = BTreeMap::new();
        for Spawn { serial, parent, mut components } in self.spawns.drain(..) {
            if let Some(&parent) = parent.and_then(|parent| spawned.get(&parent)) {
                components.add(Parent(parent));
            }
            spawned.insert(serial, ecs.spawn(components.add(serial).build()));
        }
    }

    fn queue(&mut self, bundle: impl DynamicBundle) -> &mut Spawn {
        self.last_serial += 1;
        let mut components = EntityBuilder::new();
        components.add_bundle(bundle);
        self.spawns.push_mut(Spawn { serial: Serial(self.last_serial), parent: None, components })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn queries_keep_the_order_of_spawning_across_archetypes_and_reused_slots() {
        let (mut ecs, mut commands) = (hecs::World::new(), Commands::default());
        commands.spawn(('a',));
        commands.spawn(('b', true));
        commands.spawn(('c',));
        commands.flush(&mut ecs);
        let oldest = query::<Entity>(&ecs).iter().next().unwrap();
        commands.despawn(oldest);
        commands.spawn(('d',));
        commands.flush(&mut ecs);
        assert_eq!(query::<&char>(&ecs).iter().collect::<String>(), "bcd");
    }

    #[test]
    fn a_child_is_linked_to_a_parent_that_appears_with_it() {
        let (mut ecs, mut commands) = (hecs::World::new(), Commands::default());
        let parent = commands.spawn(('p',));
        commands.spawn(('x',));
        commands.spawn(('c',));
        commands.attach_last_to(parent);
        commands.flush(&mut ecs);
        let (names, children) = (query::<&char>(&ecs), query::<(&char, &Parent)>(&ecs));
        let links: Vec<_> =
            children.iter().map(|(child, parent)| (*child, *names.get(parent.0).unwrap())).collect();
        assert_eq!(links, [('c', 'p')]);
    }
}
