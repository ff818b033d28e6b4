//! Turns each `.wesl` file that has an entry point into one checked WGSL module. The others exist to be imported.
//!
//! The build script runs after every edit of a level, so it rebuilds only the shaders whose sources have
//! changed.

mod fxc_rules;
mod link;
mod translate;

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

// `fxc_rules` reaches naga through its parent, because the crate's tests include it and have only wgpu's.
use ::naga;

use self::link::Sources;
use crate::Result;

/// A change to the code that builds shaders makes them all stale.
const OWN_SOURCE: [&str; 4] = [
    include_str!("mod.rs"),
    include_str!("fxc_rules.rs"),
    include_str!("link.rs"),
    include_str!("translate.rs"),
];

/// Writes an expression of type `&[(&str, &str)]`. Reports every broken shader, not just the first.
pub fn embed(out: &Path) -> Result<()> {
    let sources = Sources::read()?;
    let shaders: Vec<_> = sources.roots().map(|name| Shader::new(name, out)).collect();
    remove_others(&shaders, &out.join("shaders"))?;

    let stale = shaders.iter().filter(|shader| shader.is_stale(&sources));
    let failure = |shader: &Shader| {
        shader.build(&sources).err().map(|error| format!("error in shaders/{}.wesl:\n{error}\n", shader.name))
    };
    let errors: String = stale.filter_map(failure).collect();
    if !errors.is_empty() {
        return Err(errors.into());
    }
    let row = |shader: &Shader| format!("({:?}, include_str!({:?})),\n", shader.name, shader.wgsl_path());
    Ok(fs::write(out.join("shaders.rs"), format!("&[\n{}]", shaders.iter().map(row).collect::<String>()))?)
}

/// Removes what is left of shaders that were deleted or renamed, so that `scripts/check-fxc` does not find it.
fn remove_others(shaders: &[Shader], parent: &Path) -> Result<()> {
    fs::create_dir_all(parent)?;
    for entry in fs::read_dir(parent)? {
        let folder = entry?.path();
        if !shaders.iter().any(|shader| shader.folder == folder) {
            fs::remove_dir_all(folder)?;
        }
    }
    Ok(())
}

struct Shader<'a> {
    name: &'a str,
    /// Holds the linked WGSL, the HLSL of each entry point, and a stamp of the sources that they came from.
    folder: PathBuf,
}

impl<'a> Shader<'a> {
    fn new(name: &'a str, out: &Path) -> Self {
        Self { name, folder: out.join("shaders").join(name.replace('/', "-")) }
    }

    fn wgsl_path(&self) -> PathBuf {
        self.folder.join("linked.wgsl")
    }

    fn is_stale(&self, sources: &Sources) -> bool {
        let old = fs::read_to_string(self.folder.join("stamp")).unwrap_or_default();
        stamp(sources, &old.lines().skip(1).map(str::to_owned).collect::<Vec<_>>()) != old
    }

    /// The stamp is written last, so a shader that fails stays stale.
    fn build(&self, sources: &Sources) -> Result<()> {
        if self.folder.exists() {
            fs::remove_dir_all(&self.folder)?;
        }
        fs::create_dir(&self.folder)?;
        let (wgsl, modules) = sources.link(self.name)?;
        fs::write(self.wgsl_path(), &wgsl)?;
        translate::to_every_language(&wgsl, &self.wgsl_path(), &self.folder)?;
        Ok(fs::write(self.folder.join("stamp"), stamp(sources, &modules))?)
    }
}

/// A hash of these modules' sources, then their names, one to a line.
fn stamp(sources: &Sources, modules: &[String]) -> String {
    let mut hasher = DefaultHasher::new();
    OWN_SOURCE.hash(&mut hasher);
    modules.iter().for_each(|name| sources.text(name).hash(&mut hasher));
    format!("{:x}\n{}", hasher.finish(), modules.join("\n"))
}
