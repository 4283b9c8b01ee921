//! Statements and local variables.

use pentad_parser::ast::{self, ExprKind, Literal, Modifier, StmtKind, TypeKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::notes::Frame;
use super::{doubt, refuse};
use crate::check::Checker;
use crate::ir::{Build, Expr, LocalId};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, warnings};

/// For the structs, arrays and maps of one function.
const MAX_FRAME_BYTES: u32 = 512 << 10;

pub(crate) fn check_statement(c: &mut Checker, statement: &ast::Stmt) {
    let (span, is_empty) = (statement.span, |it: &ast::Stmt| matches!(it.kind, StmtKind::Empty));
    let syntax = |rule: &str| Diagnostic::new(Code::Syntax, span, rule);
    match statement.kind {
        StmtKind::Declare(variables) => {
            variables.iter().for_each(|variable| check_variable(c, variable))
        }
        StmtKind::AssignAll([_], _) | StmtKind::DeclareAll([_], _) => {
            refuse(c, syntax("brackets take two variables or more"))
        }
        StmtKind::Expr(_) if starts_with_default(c.source_text(span)) => {
            refuse(c, syntax("no statement can start with `Default`").help("write `self.Default`"));
        }
        StmtKind::If { then, otherwise, .. }
            if is_empty(then) && otherwise.is_none_or(is_empty) =>
        {
            doubt(c, span, "this `if` does nothing; is the `;` a slip?");
        }
        StmtKind::Switch(_, []) => doubt(c, span, "this `switch` is empty"),
        StmtKind::Loop(written)
            if is_empty(&written.body)
                && written
                    .condition
                    .is_none_or(|it| matches!(it.kind, ExprKind::Literal(Literal::Bool(true)))) =>
        {
            doubt(c, span, "this loop is empty, and never ends");
        }
        _ => {}
    }
}

fn starts_with_default(text: &str) -> bool {
    let first_word = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').next();
    first_word.is_some_and(|word| word.eq_ignore_ascii_case("default"))
}

pub(super) fn check_variable(c: &mut Checker, variable: &ast::Variable) {
    if let Some(&ast::Expr { kind: ExprKind::ArrayLiteral([]), span }) = variable.value {
        refuse(
            c,
            Diagnostic::new(Code::Syntax, span, "a list cannot be empty").help("leave it out"),
        );
    } else if let TypeKind::FixedArray(_, Some(length)) = variable.ty.kind
        && variable.modifiers.has(Modifier::Constant)
    {
        refuse(
            c,
            Diagnostic::new(
                Code::Syntax,
                length.span,
                "a constant array takes its length from its list",
            )
            .help("write `[]`"),
        );
    }
}

impl ZScript {
    pub(crate) fn check_foreach(
        &self,
        c: &mut Checker,
        collection: &Expr,
        variables: &[ast::Variable],
    ) {
        if let Some(typed) = variables.iter().find(|it| !matches!(it.ty.kind, TypeKind::Inferred)) {
            let error = Diagnostic::new(
                Code::BadType,
                typed.ty.span,
                "only a loop over actors or thinkers can name a type",
            );
            refuse(c, error.help("leave it out"));
        } else if library_struct(c, collection.ty).is_some() && self.is_pointer(c, collection) {
            let error = Diagnostic::new(
                Code::Mismatch,
                collection.span(),
                "`foreach` cannot walk a map or an iterator that is a parameter",
            );
            refuse(c, error.help("use a `MapIterator` of this function's own"));
        }
    }

    pub(crate) fn check_local_array(&self, c: &mut Checker, array: &Expr, span: Span) {
        if matches!(self.brand_of(array.ty), Some(Brand::Fixed(element, _)) if is_narrow(element)) {
            let error = Diagnostic::new(
                Code::BadType,
                span,
                "a local array's elements cannot be this narrow",
            );
            refuse(c, error.help("declare them `int`"));
        }
    }

    pub(super) fn check_local(&self, c: &mut Checker, variable: &ast::Variable, local: LocalId) {
        let place = c.read_local(local);
        let Some(function) = c.current_function().filter(|_| self.is_in_place(c, &place)) else {
            return;
        };
        let size = self.layout(c, place.ty, &mut Vec::new()).map_or(0, |layout| layout.size);
        let mut notes = self.verdict.borrow_mut();
        let frame = notes.frames.entry(function).or_default();
        let had_room = frame.bytes <= MAX_FRAME_BYTES;
        frame.bytes = frame.bytes.saturating_add(size);
        if had_room && frame.bytes > MAX_FRAME_BYTES {
            let message = format!("a function's locals take {} KiB at most", MAX_FRAME_BYTES >> 10);
            refuse(
                c,
                Diagnostic::new(Code::Declaration, variable.name.span, message)
                    .help("use an `Array`"),
            );
        }
    }

    pub(super) fn note_local_receiver(&self, c: &Checker, receiver: &Expr) {
        if let Some(function) = c.current_function() {
            self.verdict
                .borrow_mut()
                .frames
                .entry(function)
                .or_default()
                .local_receiver
                .get_or_insert(receiver.span());
        }
    }

    /// The engine gives a function no frame if its structs take no room, and then cannot point into it.
    pub(super) fn check_frame(&self, c: &mut Checker) {
        let frame = c
            .current_function()
            .and_then(|function| self.verdict.borrow_mut().frames.remove(&function));
        if let Some(Frame { bytes: 0, local_receiver: Some(span) }) = frame {
            warnings::refused(
                c,
                span,
                "a method of a local struct without fields",
                "make the method static",
            );
        }
    }
}
