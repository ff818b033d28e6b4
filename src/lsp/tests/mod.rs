//! Tests of the language server. In their texts, `‸` marks the cursor.

mod answers;
mod broken;
mod format;
mod manual;
mod session;

use std::fs;

use tempfile::TempDir;

use super::protocol::{CompletionItem, Location, Position, Uri};
use super::schema::{self, Enum, Payload, Struct, Type};
use super::text::Lines;
use super::workspace::{View, Workspace};
use super::{completion, hover, navigation};

/// A folder of files, of which the one with the cursor is open and has never been saved.
struct Project {
    _folder: TempDir,
    workspace: Workspace,
    uri: Uri,
    cursor: Position,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        let mut workspace = Workspace::new(folder.path().join("data"));
        let mut cursor = None;
        for (name, text) in files {
            // The level's folder lies deep enough that the search for a level stays inside the temporary one.
            let path = folder.path().join("my/own/lévels 1").join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match text.find('‸') {
                Some(offset) => {
                    workspace.set(Uri::from_path(&path), None, &text.replace('‸', ""));
                    cursor = Some((Uri::from_path(&path), Lines::new(text).position(offset)));
                }
                None => fs::write(path, text).unwrap(),
            }
        }
        let (uri, cursor) = cursor.unwrap();
        Self { _folder: folder, workspace, uri, cursor }
    }

    fn of(text: &str) -> Self {
        Self::new(&[("level.ron", text)])
    }

    fn view(&self) -> View<'_> {
        self.workspace.view(&self.uri, self.cursor).unwrap()
    }

    fn items(&self, snippets: bool) -> Vec<CompletionItem> {
        completion::at(&self.view(), snippets)
    }

    fn labels(&self) -> Vec<String> {
        self.items(false).into_iter().map(|item| item.label).collect()
    }

    /// The text after a completion is accepted.
    fn completed(&self, label: &str, snippets: bool) -> String {
        let edit = self.items(snippets).into_iter().find(|item| item.label == label).expect(label).text_edit;
        let view = self.view();
        let mut text = view.tree.text.to_owned();
        text.replace_range(
            view.lines.offset(edit.range.start)..view.lines.offset(edit.range.end),
            &edit.new_text,
        );
        text
    }

    fn hover(&self) -> String {
        hover::at(&self.view()).map(|hover| hover.contents.value).unwrap_or_default()
    }

    fn definition(&self) -> Option<String> {
        navigation::definition(&self.view()).map(|location| self.show(&location))
    }

    /// Gives "file:line: the text in the range", with lines from 1.
    fn show(&self, Location { uri, range }: &Location) -> String {
        let path = uri.to_path().unwrap();
        let text = self
            .workspace
            .view(uri, range.start)
            .map_or_else(|| fs::read_to_string(&path).unwrap(), |view| view.tree.text.into());
        let lines = Lines::new(&text);
        let marked = &text[lines.offset(range.start)..lines.offset(range.end)];
        format!("{}:{}: {marked}", path.file_name().unwrap().display(), range.start.line + 1)
    }
}

/// Every struct and enum that a level can hold, each with a level that has `@` where one belongs.
#[derive(Default)]
struct Reached {
    structs: Vec<(&'static Struct, String)>,
    enums: Vec<(&'static Enum, String)>,
}

impl Reached {
    fn from_level() -> Self {
        let mut reached = Self::default();
        reached.visit(schema::LEVEL, "@");
        reached
    }

    fn visit(&mut self, ty: Type, level: &str) {
        let with = |value: &str| level.replace('@', value);
        match ty {
            Type::Option(inner) => self.visit(*inner, level),
            Type::List(element) => self.visit(*element, &with("[@]")),
            Type::Map(key, value) => self.visit(*value, &with(&format!("{{{}: @}}", sample(*key)))),
            Type::Tuple(elements) => {
                for (index, element) in elements.iter().enumerate() {
                    let mut values: Vec<_> = elements.iter().map(|each| sample(*each)).collect();
                    values[index] = "@".into();
                    self.visit(*element, &with(&format!("({})", values.join(", "))));
                }
            }
            Type::Struct(of) if !self.structs.iter().any(|(seen, _)| std::ptr::eq(*seen, of)) => {
                self.structs.push((of, level.to_owned()));
                for field in of.fields {
                    self.visit(field.ty, &with(&sample_struct(of, field.name, Some("@"))));
                }
            }
            Type::Enum(of) if !self.enums.iter().any(|(seen, _)| std::ptr::eq(*seen, of)) => {
                self.enums.push((of, level.to_owned()));
                for variant in of.variants {
                    self.visit(payload_type(variant.payload()), &with(&format!("{}@", variant.name)));
                }
            }
            Type::Unknown => panic!("the build script cannot follow the type at @ in {level}"),
            _ => {}
        }
    }
}

fn payload_type(payload: Payload) -> Type {
    match payload {
        Payload::Nothing => Type::Tuple(&[]),
        Payload::Fields(of) => Type::Struct(of),
        Payload::Values(types) => Type::Tuple(types),
    }
}

/// The shortest RON for a value of the type.
fn sample(ty: Type) -> String {
    match ty {
        Type::Bool => "true".into(),
        Type::Whole | Type::Number | Type::Formula | Type::Unknown => "1".into(),
        Type::Text | Type::Reference(_) => "\"a\"".into(),
        Type::Colour => "\"#102030\"".into(),
        Type::Option(inner) => sample(*inner),
        Type::List(_) => "[]".into(),
        Type::Map(..) => "{}".into(),
        Type::Tuple([]) => String::new(),
        Type::Tuple(elements) => {
            format!("({})", elements.iter().map(|each| sample(*each)).collect::<Vec<_>>().join(", "))
        }
        Type::Struct(of) => sample_struct(of, "", None),
        Type::Enum(of) => {
            format!("{}{}", of.variants[0].name, sample(payload_type(of.variants[0].payload())))
        }
    }
}

/// The required fields, except that the field `name` has this value or is left out.
fn sample_struct(of: &Struct, name: &str, value: Option<&str>) -> String {
    let others = of.fields.iter().filter(|field| field.is_required() && field.name != name);
    let fields = others.map(|field| format!("{}: {}", field.name, sample(field.ty)));
    format!(
        "({})",
        fields.chain(value.map(|value| format!("{name}: {value}"))).collect::<Vec<_>>().join(", ")
    )
}
