//! Signatures, such as "flower(petals, speed = 8)", and the calls that must fit them.

use super::Compiler;
use super::values::report;
use crate::pattern::MAX_PARAMETERS;
use crate::pattern::code::Op;
use crate::pattern::formula::{Expr, Parser};
use crate::source::{Name, Problems, name_in};

pub fn parameters(signature: &Name, problems: &mut Problems) -> Option<Vec<(String, Option<Expr>)>> {
    let items = Parser::new(signature, &[]).signature().map_err(|it| report(it, signature, problems)).ok()?;
    if items.len() > MAX_PARAMETERS {
        problems.error(signature.span, format!("a pattern may have at most {MAX_PARAMETERS} parameters"));
        return None;
    }
    let mut parameters: Vec<(String, _)> = Vec::new();
    for item in items {
        let name = item.name.unwrap_or_default();
        if parameters.iter().any(|(earlier, _)| earlier == name) {
            problems
                .error(signature.span_of(item.bytes), format!("there are two parameters called `{name}`"));
        }
        parameters.push((name.to_owned(), item.value));
    }
    Some(parameters)
}

impl Compiler<'_> {
    /// Compiles a call, or reports its first mistake and gives nothing.
    pub fn call(&mut self, call: &Name) -> Option<Op> {
        let name = name_in(call);
        let Some(&routine) = self.library.names.get(name) else {
            let name = Name { value: name.to_owned(), span: call.span };
            self.problems.unknown("pattern", &name, self.library.names.keys());
            return None;
        };
        let items =
            Parser::new(call, &self.scope).call().map_err(|it| report(it, call, self.problems)).ok()?;
        let parameters = self.library.routines[routine].parameters.as_ref()?;
        let names = || parameters.iter().map(|(name, _)| name.as_str());
        let usage = || format!("it is written \"{name}({})\"", names().collect::<Vec<_>>().join(", "));

        let mut given = vec![None; parameters.len()];
        for (position, item) in items.into_iter().enumerate() {
            let span = call.span_of(item.bytes);
            let index = item.name.map_or(Some(position), |wanted| names().position(|name| name == wanted));
            match index.map(|index| given.get_mut(index)) {
                Some(Some(argument @ None)) => {
                    *argument = item.value;
                    continue;
                }
                Some(Some(_)) => self.problems.error(span, "this parameter has been given already"),
                Some(None) => {
                    self.problems.error_with_help(span, format!("too many values for `{name}`"), usage())
                }
                None => {
                    let name = Name { value: item.name.unwrap_or_default().to_owned(), span };
                    self.problems.unknown("parameter", &name, names());
                }
            }
            return None;
        }
        let arguments = given.into_iter().zip(parameters).map(|(argument, (parameter, default))| {
            argument
                .or_else(|| default.clone())
                .ok_or_else(|| format!("`{name}` needs a value for `{parameter}`"))
        });
        let arguments = arguments.collect::<Result<_, _>>();
        let arguments = arguments.map_err(|it| self.problems.error_with_help(call.span, it, usage())).ok()?;
        Some(Op::Call { routine, arguments })
    }
}
