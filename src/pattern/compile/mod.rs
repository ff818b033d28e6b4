//! Compiles written patterns to a `Library`, reporting every mistake on the way.

mod calls;
mod firing;
mod runaway;
mod steps;
mod values;

use std::collections::BTreeMap;

use super::code::{Address, Instruction, Library, Op, Routine};
use super::{Patterns, Units};
use crate::orders::StyleId;
use crate::source::{Name, Problems, Span};

/// The most slots in use at one place. A parameter or a `Let` takes one, and a loop two.
const MAX_SLOTS: usize = 128;

impl Patterns {
    /// Always gives a library, so that the level's calls can be checked too. It must not be run if this added
    /// any problems.
    pub fn compile(&self, styles: &BTreeMap<String, StyleId>, problems: &mut Problems) -> Library {
        for signature in &self.duplicates {
            problems.error(signature.span, "this file has another pattern of the same name");
        }
        let mut library = Library { styles: styles.clone(), ..Library::default() };
        for (name, definition) in &self.definitions {
            let parameters = calls::parameters(&definition.signature, problems);
            library.names.insert(name.clone(), library.routines.len());
            library.routines.push(Routine { parameters, ..Routine::default() });
        }
        for (index, definition) in self.definitions.values().enumerate() {
            let Some(parameters) = &library.routines[index].parameters else { continue };
            let scope = parameters.iter().map(|(name, _)| name.clone()).collect();
            let start = library.code.len();
            let mut compiler = Compiler::new(&mut library, problems, definition.units, scope);
            compiler.block(&definition.script);
            compiler.emit(Op::Return, definition.signature.span);
            let slots = compiler.slots;
            (library.routines[index].start, library.routines[index].slots) = (start, slots);
        }
        runaway::check(self, problems);
        library
    }
}

impl Library {
    /// Checks a level's use of a pattern, such as "flower(5)", after which `Interpreter::start` accepts that text.
    pub fn add_entry(&mut self, call: &Name, problems: &mut Problems) {
        if self.entries.contains_key(call.as_str()) {
            return;
        }
        let start = self.code.len();
        let mut compiler = Compiler::new(self, problems, Units::Field, Vec::new());
        if let Some(op) = compiler.call(call) {
            compiler.emit(op, call.span);
            compiler.emit(Op::Return, call.span);
            self.entries.insert(call.value.clone(), start);
        }
    }
}

/// Compiles one pattern.
struct Compiler<'a> {
    library: &'a mut Library,
    problems: &'a mut Problems,
    units: Units,
    /// The name of each slot in use. Those that only the compiler uses have empty names.
    scope: Vec<String>,
    /// The most slots that were ever in use at once.
    slots: usize,
}

impl<'a> Compiler<'a> {
    fn new(library: &'a mut Library, problems: &'a mut Problems, units: Units, scope: Vec<String>) -> Self {
        Self { library, problems, units, slots: scope.len(), scope }
    }

    fn here(&self) -> Address {
        self.library.code.len()
    }

    fn emit(&mut self, op: Op, span: Span) -> Address {
        self.library.code.push(Instruction { op, span, units: self.units });
        self.here() - 1
    }

    /// Emits the instruction that `jump` makes from the address after `skipped`, and then `skipped` itself.
    fn skip<T>(
        &mut self,
        span: Span,
        jump: impl FnOnce(Address) -> Op,
        skipped: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let placeholder = self.emit(Op::Return, span);
        let result = skipped(self);
        self.library.code[placeholder].op = jump(self.here());
        result
    }

    /// Compiles code that another thread starts at, and which this one jumps over.
    fn out_of_line(&mut self, span: Span, body: impl FnOnce(&mut Self)) -> Address {
        self.skip(span, Op::Jump, |compiler| {
            let start = compiler.here();
            body(compiler);
            compiler.emit(Op::Return, span);
            start
        })
    }

    /// Runs `body`, and then forgets the variables that it declared.
    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = body(self);
        self.scope.truncate(outer);
        result
    }

    /// Gives a new variable its slot.
    fn declare(&mut self, name: &str, span: Span) -> usize {
        if self.scope.len() == MAX_SLOTS {
            self.problems.error(span, format!("a pattern may have at most {MAX_SLOTS} variables at once"));
            return 0;
        }
        self.scope.push(name.to_owned());
        self.slots = self.slots.max(self.scope.len());
        self.scope.len() - 1
    }

    fn style(&mut self, name: &Name) -> StyleId {
        self.library.styles.get(name.as_str()).copied().unwrap_or_else(|| {
            self.problems.unknown("bullet", name, self.library.styles.keys());
            StyleId::default()
        })
    }
}
