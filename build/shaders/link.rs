//! Resolves a shader's imports, from the files under `shaders/` and from the constants written in Rust.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::fs;

use wesl::{EscapeMangler, Mangler, ModulePath, ResolveError, Resolver, Wesl};

use crate::{Result, files_under, pools, render};

/// The text of every module, by a name such as `render/bloom`.
pub struct Sources(BTreeMap<String, String>);

impl Sources {
    pub fn read() -> Result<Self> {
        let mut modules = BTreeMap::from([
            ("pools/constants".to_owned(), pools::constants::wgsl()),
            ("render/constants".to_owned(), render::constants::wgsl()),
        ]);
        for file in files_under("shaders")? {
            if let Some(name) = file.strip_prefix("shaders/").and_then(|name| name.strip_suffix(".wesl")) {
                modules.insert(name.to_owned(), fs::read_to_string(&file)?);
            }
        }
        Ok(Self(modules))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// The names of the modules that have an entry point.
    pub fn roots(&self) -> impl Iterator<Item = &str> {
        let stages = ["@compute", "@vertex", "@fragment"];
        let is_entry = move |line: &str| stages.iter().any(|stage| line.trim_start().starts_with(stage));
        self.0.iter().filter(move |(_, text)| text.lines().any(is_entry)).map(|(name, _)| name.as_str())
    }

    /// Returns the WGSL, and the names of the modules that went into it.
    pub fn link(&self, name: &str) -> Result<(String, Vec<String>)> {
        let mut linker = Wesl::new("shaders").set_custom_resolver(self);
        linker.set_custom_mangler(KeepPublicNames::new(self));
        let linked = linker.compile(&format!("package::{}", name.replace('/', "::")).parse()?)?;
        Ok((linked.to_string(), linked.modules.iter().map(|path| path.components.join("/")).collect()))
    }
}

impl Resolver for Sources {
    fn resolve_source<'a>(&'a self, path: &ModulePath) -> std::result::Result<Cow<'a, str>, ResolveError> {
        let missing = || ResolveError::ModuleNotFound(path.clone(), "no such file under shaders/".to_owned());
        self.text(&path.components.join("/")).map(Cow::from).ok_or_else(missing)
    }

    fn display_name(&self, path: &ModulePath) -> Option<String> {
        Some(format!("shaders/{}.wesl", path.components.join("/")))
    }
}

/// Rust refers to structs and overrides by name, so those keep theirs when they are imported.
struct KeepPublicNames(HashSet<String>);

impl KeepPublicNames {
    fn new(sources: &Sources) -> Self {
        let lines = sources.0.values().flat_map(|text| text.lines());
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
