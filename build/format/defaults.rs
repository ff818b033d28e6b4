//! Turns the Rust expression for a field's default into the RON that an author would write for it.

use syn::punctuated::Punctuated;
use syn::{Block, Expr, Ident, Item, Lit, Member, Stmt, Token};

/// Its `Debug` form is the code for the enum of the same name in `src/lsp/schema.rs`.
#[derive(Debug)]
pub enum Fallback {
    None,
    OfType,
    Written(#[expect(dead_code, reason = "it is read through `Debug`")] String),
    Computed,
}

/// The default that a function of the file returns.
pub fn of_function(name: &str, file: &[Item]) -> Fallback {
    let body = file.iter().find_map(|item| match item {
        Item::Fn(function) if function.sig.ident == name => result(&function.block),
        _ => None,
    });
    body.map_or(Fallback::Computed, of_expression)
}

/// The default that a struct's `impl Default` gives a field. With no such block, `Default` is derived.
pub fn of_field(owner: &Ident, field: &str, file: &[Item]) -> Fallback {
    let block = file.iter().find_map(|item| {
        let Item::Impl(block) = item else { return None };
        let is_owner = matches!(&*block.self_ty, syn::Type::Path(ty) if ty.path.is_ident(owner));
        (is_owner && block.trait_.as_ref()?.0.is_ident("Default")).then_some(block)
    });
    let Some(block) = block else { return Fallback::OfType };
    let [syn::ImplItem::Fn(function)] = block.items.as_slice() else { return Fallback::Computed };
    let Some(Expr::Struct(literal)) = result(&function.block) else { return Fallback::Computed };
    let value =
        literal.fields.iter().find(|value| matches!(&value.member, Member::Named(name) if name == field));
    value.map_or(Fallback::Computed, |value| of_expression(&value.expr))
}

pub fn of_expression(expression: &Expr) -> Fallback {
    match expression {
        Expr::MethodCall(call) if call.method == "into" || call.method == "to_owned" => {
            of_expression(&call.receiver)
        }
        Expr::Path(path) if path.path.is_ident("None") => Fallback::OfType,
        Expr::Call(call) if call.args.is_empty() => match names(&call.func).last().map(String::as_str) {
            Some("default" | "new") => Fallback::OfType,
            _ => Fallback::Computed,
        },
        _ => literal(expression).map_or(Fallback::Computed, Fallback::Written),
    }
}

/// The RON for an expression that is made of literals and constructors.
pub fn literal(expression: &Expr) -> Option<String> {
    Some(match expression {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => number.base10_digits().to_owned(),
            Lit::Float(number) => number.base10_parse::<f64>().ok()?.to_string(),
            Lit::Bool(value) => value.value.to_string(),
            Lit::Str(text) => format!("{:?}", text.value()),
            _ => return None,
        },
        Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Neg(_)) => format!("-{}", literal(&unary.expr)?),
        Expr::Paren(inner) => literal(&inner.expr)?,
        Expr::Tuple(tuple) => format!("({})", list(&tuple.elems)?),
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            format!("[{}]", list(&call.mac.parse_body_with(Punctuated::parse_terminated).ok()?)?)
        }
        Expr::Path(_) => match names(expression).as_slice() {
            [_, variant] if variant.contains(char::is_lowercase) => variant.clone(),
            _ => return None,
        },
        Expr::Call(call) => {
            let (names, arguments) = (names(&call.func), list(&call.args)?);
            match names.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
                ["Some"] | [_, "from"] => arguments,
                ["Colour", "hex"] => format!("\"#{:06x}\"", arguments.parse::<u32>().ok()?),
                ["Vec2" | "Vec3", "new"] => format!("({arguments})"),
                [tuple] if tuple.starts_with(char::is_uppercase) => format!("({arguments})"),
                [_, variant] if variant.starts_with(char::is_uppercase) => format!("{variant}({arguments})"),
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn list(expressions: &Punctuated<Expr, Token![,]>) -> Option<String> {
    Some(expressions.iter().map(literal).collect::<Option<Vec<_>>>()?.join(", "))
}

/// The segments of a path such as `Colour::hex`, and nothing for any other expression.
fn names(expression: &Expr) -> Vec<String> {
    let Expr::Path(path) = expression else { return Vec::new() };
    path.path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

fn result(block: &Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(expression, None) => Some(expression),
        Stmt::Macro(_) | Stmt::Item(_) | Stmt::Local(_) | Stmt::Expr(..) => None,
    }
}
