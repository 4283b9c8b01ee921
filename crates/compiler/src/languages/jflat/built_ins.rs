//! The built-ins that the prelude cannot declare, and the start of a program.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, Name, Visibility};
use pentad_parser::{Code, Diagnostic};

use super::conversions::null_as;
use super::{CHAR, INT};
use crate::check::Checker;
use crate::program::FunctionId;
use crate::tree::{Expr, Kind};
use crate::types::Ty;

pub(super) fn length(c: &mut Checker, array: Expr, name: Name) -> Option<Expr> {
    if c.program.types.element(array.ty)? == CHAR && !c.is_library(name.span) {
        let error = Diagnostic::new(Code::UnknownMember, name.span, "`char[]` has no `length`")
            .label(array.span(), "this is `char[]`")
            .help("its text ends at the first 0; `new String(text).length()` counts up to there");
        return Some(c.fail(error));
    }
    Some(c.apply(Op::ArrayLen, [array], INT))
}

/// Evaluates all the arguments, and only then writes them.
pub(super) fn print<'a>(c: &mut Checker<'a>, arguments: &[ast::Expr<'a>]) -> Expr {
    let values: Vec<Expr> =
        arguments.iter().map(|argument| null_as(c.value(argument), INT)).collect();
    // Once the last argument that does anything has run, nothing can change a local.
    let active = values.iter().rposition(|value| !value.is_repeatable());
    let is_saved = |position: usize| active.is_some_and(|last| last > 0 && position <= last);

    let (mut steps, mut writes) = (Vec::new(), Vec::new());
    for (position, value) in values.into_iter().enumerate() {
        match c.library_function("_print", &[value.ty]) {
            Some(write) => {
                let value = if is_saved(position) { c.save(value, &mut steps) } else { value };
                writes.push(c.call(write, vec![value]));
            }
            None if value.is_error() => {}
            None => c.report(
                Diagnostic::new(
                    Code::Arguments,
                    value.span(),
                    format!("cannot print {}", c.show(value.ty)),
                )
                .here(format!("this is {}", c.show(value.ty)))
                .help("`print` takes `int`, `float`, `bool`, `char` and `char[]`"),
            ),
        }
    }
    steps.append(&mut writes);
    c.block(steps)
}

const MAIN: &str = "one class must declare `public void main(char[][] args)`";

/// Calls `main` on a zeroed object of its class.
pub(super) fn entry_point(c: &mut Checker) -> Result<FunctionId, &'static str> {
    let mains: Vec<_> =
        c.declared_functions().filter(|(_, info)| info.ast.name.key == "main").collect();
    let (&(main, info), others) = mains.split_first().ok_or(MAIN)?;
    for (_, other) in others {
        let error = Diagnostic::new(
            Code::EntryPoint,
            other.ast.name.span,
            "the program has a second `main`",
        );
        c.report(error.label(info.ast.name.span, "the first is here").here("the second is here"));
    }

    let arguments = c.library_function("_arguments", &[]).expect("the prelude declares it");
    let (start, arguments_type) =
        (c.program.functions[arguments].span, c.program.functions[arguments].result);
    if c.written_params(main) != [arguments_type]
        || c.program.functions[main].result != Ty::Void
        || info.ast.modifiers.visibility != Visibility::Everywhere
    {
        let error =
            Diagnostic::new(Code::EntryPoint, info.ast.name.span, "`main` has the wrong form");
        c.report(error.here("declared here").help(MAIN));
    }
    Ok(c.synthesise("start", start, |c| {
        let object = c.node(c.program.functions[main].params[0], Kind::New);
        let arguments = c.call(arguments, Vec::new());
        c.call(main, vec![object, arguments])
    }))
}
