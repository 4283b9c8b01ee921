//! An unknown name is only a run-time error, but one that is nearly a known name is surely a slip.

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic};

use super::Joao;
use super::access::Failure;
use crate::check::Checker;

/// The globals that the prelude makes, besides those that start with an underscore.
const BUILT_IN: [&str; 2] = ["PI", "EULER"];

impl Joao {
    /// `name` is neither a local nor a property.
    pub(super) fn warn_if_misspelt<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name<'a>,
        failure: Failure,
    ) {
        let (directory, globals) = (self.directory(), self.global_names.borrow());
        let is_method = directory.current(c).is_some();
        if globals.contains(name.key)
            || BUILT_IN.contains(&name.key)
            || name.key.starts_with(['_', '#'])
            || directory.functions.contains_key(name.key)
            || (is_method && directory.method_names.contains(name.key))
        {
            return;
        }
        let known = || {
            let members = directory.property_names.iter().chain(&directory.method_names);
            let functions = directory
                .functions
                .keys()
                .filter(|it| failure == Failure::GivesNull && !it.starts_with('#'));
            let declared = globals.iter().chain(members.filter(|_| is_method)).chain(functions);
            declared
                .map(String::as_str)
                .chain(BUILT_IN)
                .chain(c.local_names().map(|it| -> &str { it }))
        };
        let declare = (c.looks_assigned(name) && !is_method)
            .then(|| format!("to declare it, write `Value {} = ...;`", name.text).into());
        let habit = || c.instead_of_habit(name).map(Into::into);
        if let Some(help) = c.did_you_mean(name, known).or(declare).or_else(habit) {
            c.report(unknown(name).help(help));
        }
    }

    /// For a method that is called, if only other languages have it.
    pub(super) fn warn_if_foreign(&self, c: &mut Checker, name: Name) {
        let directory = self.directory();
        if let Some(help) = c.instead_of_member(name)
            && !directory.method_names.contains(name.key)
            && !directory.property_names.contains(name.key)
        {
            c.report(unknown(name).help(help));
        }
    }
}

fn unknown(name: Name) -> Diagnostic {
    let message = format!("nothing in the program is named `{}`", name.text);
    Diagnostic::new(Code::Misspelt, name.span, message).here("this will fail when it runs")
}
