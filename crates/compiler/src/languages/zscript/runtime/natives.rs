//! Binds what the engine declares `native` to the library's stand-ins.
//!
//! The stand-in of a method `Name` is the method `_Name` that the library adds to the same class. It
//! may be static, and may leave out the last parameters and results, so that one fits many engines.

use crate::check::Checker;
use crate::ir::{Build, Expr, FunctionId, GlobalId, Kind, Ty};
use crate::languages::zscript::engine;
use crate::source::Provenance;

pub(crate) fn call_stand_in(c: &mut Checker, native: FunctionId, params: Vec<Expr>) -> Expr {
    let key = format!("#{}", c.ast(native).name.key);
    let stand_in = c.owner(native).and_then(|class| c.method_named(class, &key));
    let call = stand_in.and_then(|it| c.quietly(|c| forward(c, native, it, params))?);
    call.unwrap_or_else(|| {
        let message = format!(
            "`{}` is native to the engine, and Pentad has no stand-in for it",
            c.function_name(native)
        );
        let result = c.signature(native).result;
        c.abort(&message, result)
    })
}

/// `None` if the two do not fit each other.
fn forward(
    c: &mut Checker,
    native: FunctionId,
    stand_in: FunctionId,
    mut params: Vec<Expr>,
) -> Option<Expr> {
    let signature = c.signature_if_known(stand_in).filter(|it| !it.has_error())?;
    let given = params.split_off(params.len() - c.written_params(native).len());
    let wanted = c.written_params(stand_in);
    let mut arguments = params.get(..signature.params.len() - wanted.len())?.to_vec();
    arguments.extend(fitted(c, given, wanted)?);
    let (mut steps, call) = (Vec::new(), c.call(stand_in, arguments));
    let promised = c.signature(native).result;
    let results = match call.ty {
        ty if ty == promised => return Some(call),
        Ty::Tuple(_) => c.unpack(call, &mut steps),
        Ty::Void => {
            steps.push(call);
            Vec::new()
        }
        _ => vec![c.save(call, &mut steps)],
    };
    let mut results = fitted(c, results, c.types().members(promised))?;
    let result = if results.len() > 1 {
        c.node(promised, Kind::Tuple(results))
    } else {
        results.pop().unwrap_or(c.nothing())
    };
    Some(c.after(steps, result))
}

/// A value of each type: the given ones, converted, and then zeros.
fn fitted(c: &mut Checker, values: Vec<Expr>, types: Vec<Ty>) -> Option<Vec<Expr>> {
    let mut values = values.into_iter();
    let fit = |ty| match values.next() {
        Some(value) => c.try_convert(value, ty).ok().filter(|it| !it.is_error()),
        None => Some(c.zero(ty)),
    };
    types.into_iter().map(fit).collect()
}

/// Calls a function of the stand-ins. They are loaded only for a run, so for a verdict this gives some
/// value of the function's type.
pub(crate) fn call<const N: usize>(
    c: &mut Checker,
    key: &str,
    arguments: [Expr; N],
    result: Ty,
) -> Expr {
    if c.will_run() { c.call_helper(key, arguments) } else { c.node(result, Kind::New) }
}

/// What must run before one of the engine's globals is read. So a test that never looks at the world
/// has none made for it, and needs none of its code.
pub(crate) fn prepare_global(c: &mut Checker, global: GlobalId) -> Option<Expr> {
    let ast = c
        .global_ast(global)
        .filter(|_| engine::is_present(c) && c.will_run() && !c.is_library(c.span()))?;
    let globals = c
        .class_named("#globals")
        .filter(|_| c.unit_of(ast.name.span).origin == Provenance::Host)?;
    let preparation = c.method_named(globals, &format!("before{}", ast.name.key))?;
    Some(c.call(preparation, Vec::new()))
}
