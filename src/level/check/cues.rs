//! Checks of the timeline and its sections.

use std::collections::{BTreeMap, BTreeSet};

use super::Checker;
use crate::level::{CameraMove, Cue, Cues, Meteors, Wave, limits};
use crate::music;
use crate::source::Name;
use crate::world::MAX_SCROLL_SPEED;

const ROCK_RADIUS: std::ops::RangeInclusive<f32> = 0.3..=12.0;

/// How deeply each section nests other sections. The entry is `None` while that is being worked out.
type Depths<'a> = BTreeMap<&'a str, Option<usize>>;

impl<'a> Checker<'a> {
    pub(super) fn timeline(&mut self, timeline: &Cues) {
        let mut bookmarks = BTreeSet::new();
        for cue in timeline.iter() {
            self.span = cue.span;
            match &cue.value {
                Cue::Bookmark(name) if !bookmarks.insert(name.as_str()) => {
                    self.problems
                        .error(name.span, format!("there is already a bookmark {:?}", name.as_str()));
                }
                Cue::Bookmark(_) => {}
                cue => self.cue(cue),
            }
        }
        let mut depths = Depths::new();
        for (name, cues) in &self.file.sections.0 {
            self.cues(cues);
            self.depth_of(name, 0, &mut depths);
        }
    }

    fn depth_of(&mut self, name: &'a Name, above: usize, depths: &mut Depths<'a>) -> usize {
        let Some(cues) = self.file.sections.get(name) else { return 0 };
        let depth = match depths.get(name.as_str()) {
            Some(Some(depth)) => *depth,
            Some(None) => {
                self.problems.error(name.span, format!("the section {:?} runs itself", name.as_str()));
                return 0;
            }
            None if above > limits::SECTION_DEPTH => 0,
            None => {
                depths.insert(name, None);
                let mut called = Vec::new();
                sections_run_by(cues, &mut called);
                let depth = 1 + called
                    .into_iter()
                    .map(|name| self.depth_of(name, above + 1, depths))
                    .max()
                    .unwrap_or(0);
                depths.insert(name, Some(depth));
                depth
            }
        };
        if above == 0 && depth > limits::SECTION_DEPTH {
            self.problems.error(
                name.span,
                format!("sections may run sections at most {} deep", limits::SECTION_DEPTH),
            );
        }
        depth
    }

    fn cues(&mut self, cues: &Cues) {
        for cue in cues.iter() {
            self.span = cue.span;
            self.cue(cue);
        }
    }

    fn cue(&mut self, cue: &Cue) {
        let file = self.file;
        match cue {
            Cue::Wait(seconds) => self.seconds("the time", *seconds),
            Cue::Until { limit, .. } => self.seconds("limit", *limit),
            Cue::Bookmark(name) => {
                self.problems.error(
                    name.span,
                    "a bookmark must stand in the timeline itself, not in a list within it",
                );
            }
            Cue::Repeat { times, .. } => self.within("times", *times, 0..=10_000),
            Cue::Loop(cues) if !cues.is_empty() && !cues.iter().any(|cue| cue.takes_time()) => {
                self.problems.error(self.span, "this `Loop` never waits; add a `Wait`");
            }
            Cue::Meanwhile(_) | Cue::Loop(_) | Cue::From { .. } => {}
            Cue::Section(name) => self.name("section", name, &file.sections),
            Cue::Wave(wave) => self.wave(wave),
            Cue::Meteors(meteors) => self.meteors(meteors),
            Cue::Rock(rock) => {
                self.point("at", rock.at);
                self.within("velocity", rock.velocity.length(), 0.0..=60.0);
                self.within("radius", rock.radius, ROCK_RADIUS);
                self.within("toughness", rock.toughness, 0.01..=1e6);
                self.material(rock.material.as_ref());
                if let Some(shape) = rock.shape.as_ref().filter(|shape| !file.shapes.contains_key(*shape)) {
                    self.problems.unknown("shape", shape, file.shapes.keys());
                }
            }
            Cue::Prop(prop) => {
                self.body(&prop.body);
                self.point("at", prop.at);
                self.within("height", prop.height, -200.0..=50.0);
            }
            Cue::Storm { pattern, at, over } => {
                self.pattern(pattern);
                self.point("at", *at);
                self.seconds("over", *over);
            }
            Cue::Boss(name) => self.name("boss", name, &file.bosses),
            Cue::Siege(siege) => {
                self.name("boss", &siege.boss, &file.bosses);
                self.within("limit", siege.limit, 1.0..=limits::SECONDS);
                self.seconds("rest", siege.rest);
            }
            Cue::Terrain(name) => self.name("terrain", name, &file.terrains),
            Cue::Water(name) => name.iter().for_each(|name| self.name("water", name, &file.waters)),
            Cue::Look { name, over } => {
                self.name("look", name, &file.looks);
                self.seconds("over", *over);
            }
            Cue::Scroll { speed, over } => {
                self.within("speed", *speed, 0.0..=MAX_SCROLL_SPEED);
                self.seconds("over", *over);
            }
            Cue::Camera(wanted) => self.camera(wanted),
            Cue::Music(name) => {
                let known = || {
                    file.songs
                        .0
                        .keys()
                        .map(|own| own.as_str())
                        .chain(music::shipped_songs().map(|song| song as &str))
                };
                if !known().any(|song| song == name.as_str()) {
                    self.problems.unknown("song", name, known());
                }
            }
            Cue::Title(text) | Cue::Hint(text) => {
                self.within("the number of characters", text.chars().count(), 0..=200)
            }
        }
        lists_within(cue).iter().for_each(|cues| self.cues(cues));
    }

    fn wave(&mut self, wave: &Wave) {
        self.name("enemy", &wave.enemy, &self.file.enemies);
        self.name("path", &wave.path, &self.file.paths);
        wave.lanes.iter().for_each(|lane| self.within("lanes", *lane, -10.0..=10.0));
        self.seconds("every", wave.every);
        self.within("pace", wave.pace, 0.05..=10.0);
        let factors =
            [wave.count, wave.lanes.len() as u32, wave.formation.size(), wave.side.signs().len() as u32];
        self.within(
            "the number of mobs in the wave",
            factors.into_iter().fold(1, u32::saturating_mul),
            1..=limits::SPAWNS,
        );
    }

    fn meteors(&mut self, meteors: &Meteors) {
        self.within("count", meteors.count, 1..=limits::SPAWNS);
        self.within("every", meteors.every, 0.05..=limits::SECONDS);
        self.within("drift", meteors.drift, 0.0..=30.0);
        self.material(meteors.material.as_ref());
        for (field, (least, most), range) in [
            ("radius", meteors.radius, ROCK_RADIUS),
            ("speed", meteors.speed, 0.5..=60.0),
            ("x", meteors.x, -40.0..=40.0),
        ] {
            self.within(field, least, range.clone());
            self.within(field, most, range);
        }
    }

    fn camera(&mut self, wanted: &CameraMove) {
        wanted.tilt.into_iter().for_each(|tilt| self.within("tilt", tilt, 0.0..=82.0));
        wanted.fov.into_iter().for_each(|fov| self.within("fov", fov, 15.0..=90.0));
        self.within("turn", wanted.turn, -360.0..=360.0);
        self.within("roll", wanted.roll, -360.0..=360.0);
        self.within("zoom", wanted.zoom, 0.5..=8.0);
        self.seconds("over", wanted.over);
    }
}

fn lists_within(cue: &Cue) -> &[Cues] {
    match cue {
        Cue::Repeat { cues, .. } | Cue::Meanwhile(cues) | Cue::Loop(cues) | Cue::From { cues, .. } => {
            std::slice::from_ref(cues)
        }
        Cue::Siege(siege) => &siege.phases,
        _ => &[],
    }
}

fn sections_run_by<'a>(cues: &'a Cues, names: &mut Vec<&'a Name>) {
    for cue in cues.iter() {
        if let Cue::Section(name) = &cue.value {
            names.push(name);
        }
        lists_within(cue).iter().for_each(|cues| sections_run_by(cues, names));
    }
}
