//! Links and validates the shaders, and embeds them with the shipped levels and assets.
//!
//! A `.wesl` file with an entry point becomes one WGSL module; the others exist to be imported. This script
//! runs unoptimised after every edit of a level, so it relinks only the shaders whose sources have changed.

#[path = "build/format/mod.rs"]
mod format;

use std::collections::HashSet;
use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use naga::valid::{Capabilities, ValidationFlags, Validator};
use wesl::{EscapeMangler, Mangler, ModulePath, StandardResolver, Wesl};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    embed_shipped(&out)?;
    fs::write(out.join("schema.rs"), format::schema()?)?;
    embed_shaders(&out)
}

/// Writes an expression of type `&[(&str, &[u8])]`.
fn embed_shipped(out: &Path) -> Result<()> {
    let root = env::current_dir()?;
    let mut table = String::new();
    for name in [files_under("assets")?, files_under("levels")?].concat() {
        table += &format!("({name:?}, include_bytes!({:?}).as_slice()),\n", root.join(&name));
    }
    Ok(fs::write(out.join("shipped.rs"), format!("&[\n{table}]"))?)
}

/// Writes an expression of type `&[(&str, &str)]`. Reports every broken shader, not just the first.
fn embed_shaders(out: &Path) -> Result<()> {
    let mut sources = Vec::new();
    for file in files_under("shaders")? {
        if let Some(name) = file.strip_prefix("shaders/").and_then(|name| name.strip_suffix(".wesl")) {
            sources.push((name.to_owned(), fs::read_to_string(&file)?));
        }
    }
    let mut linker = Wesl::new("shaders");
    linker.set_custom_mangler(KeepPublicNames::new(&sources));

    let (mut table, mut errors) = (String::new(), String::new());
    for (name, _) in sources.iter().filter(|(_, text)| has_entry_point(text)) {
        let linked = out.join(name.replace('/', "-")).with_extension("wgsl");
        if let Err(error) = link_if_stale(&linker, name, &linked) {
            errors += &format!("error in shaders/{name}.wesl:\n{error}\n");
        }
        table += &format!("({name:?}, include_str!({linked:?})),\n");
    }
    if !errors.is_empty() {
        return Err(errors.into());
    }
    Ok(fs::write(out.join("shaders.rs"), format!("&[\n{table}]"))?)
}

fn has_entry_point(text: &str) -> bool {
    let stages = ["@compute", "@vertex", "@fragment"];
    text.lines().any(|line| stages.iter().any(|stage| line.trim_start().starts_with(stage)))
}

/// Beside each linked shader lies a stamp: a hash of its sources, then their paths, one a line.
fn link_if_stale(linker: &Wesl<StandardResolver>, name: &str, linked: &Path) -> Result<()> {
    let stamp_path = linked.with_extension("stamp");
    let old_stamp = fs::read_to_string(&stamp_path).unwrap_or_default();
    if stamp(old_stamp.lines().skip(1).map(str::to_owned).collect()) == old_stamp {
        return Ok(());
    }
    fs::write(&stamp_path, "")?;
    let result = linker.compile(&format!("package::{}", name.replace('/', "::")).parse()?)?;
    let wgsl = result.to_string();
    fs::write(linked, &wgsl)?;

    let shown = linked.to_string_lossy();
    let module =
        naga::front::wgsl::parse_str(&wgsl).map_err(|error| error.emit_to_string_with_path(&wgsl, &shown))?;
    // Despite its name this capability is only core WGSL's `pack2x16float` and its kin.
    Validator::new(ValidationFlags::all(), Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32)
        .validate(&module)
        .map_err(|error| error.emit_to_string_with_path(&wgsl, &shown))?;

    let sources = result.modules.iter().map(|path| format!("shaders/{}.wesl", path.components.join("/")));
    Ok(fs::write(stamp_path, stamp(sources.chain(["build.rs".to_owned()]).collect()))?)
}

fn stamp(paths: Vec<String>) -> String {
    let mut hasher = DefaultHasher::new();
    paths.iter().for_each(|path| fs::read(path).ok().hash(&mut hasher));
    format!("{:x}\n{}", hasher.finish(), paths.join("\n"))
}

/// Rust refers to structs and overrides by name, so those keep theirs when they are imported.
struct KeepPublicNames(HashSet<String>);

impl KeepPublicNames {
    fn new(sources: &[(String, String)]) -> Self {
        let lines = sources.iter().flat_map(|(_, text)| text.lines());
        let declared =
            lines.filter_map(|line| line.strip_prefix("struct ").or(line.strip_prefix("override ")));
        let names = declared.filter_map(|rest| rest.split([' ', ':', '{', '=']).next());
        Self(names.map(str::to_owned).collect())
    }
}

impl Mangler for KeepPublicNames {
    fn mangle(&self, path: &ModulePath, item: &str) -> String {
        if self.0.contains(item) { item.to_owned() } else { EscapeMangler.mangle(path, item) }
    }
}

/// Sorted, with `/` between the parts on every platform. Leaves out hidden files, such as editors' backups.
fn files_under(folder: &str) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    println!("cargo::rerun-if-changed={folder}");
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        match (name.starts_with('.'), entry.path().is_dir()) {
            (true, _) => {}
            (false, true) => files.extend(files_under(&format!("{folder}/{name}"))?),
            (false, false) => files.push(format!("{folder}/{name}")),
        }
    }
    files.sort();
    Ok(files)
}
