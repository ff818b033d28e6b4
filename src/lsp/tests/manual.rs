//! Holds the manual's tables to the format's types and doc comments.
//!
//! A table under `<!-- fields: level::Wave -->` or `<!-- variants: shape::Step Box..Use -->` must be the one
//! that is written here, apart from the heading of its first column. `FACETFALL_BLESS=1` rewrites the pages.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use super::Reached;
use crate::level::Level;
use crate::lsp::schema::{Enum, Field, Payload, Struct, Type, Variant};
use crate::lsp::{describe, formula};
use crate::source::Bundle;

const PAGES: [&str; 5] = ["levels", "patterns", "shapes", "surfaces", "looks"];
/// Stands in for a type's name where the table is that of the words of formulas.
const FORMULAS: &str = "formulas";

#[test]
fn the_manuals_tables_say_what_the_types_and_their_comments_say() {
    let paths = PAGES.map(|page| Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/{page}.md")));
    let pages = paths.each_ref().map(|path| fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
    let tabled =
        pages.iter().flat_map(|page| page.lines().filter_map(marker)).map(|(name, _)| name).collect();
    let mut writer = Writer { all: Reached::from_level(), tabled, shown: BTreeSet::new() };
    for (path, page) in paths.iter().zip(&pages) {
        let wanted = writer.page(page);
        if env::var_os("FACETFALL_BLESS").is_some() {
            fs::write(path, wanted).unwrap();
        } else {
            let first_change = page.lines().zip(wanted.lines()).find(|(old, new)| old != new);
            assert!(
                *page == wanted,
                "{} is out of date; see docs/editors.md\n{first_change:#?}",
                path.display()
            );
        }
    }

    let fields =
        writer.all.structs.iter().flat_map(|(of, _)| of.fields.iter().map(|field| (of.name, field.name)));
    let variants =
        writer.all.enums.iter().flat_map(|(of, _)| of.variants.iter().map(|each| (of.name, each.name)));
    let missing: Vec<_> =
        fields.chain(variants).filter(|item| !is_music(item.0) && !writer.shown.contains(item)).collect();
    assert_eq!(missing, [], "no table of the manual shows these");
}

#[test]
fn the_example_of_looks_and_materials_loads() {
    let example = include_str!("../../../docs/looks.md").split("```").nth(1).unwrap();
    let level = Level::load(Bundle::from_text(example.strip_prefix("ron").unwrap())).unwrap();
    assert_eq!(level.looks[&"dusk".into()].sun.elevation, 15.0);
}

/// Songs have a page of their own, which is written by hand.
fn is_music(name: &str) -> bool {
    name.starts_with("music::")
}

/// The type that a marker names, and the range of variants if it gives one.
fn marker(line: &str) -> Option<(&str, Option<(&str, &str)>)> {
    if line == "<!-- formulas -->" {
        return Some((FORMULAS, None));
    }
    let rest =
        line.strip_prefix("<!-- fields: ").or(line.strip_prefix("<!-- variants: "))?.strip_suffix(" -->")?;
    Some(rest.split_once(' ').map_or((rest, None), |(name, range)| (name, range.split_once(".."))))
}

/// Splits "Waits, as in `Wait(2)`." into "`Wait(2)`" and "Waits.".
fn split_example(docs: &str) -> Option<(String, String)> {
    let (before, rest) = docs.split_once(", as in ")?;
    let end =
        rest.match_indices(")`").map(|(at, _)| at + 2).find(|end| !rest[*end..].starts_with(" or `"))?;
    Some((rest[..end].to_owned(), format!("{before}{}", &rest[end..])))
}

struct Writer<'a> {
    all: Reached,
    /// The types that have tables of their own. Any other is shown within the table that uses it.
    tabled: BTreeSet<&'a str>,
    /// Each field and variant that has been written, after the name of its type.
    shown: BTreeSet<(&'static str, &'static str)>,
}

impl Writer<'_> {
    fn page(&mut self, page: &str) -> String {
        let (mut written, mut lines) = (String::new(), page.lines().peekable());
        while let Some(line) = lines.next() {
            written += &format!("{line}\n");
            if let Some((name, range)) = marker(line) {
                let heading = lines.peek().and_then(|row| row.split('|').nth(1)).unwrap_or("Name").trim();
                while lines.next_if(|row| row.starts_with('|')).is_some() {}
                let mut rows = self.rows(name, range);
                rows[0][0] = heading.to_owned();
                for (index, row) in rows.iter().enumerate() {
                    let cells = row
                        .iter()
                        .map(|cell| format!("{} |", format!(" {}", cell.replace('|', "\\|")).trim_end()));
                    written += &format!("|{}\n", cells.collect::<String>());
                    written.extend((index == 0).then(|| format!("|{}\n", "---|".repeat(row.len()))));
                }
            }
        }
        written
    }

    /// The first row is the header.
    fn rows(&mut self, name: &str, range: Option<(&str, &str)>) -> Vec<Vec<String>> {
        let header = |cells: &[&str]| vec![cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>()];
        if name == FORMULAS {
            let rows = formula::built_in_words()
                .into_iter()
                .map(|word| vec![format!("`{}`", word.signature), word.docs]);
            return header(&["", "Meaning"]).into_iter().chain(rows).collect();
        }
        if let Some(&(of, _)) = self.all.structs.iter().find(|(of, _)| of.name == name) {
            let mut rows = header(&["", "Default", "Range", "Meaning"]);
            self.field_rows(of, "", &mut rows);
            if rows[1..].iter().all(|row| row[2].is_empty()) {
                rows.iter_mut().for_each(|row| _ = row.remove(2));
            }
            return rows;
        }
        let &(of, _) = self
            .all
            .enums
            .iter()
            .find(|(of, _)| of.name == name)
            .unwrap_or_else(|| panic!("no level holds a {name}"));
        let index = |name| {
            of.variants
                .iter()
                .position(|each| each.name == name)
                .unwrap_or_else(|| panic!("there is no {name}"))
        };
        let variants = range.map_or(of.variants, |(first, last)| &of.variants[index(first)..=index(last)]);
        let rows = variants.iter().map(|variant| self.variant(of, variant).into());
        header(&["", "Meaning"]).into_iter().chain(rows).collect()
    }

    fn field_rows(&mut self, of: &'static Struct, prefix: &str, rows: &mut Vec<Vec<String>>) {
        for field in of.fields {
            self.shown.insert((of.name, field.name));
            let (name, inner) = (format!("{prefix}{}", field.name), self.untabled(field.ty));
            let default = match (field.default(), field.ty) {
                _ if field.is_required() => "required".into(),
                (None, Type::Option(_)) => "none".into(),
                (default, _) => default.unwrap_or_default(),
            };
            let mut meaning = field.meaning().to_owned();
            if let Some(Type::Enum(choices)) = inner {
                for variant in choices.variants {
                    let [example, docs] = self.variant(choices, variant);
                    meaning += &format!("<br>{example}: {docs}");
                }
            }
            let range = field.range.map(|(least, most)| format!("{least} to {most}")).unwrap_or_default();
            // A struct that only groups fields needs no row of its own.
            if !(default.is_empty() && matches!(inner, Some(Type::Struct(_)))) {
                rows.push(vec![format!("`{name}`"), default, range, meaning]);
            }
            if let Some(Type::Struct(inner)) = inner {
                self.field_rows(inner, &format!("{name}."), rows);
            }
        }
    }

    /// How it is written, and what it does.
    fn variant(&mut self, of: &Enum, variant: &'static Variant) -> [String; 2] {
        self.shown.insert((of.name, variant.name));
        let (fields, values): (Option<&Struct>, &[Type]) = match variant.payload() {
            Payload::Nothing => (None, &[]),
            Payload::Fields(fields) => (Some(fields), &[]),
            Payload::Values(values) => (None, values),
        };
        let own_fields = fields.filter(|fields| !self.tabled.contains(fields.name));
        let listed: Vec<&Field> = own_fields.iter().flat_map(|fields| fields.fields).collect();
        let (written, mut docs) = split_example(variant.docs).unwrap_or_else(|| {
            let is_tabled = fields.is_some() && own_fields.is_none();
            let written = if is_tabled {
                format!("{}(..)", variant.name)
            } else {
                describe::signature(variant, &listed)
            };
            (format!("`{written}`"), variant.docs.to_owned())
        });
        if let Some(fields) = own_fields {
            let named = listed.iter().filter(|field| written.contains(&format!("{}:", field.name)));
            self.shown.extend(named.map(|field| (fields.name, field.name)));
        }
        for &ty in listed.iter().map(|field| &field.ty).chain(values) {
            if let Some(Type::Enum(choices)) = self.untabled(ty) {
                self.shown.extend(choices.variants.iter().map(|each| (choices.name, each.name)));
                let names: Vec<_> = choices.variants.iter().map(|each| each.name).collect();
                docs += &format!(" Choose from `{}`.", names.join("`, `"));
            }
        }
        [written, docs]
    }

    /// The struct or enum that a type holds, unless it has a table of its own.
    fn untabled(&self, ty: Type) -> Option<Type> {
        let name = match ty {
            Type::Option(inner) | Type::List(inner) | Type::Map(_, inner) => return self.untabled(*inner),
            Type::Struct(of) => of.name,
            Type::Enum(of) => of.name,
            _ => return None,
        };
        (!self.tabled.contains(name) && !is_music(name)).then_some(ty)
    }
}
