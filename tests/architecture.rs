//! Holds the arrows between the folders of `src/`, which `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From each module to the paths that it names.
type Graph = BTreeMap<String, BTreeSet<String>>;

const RULES: [&str; 6] = ["game", "level", "pattern", "replay", "shape", "world"];
const DEVICES: [&str; 6] = ["wgpu", "winit", "kira", "gilrs", "egui", "glyphon"];

/// Every module but the tests, by its path from the crate's root, with the absolute paths that its code names.
fn modules() -> Graph {
    let mut graph = Graph::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut graph);
    graph
}

fn read_folder(folder: &Path, parents: &[String], graph: &mut Graph) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module =
            if stem == "mod" { parents.to_vec() } else { [parents, std::slice::from_ref(&stem)].concat() };
        if stem.ends_with("tests") || (parents.is_empty() && (stem == "lib" || stem == "main")) {
            continue;
        } else if path.is_dir() {
            read_folder(&path, &module, graph);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            graph.insert(
                module.join("::"),
                paths_in(code).iter().map(|path| absolute(path, &module)).collect(),
            );
        }
    }
}

/// Every `a::b` in some code, with each `a::{b, c}` written out.
fn paths_in(code: &str) -> Vec<String> {
    let code: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let (mut paths, mut groups, mut path) = (Vec::new(), Vec::<String>::new(), String::new());
    for character in code.join("\n").chars() {
        if character.is_alphanumeric() || character == '_' || character == ':' {
            path.push(character);
            continue;
        }
        let named = !path.is_empty();
        let whole = groups.concat() + &path;
        if character == '{' && path.ends_with("::") {
            groups.push(path.clone());
        } else if named && whole.contains("::") {
            paths.push(whole);
        }
        if character == '}' {
            groups.pop();
        }
        path.clear();
    }
    paths
}

fn absolute(path: &str, module: &[String]) -> String {
    match (path.strip_prefix("crate::"), path.strip_prefix("super::")) {
        (Some(rest), _) => rest.to_owned(),
        (_, Some(rest)) if rest.starts_with("super::") => absolute(rest, &module[..module.len() - 1]),
        (_, Some(rest)) => [&module[..module.len() - 1], &[rest.to_owned()]].concat().join("::"),
        _ if DEVICES.iter().any(|device| path.starts_with(&format!("{device}::"))) => path.to_owned(),
        _ => format!("{}::{path}", module.join("::")),
    }
}

fn folders() -> Graph {
    let first = |path: &str| path.split("::").next().unwrap().to_owned();
    let mut graph = Graph::new();
    for (module, paths) in modules() {
        let own = first(&module);
        graph
            .entry(own.clone())
            .or_default()
            .extend(paths.iter().map(|path| first(path)).filter(|used| *used != own));
    }
    graph
}

/// A chain of arrows from one node to another, if there is any.
fn chain(graph: &Graph, from: &str, to: &str, seen: &mut BTreeSet<String>) -> Option<String> {
    graph.get(from)?.iter().find_map(|next| {
        let rest = if next == to {
            Some(to.to_owned())
        } else {
            seen.insert(next.clone()).then(|| chain(graph, next, to, seen))?
        };
        rest.map(|rest| format!("{from} -> {rest}"))
    })
}

fn cycles(graph: &Graph) -> Vec<String> {
    graph.keys().filter_map(|node| chain(graph, node, node, &mut BTreeSet::new())).collect()
}

#[test]
fn the_rules_reach_no_device_even_through_other_folders() {
    let graph = folders();
    let reached = |folder: &str| {
        DEVICES
            .iter()
            .filter_map(|device| chain(&graph, folder, device, &mut BTreeSet::new()))
            .collect::<Vec<_>>()
    };
    assert!(reached("session").iter().any(|chain| chain.ends_with("wgpu")), "the test can see arrows");
    assert_eq!(RULES.into_iter().flat_map(reached).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn arrows_between_folders_run_one_way() {
    assert_eq!(cycles(&folders()), [""; 0]);
}

fn game_files() -> Graph {
    let modules: Graph = modules().into_iter().filter(|(module, _)| module.starts_with("game")).collect();
    let file_of = |path: &String| {
        let holds = |module: &&String| format!("{path}::").starts_with(&format!("{module}::"));
        modules.keys().filter(holds).max_by_key(|module| module.len()).cloned()
    };
    let arrows = |(module, paths): (&String, &BTreeSet<String>)| {
        (module.clone(), paths.iter().filter_map(file_of).filter(|file| file != module).collect())
    };
    modules.iter().map(arrows).collect()
}

#[test]
fn the_files_of_the_game_form_no_cycle() {
    assert_eq!(cycles(&game_files()), [""; 0]);
}

#[test]
fn no_system_reaches_the_presentation() {
    let graph = game_files();
    let reaches = |from| chain(&graph, from, "game::presentation::state", &mut BTreeSet::new());
    assert!(reaches("game::run").is_some(), "the test can see arrows");
    assert_eq!(reaches("game::tick"), None);
}
