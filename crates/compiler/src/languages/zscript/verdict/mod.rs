//! What the game refuses, or complains of, although Pentad could run it.
//!
//! With the engine's scripts, the verdict is the game's own. Without them, a refusal is only a warning,
//! since such a program has always run here; and the game's complaints are left out.

mod calls;
mod members;
mod mentions;
mod notes;
mod operations;
mod qualifiers;
mod scopes;
mod statements;
mod units;
mod writes;

pub(super) use calls::{check_call_of_value, check_callee, check_creation};
pub(super) use notes::Notes;
pub(super) use operations::{check_operator, check_truncation};
pub(super) use scopes::{creating_side, side_of, side_of_class, written_side};
pub(super) use statements::check_statement;
pub(super) use units::{check_class_is_earlier, check_class_visibility, check_top_level};
pub(super) use writes::{is_in_const_method, tolerates_read_only};

use pentad_parser::ast::{Attribute, Version};
use pentad_parser::zscript::OLDEST;
use pentad_parser::{Code, Diagnostic, Form, Span};

use super::types::*;
use super::{ZScript, engine, files};
use crate::check::{Checker, Event};

pub(super) fn refuse(c: &mut Checker, error: Diagnostic) {
    if !c.is_program(error.span) {
        return;
    } else if engine::is_present(c) {
        return c.report(error);
    }
    // What is typed at a prompt never meets the game.
    if c.sources()[error.span.file].form == Form::File {
        let mut warning = error;
        warning.code = Code::Refused;
        warning.message.insert_str(0, "the game refuses this: ");
        c.report(warning);
    }
}

/// Refuses a declaration, for a reason that needs no more than a sentence.
pub(super) fn refuse_declaration(c: &mut Checker, span: Span, rule: impl Into<String>) {
    refuse(c, Diagnostic::new(Code::Declaration, span, rule));
}

/// Runs a check that only the game makes, so that its errors inside `span` are refusals.
pub(super) fn as_refusals<'a, T>(
    c: &mut Checker<'a>,
    span: Span,
    check: impl FnOnce(&mut Checker<'a>) -> T,
) -> T {
    let (result, diagnostics) = c.capture(check);
    for diagnostic in diagnostics {
        let is_inside = diagnostic.span.file == span.file
            && span.range().contains(&(diagnostic.span.start as usize));
        match diagnostic.code {
            _ if engine::is_present(c) || !is_inside || !diagnostic.is_error() => {
                c.report(diagnostic)
            }
            Code::Foreign | Code::UnknownName | Code::UnknownMember => {}
            _ => refuse(c, diagnostic),
        }
    }
    result
}

/// One of the engine's own warnings.
pub(super) fn doubt(c: &mut Checker, span: Span, message: impl Into<String>) {
    if engine::is_present(c) {
        c.report(Diagnostic::new(Code::Doubtful, span, message));
    }
}

/// Warns if the code at `span` is of the version that has deprecated `what`, or of a later one.
pub(super) fn deprecate(
    c: &mut Checker,
    span: Span,
    what: &str,
    from: Version,
    advice: Option<&str>,
) {
    if engine::is_present(c) && files::version(c.sources(), span.file) >= from {
        let since = if from > OLDEST { format!(" since version {from}") } else { String::new() };
        let warning =
            Diagnostic::new(Code::Deprecated, span, format!("`{what}` is deprecated{since}"));
        c.report(warning.maybe_help(advice));
    }
}

/// The error for code at `span` that is older than `what` needs, if it is.
fn too_old(c: &Checker, span: Span, version: Version, what: &str) -> Option<Diagnostic> {
    (files::version(c.sources(), span.file) < version).then(|| {
        Diagnostic::new(Code::Version, span, format!("{what} needs version {version}"))
            .help(format!("start the root file with `version \"{version}\"`"))
    })
}

pub(super) fn require_version(c: &mut Checker, span: Span, version: Version, what: &str) {
    too_old(c, span, version, what).into_iter().for_each(|error| c.report(error));
}

/// Refuses a use of a declaration from code that is older than its `version(...)`.
fn check_age(c: &mut Checker, span: Span, name: &str, attributes: &[Attribute]) {
    for attribute in attributes {
        if let Attribute::Since(version) = *attribute
            && let Some(error) = too_old(c, span, version, &format!("`{name}`"))
        {
            refuse(c, error);
        }
    }
}

impl ZScript {
    pub(super) fn judge(&self, c: &mut Checker, event: Event) {
        match event {
            Event::Mentioned(mention) => self.check_mention(c, mention),
            Event::Declared { variable, local, .. } => self.check_local(c, variable, local),
            Event::Read(place) => self.check_read(c, place),
            Event::Written { place, value } => {
                self.verdict.borrow_mut().note_assigned(value);
                self.check_write(c, place);
            }
            Event::Lent(place) => self.check_write(c, place),
            Event::Called(call) => self.check_call(c, call),
            Event::Referenced(function, span, route) => {
                self.check_function_value(c, function, span, route)
            }
            Event::Named(function, named) => calls::check_named_arguments(c, function, named),
            Event::Offered(arm) if self.is_in_place(c, arm) => {
                let message = format!("`?:` cannot choose a whole {}", c.show(arm.ty));
                refuse(c, Diagnostic::new(Code::Mismatch, arm.span(), message));
            }
            Event::Labelled(value, NAME) if value.ty == STRING => {
                let error = Diagnostic::new(
                    Code::Mismatch,
                    value.span(),
                    "the cases of a `Name` are names",
                );
                refuse(c, error.help("write it in single quotes"));
            }
            Event::Returned(value, to) => self.check_returned(c, value, to),
            Event::ShortReturn if self.version(c) >= Version(4, 12, 0) => {
                c.report(Diagnostic::new(Code::Return, c.span(), "this returns too few values"));
            }
            Event::ShortReturn => doubt(c, c.span(), "this returns too few values"),
            Event::Finished(_) => self.check_frame(c),
            _ => {}
        }
    }
}
