mod checking;
mod firing;
mod running;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;
use rand::SeedableRng;

use super::*;
use crate::orders::{StyleId, Volley};
use crate::source::{Bundle, Error, Problems};

const STYLES: [&str; 6] = ["small", "orb", "big", "dart", "needle", "seed"];
/// Due right of the muzzle, so the aim is 90.
const SHIP: Vec2 = Vec2::new(10.0, 0.0);

/// Compiles the entries of a `patterns` map, which start on line 1.
fn compile(patterns: &str) -> Result<(Library, Bundle), Error> {
    let bundle = Bundle::from_text(&format!("{{{patterns}}}"));
    let mut problems = Problems::default();
    let Some(patterns) = bundle.parse::<Patterns>(bundle.root(), &mut problems) else {
        return Err(problems.into_error(&bundle));
    };
    let styles: BTreeMap<_, _> =
        STYLES.iter().zip(0..).map(|(name, id)| (name.to_string(), StyleId(id))).collect();
    let mut library = patterns.compile(&styles, &mut problems);
    library.add_entry(&DEFAULT_ENTRY.into(), &mut problems);
    problems.finish(&bundle).map(|()| (library, bundle))
}

struct Rig {
    interpreter: Interpreter,
    emitter: Emitter,
    muzzle: Muzzle,
    bundle: Bundle,
    tick: u32,
    /// With the tick in which each was fired.
    volleys: Vec<(u32, Volley)>,
}

impl Rig {
    fn new(patterns: &str) -> Self {
        Self::with(patterns, Side::AsWritten, 1)
    }

    fn with(patterns: &str, side: Side, seed: u64) -> Self {
        let (library, bundle) = compile(patterns).unwrap();
        let interpreter = Interpreter::new(
            Arc::new(library),
            0.5,
            RandomSource::Seeded(rand_pcg::Pcg32::seed_from_u64(seed)),
        );
        let emitter = interpreter.start(DEFAULT_ENTRY, side);
        let muzzle = Muzzle { origin: Vec2::ZERO, heading: 180.0 };
        Self { interpreter, emitter, muzzle, bundle, tick: 0, volleys: Vec::new() }
    }

    fn of_steps(steps: &str) -> Self {
        Self::new(&format!("\"main\": [{steps}]"))
    }

    fn run(&mut self, ticks: u32) -> Result<&mut Self, Error> {
        for _ in 0..ticks {
            let mut released = Vec::new();
            let ran = self.interpreter.run(&mut self.emitter, self.muzzle, SHIP);
            let ran = ran.and_then(|stepped| self.interpreter.step(SHIP, &mut released).map(|()| stepped));
            self.muzzle.origin += ran.map_err(|fault| self.bundle.error_at(fault.span, fault.message))?.moved;
            self.volleys.extend(released.into_iter().map(|volley| (self.tick - 1, volley)));
            self.tick += 1;
        }
        Ok(self)
    }

    fn each(&self, value: impl Fn(&Volley, f32) -> f32) -> Vec<f32> {
        let members =
            self.volleys.iter().flat_map(|(_, volley)| (0..volley.count).map(move |n| (volley, n as f32)));
        members.map(|(volley, n)| (value(volley, n) * 100.0).round() / 100.0).collect()
    }

    fn headings(&self) -> Vec<f32> {
        self.each(|volley, n| (volley.heading + n * volley.heading_step + 0.001).rem_euclid(360.0))
    }

    fn speeds(&self) -> Vec<f32> {
        self.each(|volley, n| volley.speed + n * volley.speed_step)
    }

    fn xs(&self) -> Vec<f32> {
        self.each(|volley, n| volley.origin.x + n * volley.origin_step.x)
    }

    fn times(&self) -> Vec<u32> {
        self.volleys.iter().map(|(tick, _)| *tick).collect()
    }
}

/// What some steps fire in their first two seconds.
fn fired(steps: &str) -> Rig {
    let mut rig = Rig::of_steps(steps);
    rig.run(121).unwrap();
    rig
}

#[track_caller]
fn assert_mentions(error: Option<Error>, parts: &[&str]) {
    let text = error.expect("it should have failed").to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn every_example_in_the_manual_fires() {
    let manual = include_str!("../../../docs/patterns.md").replace('\r', "");
    let examples: Vec<_> =
        manual.split("```ron\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(examples.len() >= 7);
    for example in examples {
        let whole_file =
            example.strip_prefix("(version: 1, patterns: {").and_then(|it| it.strip_suffix("})\n"));
        let mut rig = Rig::new(whole_file.unwrap_or(example));
        assert!(rig.run(300).unwrap().headings().len() >= 8, "{example}");
    }
}
