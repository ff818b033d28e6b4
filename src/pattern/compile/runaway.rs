//! Finds loops and recursion that are certain never to wait. Those that only might not wait are
//! stopped by the limit on work, as they run.

use std::collections::{BTreeMap, BTreeSet};

use crate::pattern::Patterns;
use crate::pattern::script::{Script, Step};
use crate::pattern::value::{Amount, Value};
use crate::source::{Name, Problems, Spanned, name_in};

pub fn check(patterns: &Patterns, problems: &mut Problems) {
    let waiting = Waiting::find(patterns);
    let mut certain_calls = BTreeMap::new();
    for (name, definition) in &patterns.definitions {
        definition.script.iter().for_each(|step| waiting.check_loops(step, problems));
        let mut calls = Vec::new();
        waiting.calls_before_waiting(&definition.script, &mut calls);
        certain_calls.insert(name.as_str(), calls);
    }
    report_cycles(certain_calls, problems);
}

/// The scripts that run as part of a step, as opposed to those of the bullets that it fires.
fn parts(step: &Step) -> Vec<&Script> {
    match step {
        Step::Repeat(_, script) | Step::Every(_, script) | Step::During(_, script) => vec![script],
        Step::Forever(script) | Step::Mirror(script) | Step::Flip(script) => vec![script],
        Step::Parallel(scripts) => scripts.iter().collect(),
        Step::If(_, then, otherwise) => vec![then, otherwise],
        _ => Vec::new(),
    }
}

/// Whether `test` holds for any step that runs as part of these.
fn any_step<'a>(steps: &'a [Spanned<Step>], test: &mut impl FnMut(&'a Step) -> bool) -> bool {
    steps.iter().any(|step| test(step) || parts(step).into_iter().any(|part| any_step(part, test)))
}

fn constant(value: &Value) -> Option<f64> {
    match value.value {
        Amount::Number(number) => Some(number),
        Amount::Formula(_) => None,
    }
}

fn is_wait(step: &Step) -> bool {
    match step {
        Step::Wait(time) | Step::Every(time, _) => constant(time) != Some(0.0),
        Step::Spiral(_) | Step::NextTick => true,
        _ => false,
    }
}

/// Knows which patterns never wait, either themselves or through those that they run.
struct Waiting<'a> {
    never: BTreeSet<&'a str>,
}

impl<'a> Waiting<'a> {
    fn find(patterns: &'a Patterns) -> Self {
        let mut callers = BTreeMap::<&str, Vec<&str>>::new();
        let mut waiting = Vec::new();
        for (name, definition) in &patterns.definitions {
            let waits = any_step(&definition.script, &mut |step| {
                let Step::Run(call) = step else { return is_wait(step) };
                callers.entry(name_in(call)).or_default().push(name);
                // An unknown pattern is an error already, so it is taken to wait and causes no second one.
                !patterns.contains(name_in(call))
            });
            waiting.extend(waits.then_some(name.as_str()));
        }
        let mut never: BTreeSet<_> = patterns.definitions.keys().map(String::as_str).collect();
        while let Some(name) = waiting.pop() {
            never.remove(name);
            waiting.extend(callers.remove(name).unwrap_or_default());
        }
        Self { never }
    }

    fn may_wait(&self, step: &Spanned<Step>) -> bool {
        any_step(std::slice::from_ref(step), &mut |step| match step {
            Step::Run(call) => !self.never.contains(name_in(call)),
            _ => is_wait(step),
        })
    }

    fn check_loops(&self, step: &Spanned<Step>, problems: &mut Problems) {
        match &step.value {
            Step::Forever(_) | Step::Every(..) if !self.may_wait(step) => {
                let help = "put a `Wait` in it, or write `Every(0.1, [..])`";
                problems.error_with_help(step.span, "this loop never waits, so it would never end", help);
            }
            Step::Fire(firing)
            | Step::Ring(firing)
            | Step::Fan(firing)
            | Step::Line(firing)
            | Step::Wall(firing)
            | Step::Spiral(firing) => {
                firing
                    .then
                    .iter()
                    .flatten()
                    .chain(&firing.of)
                    .for_each(|step| self.check_loops(step, problems));
            }
            other => parts(other).into_iter().flatten().for_each(|step| self.check_loops(step, problems)),
        }
    }

    /// Collects the calls that a script is sure to make in its first tick.
    fn calls_before_waiting(&self, script: &'a Script, calls: &mut Vec<&'a Name>) {
        for step in script {
            match &step.value {
                Step::Run(call) => calls.push(call),
                Step::If(..) => {}
                Step::Repeat(times, _) if constant(times).is_none_or(|times| times < 1.0) => {}
                other => parts(other).into_iter().for_each(|part| self.calls_before_waiting(part, calls)),
            }
            if self.may_wait(step) {
                break;
            }
        }
    }
}

/// A depth-first search with its own stack, since a chain of calls may be as long as the file.
fn report_cycles(mut unvisited: BTreeMap<&str, Vec<&Name>>, problems: &mut Problems) {
    while let Some(first) = unvisited.pop_first() {
        let mut on_path = BTreeSet::from([first.0]);
        let mut path = vec![first];
        while let Some((name, calls)) = path.last_mut() {
            let Some(call) = calls.pop() else {
                on_path.remove(name);
                path.pop();
                continue;
            };
            let called = name_in(call);
            if on_path.contains(called) {
                let message =
                    format!("`{called}` runs itself again here without waiting, so it would never end");
                problems.error(call.span, message);
            } else if let Some(next) = unvisited.remove_entry(called) {
                on_path.insert(next.0);
                path.push(next);
            }
        }
    }
}
