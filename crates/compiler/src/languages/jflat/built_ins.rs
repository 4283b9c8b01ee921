//! The built-ins that the prelude cannot declare, and the start of a program.

use pentad_bytecode::Op;
use pentad_parser::ast::{Item, Modifiers, Name};
use pentad_parser::{Code, Diagnostic};

use super::{CHAR, INT};
use crate::check::{Argument, Checker};
use crate::program::{ClassId, Definition, FunctionId};
use crate::tree::{Expr, LocalId};
use crate::types::{Signature, Ty};

pub(super) fn length(c: &mut Checker, array: Expr, name: Name) -> Expr {
    if c.program.types.element(array.ty) == Some(CHAR) && !c.is_library(name.span) {
        let error = Diagnostic::new(Code::UnknownMember, name.span, "`char[]` has no `length`")
            .label(array.span(), "this is `char[]`")
            .help("its text ends at the first 0; `new String(text).length()` counts up to there");
        return c.fail(error);
    }
    c.apply(Op::ArrayLen, [array], INT)
}

/// Evaluates all the arguments, and only then writes them.
pub(super) fn print<'a>(c: &mut Checker<'a>, arguments: Vec<Argument<'a>>) -> Expr {
    let values: Vec<Expr> =
        c.plain_values(arguments).into_iter().map(|value| c.null_as(value, INT)).collect();
    // Once the last argument that does anything has run, nothing can change a local.
    let active = values.iter().rposition(|value| !value.is_repeatable());
    let is_saved = |position: usize| active.is_some_and(|last| last > 0 && position <= last);

    let (mut steps, mut writes) = (Vec::new(), Vec::new());
    for (position, value) in values.into_iter().enumerate() {
        match c.library_function("#print", &[value.ty]) {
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

pub(super) fn forbid_as_method_names(c: &mut Checker, class: ClassId) {
    for member in c.class_ast(class).members {
        if let Item::Function(method) = member
            && c.is_built_in_function(method.name.key)
        {
            let message = format!("a method cannot be named `{}`", method.name.text);
            c.report(
                Diagnostic::new(Code::Duplicate, method.name.span, message)
                    .here("this is a built-in's name"),
            );
        }
    }
}

const MAIN: &str = "one class must declare `public void main(char[][] args)`";

/// Calls `main` on a zeroed object of its class.
pub(super) fn entry_point(c: &mut Checker) -> Result<FunctionId, &'static str> {
    let main = c
        .sole_entry(c.own_functions().filter(|&it| c.ast(it).name.key == "main").collect())
        .ok_or(MAIN)?;
    let arguments = c.call_helper("#arguments", []);
    if c.written_params(main) != [arguments.ty]
        || c.signature(main).result != Ty::Void
        || c.ast(main).modifiers != Modifiers::NONE
    {
        let error =
            Diagnostic::new(Code::EntryPoint, c.ast(main).name.span, "`main` has the wrong form");
        c.report(error.here("declared here").help(MAIN));
    }
    let class = c.owner(main).ok_or(MAIN)?;
    Ok(c.synthesise("start", c.library_span(), Signature::BARE, |c, _| {
        let (object, arguments) = (c.new_object(class), c.call_helper("#arguments", []));
        c.call(main, vec![object, arguments])
    }))
}

/// Spares a program that never looks at its arguments the code that would fetch them.
pub(super) fn skip_unused_arguments(c: &mut Checker) {
    let Some(main) = c.own_functions().find(|&it| c.ast(it).name.key == "main") else { return };
    let Definition::Body(body) = &mut c.program.functions[main].definition else { return };
    if !body.root.any(&mut |expr| expr.read_local() == Some(LocalId::new(1))) {
        let fetch = c.helper("#arguments");
        let ty = c.signature(fetch).result;
        c.define(fetch, |c, _| c.zero(ty));
    }
}
