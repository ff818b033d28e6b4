//! Rejects valid WGSL that FXC, the compiler behind Direct3D 12, is known to refuse. `scripts/check-fxc` runs the
//! real compiler; this catches the commonest fault on every build and on any system.
//!
//! FXC cannot assign to a component of a vector or matrix that is chosen at run time (error X3500), unless the
//! value lies in a buffer.

use super::naga::proc::{ResolveContext, TypeResolution};
use super::naga::{AddressSpace, Block, Expression, Function, Handle, Module, Span, Statement, TypeInner};

/// `wgsl` is the module's source, which the error quotes.
pub fn check(module: &Module, wgsl: &str) -> Result<(), String> {
    let helpers = module.functions.iter().map(|(_, function)| function);
    for function in helpers.chain(module.entry_points.iter().map(|entry| &entry.function)) {
        let types = types_in(module, function)?;
        let mut stores = Vec::new();
        find_stores(&function.body, &mut stores);
        if let Some((_, span)) =
            stores.iter().find(|(pointer, _)| picks_a_component(module, function, &types, *pointer))
        {
            return Err(format!(
                "`{}` in `{}` assigns to a component of a vector or matrix that is chosen at run time, which \
                 Direct3D 12's compiler rejects (X3500). Assign the whole value with `select`, or use an array.",
                &wgsl[*span],
                function.name.as_deref().unwrap_or_default(),
            ));
        }
    }
    Ok(())
}

/// The type of each of a function's expressions, by index.
fn types_in(module: &Module, function: &Function) -> Result<Vec<TypeResolution>, String> {
    let context = ResolveContext::with_locals(module, &function.local_variables, &function.arguments);
    let mut types: Vec<TypeResolution> = Vec::new();
    for (_, expression) in function.expressions.iter() {
        let resolved = context.resolve(expression, |earlier| Ok(&types[earlier.index()]));
        types.push(resolved.map_err(|error| error.to_string())?);
    }
    Ok(types)
}

fn find_stores(block: &Block, stores: &mut Vec<(Handle<Expression>, Span)>) {
    for (statement, span) in block.span_iter() {
        match statement {
            Statement::Store { pointer, .. } => stores.push((*pointer, *span)),
            Statement::Block(inner) => find_stores(inner, stores),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                find_stores(first, stores);
                find_stores(second, stores);
            }
            Statement::Switch { cases, .. } => cases.iter().for_each(|case| find_stores(&case.body, stores)),
            _ => {}
        }
    }
}

/// Whether any link of a pointer's chain of accesses indexes a vector or matrix by a run-time value.
fn picks_a_component(
    module: &Module,
    function: &Function,
    types: &[TypeResolution],
    pointer: Handle<Expression>,
) -> bool {
    match function.expressions[pointer] {
        Expression::AccessIndex { base, .. } => picks_a_component(module, function, types, base),
        Expression::Access { base, .. } => {
            let indexed = types[base.index()].inner_with(&module.types);
            let is_in_buffer = matches!(indexed.pointer_space(), Some(AddressSpace::Storage { .. }));
            let is_array = matches!(indexed, TypeInner::Pointer { base, .. } if matches!(module.types[*base].inner, TypeInner::Array { .. }));
            !(is_in_buffer || is_array) || picks_a_component(module, function, types, base)
        }
        _ => false,
    }
}
