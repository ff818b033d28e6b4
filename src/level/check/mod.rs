//! Errors of meaning: names that nothing defines, and numbers out of range. Every definition is checked,
//! whether or not the timeline uses it.

mod cues;
mod enemies;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::Vec2;

use super::figure::Geometries;
use super::file::File;
use super::tuning::Tuning;
use super::{Body, Cues, Facing, Geometry, Styles, Table, limits};
use crate::controls::Hue;
use crate::pattern::Library;
use crate::scene::living::{Patches, Skeleton};
use crate::shape;
use crate::source::{Name, Problems, Span, within};

/// Nothing may be placed further than this from the middle of the field, along either axis.
const FURTHEST: f32 = 500.0;

pub struct Checker<'a> {
    file: &'a File,
    problems: &'a mut Problems,
    /// The place of the definition, cue or act being checked. A bad number is reported there.
    span: Span,
    library: Library,
    geometries: Geometries,
}

/// Reports each definition that fails its own check.
pub fn each<T>(table: &Table<T>, problems: &mut Problems, check: impl Fn(&T) -> Result<(), String>) {
    for definition in table.0.values() {
        if let Err(message) = check(definition) {
            problems.error(definition.span, message);
        }
    }
}

impl<'a> Checker<'a> {
    /// Checks a merged file. That builds the patterns and the shapes, so they are returned for play to use.
    pub fn run(
        file: &'a File,
        tuning: &Tuning,
        styles: &Styles,
        timeline: &Cues,
        problems: &'a mut Problems,
    ) -> (Library, Geometries) {
        each(&file.materials, problems, |material| material.check());
        each(&file.looks, problems, |look| look.check());
        each(&file.terrains, problems, |terrain| terrain.check());
        each(&file.waters, problems, |water| water.check());
        each(&file.skins, problems, |skin| skin.check());
        each(&file.giants, problems, |giant| giant.check());
        file.songs.0.values().for_each(|song| song.check(problems));
        let library = file.patterns.compile(&styles.ids, problems);
        let geometries =
            Geometries { of_bodies: BTreeMap::new(), models: shape::build_models(&file.shapes, problems) };
        let mut checker = Self { file, problems, span: Span::default(), library, geometries };
        checker.tuning(tuning);
        checker.span = file.rank_bonus.span;
        checker.within("rank_bonus", *file.rank_bonus, 0.0..=1.0);
        for points in file.paths.0.values() {
            checker.span = points.span;
            checker.within("the number of points", points.len(), 1..=1000);
            points.iter().for_each(|point| checker.point("a coordinate", *point));
        }
        file.enemies.0.values().for_each(|mob| checker.mob(mob));
        file.bosses.0.values().for_each(|boss| checker.boss(boss));
        checker.timeline(timeline);
        (checker.library, checker.geometries)
    }

    fn tuning(&mut self, tuning: &Tuning) {
        let crystals = Hue::ALL.map(|hue| &tuning.hues[hue].crystal);
        for body in
            [&tuning.ship.body, &tuning.bosses.spike, &tuning.bosses.meteor].into_iter().chain(crystals)
        {
            self.span = body.shape.span;
            self.body(body);
        }
        for weapon in tuning.weapons.all() {
            self.name("bullet", &tuning.weapons[weapon].style, &self.file.bullets);
        }
        // A giant turns into pieces of this shape, so it cannot be a giant itself.
        if self.file.giants.get(&tuning.bosses.meteor.shape).is_some()
            && !self.file.shapes.contains_key(&tuning.bosses.meteor.shape)
        {
            self.problems.unknown("shape", &tuning.bosses.meteor.shape, self.file.shapes.keys());
        }
        self.name("material", &tuning.rocks.material, &self.file.materials);
        self.name("terrain", &tuning.level.terrain, &self.file.terrains);
    }

    fn body(&mut self, body: &Body) {
        self.name("material", &body.material, &self.file.materials);
        self.within("scale", body.scale, 0.05..=50.0);
        body.radius.into_iter().for_each(|radius| self.within("radius", radius, 0.1..=15.0));
        if let Facing::Spin(degrees) = body.facing {
            self.within("Spin", degrees, -3600.0..=3600.0);
        }
        if let Some(lamp) = body.lamp {
            self.within("intensity", lamp.intensity, 0.0..=50.0);
            self.within("range", lamp.range, 0.1..=200.0);
            lamp.cone.into_iter().for_each(|cone| self.within("cone", cone, 1.0..=89.0));
        }
        body.skin.iter().for_each(|skin| self.name("skin", skin, &self.file.skins));
        let giant = self.file.giants.get(&body.shape);
        let Some(model) = self.geometries.models.get(body.shape.as_str()) else {
            match giant {
                Some(giant) if giant.check().is_ok() => {
                    self.geometries
                        .of_bodies
                        .entry(body.geometry_key())
                        .or_insert_with(|| Geometry::Giant(Arc::new(Skeleton::new(giant))));
                }
                Some(_) => {}
                None => {
                    let names = self.file.shapes.keys().chain(self.file.giants.0.keys());
                    self.problems.unknown("shape", &body.shape, names);
                }
            }
            return;
        };
        let skin =
            body.skin.as_ref().and_then(|name| self.file.skins.get(name)).filter(|skin| skin.check().is_ok());
        self.geometries.of_bodies.entry(body.geometry_key()).or_insert_with(|| match skin {
            Some(skin) => Geometry::Smooth(model.clone(), Arc::new(Patches::new(&model.mesh, skin))),
            None => Geometry::Faceted(model.clone()),
        });
    }

    fn name<T>(&mut self, kind: &str, name: &Name, table: &Table<T>) {
        if table.get(name).is_none() {
            self.problems.unknown(kind, name, table.0.keys());
        }
    }

    fn material(&mut self, name: Option<&Name>) {
        name.into_iter().for_each(|name| self.name("material", name, &self.file.materials));
    }

    fn pattern(&mut self, call: &Name) {
        self.library.add_entry(call, self.problems);
    }

    fn report(&mut self, result: Result<(), String>) {
        if let Err(message) = result {
            self.problems.error(self.span, message);
        }
    }

    fn within<T: PartialOrd + Display>(&mut self, field: &str, value: T, range: RangeInclusive<T>) {
        self.report(within(field, value, range));
    }

    fn seconds(&mut self, field: &str, value: f32) {
        self.within(field, value, 0.0..=limits::SECONDS);
    }

    fn point(&mut self, field: &str, point: Vec2) {
        point.to_array().into_iter().for_each(|value| self.within(field, value, -FURTHEST..=FURTHEST));
    }
}
