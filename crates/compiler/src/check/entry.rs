//! Checks one entry of a session, on top of all that went before.
//!
//! The checker is copied for each entry, and only ever adds to its program. So every class, field,
//! global and constant keeps its number, and a refused entry leaves no trace.

use std::mem;

use pentad_parser::Diagnostic;

use super::goal::Coverage;
use super::{Checker, Lookup, Step};
use crate::load::ParsedFile;
use crate::program::{ClassId, FunctionId, Program};
use crate::{Goal, Sources};

pub(crate) struct Entry<'e, 'a> {
    /// With the entry's own files added.
    pub(crate) sources: &'e Sources,
    pub(crate) files: &'e [ParsedFile<'a>],
    /// The declarations of all earlier entries.
    pub(crate) earlier: &'e [ParsedFile<'a>],
    /// What to make of it, if it is a lone expression.
    pub(crate) goal: Option<&'e Goal>,
}

/// What a checked entry has to run, in order.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub(crate) steps: Vec<Step<'a>>,
    /// Those of the first steps, which give globals their first values.
    initialisers: Vec<FunctionId>,
    pub(crate) journal: Option<FunctionId>,
}

impl<'a> Checker<'a> {
    /// Gives the checker that has taken the entry in.
    pub(crate) fn enter(&self, entry: &Entry<'_, 'a>) -> (Self, Plan<'a>, Vec<Diagnostic>) {
        let (mut c, mut plan, coverage) = self.attempt(entry, Coverage::Whole);
        let mut diagnostics = c.take_diagnostics();
        if coverage == Coverage::Reached && !c.is_exhausted() {
            // What is left alone must stay unchecked, so that an entry that reaches it is refused.
            (c, plan, _) = self.attempt(entry, Coverage::Reached);
            diagnostics.extend(c.take_diagnostics());
        }
        diagnostics.retain(|it| it.is_error() || !c.is_from_earlier_entry(it.span));
        (c, plan, diagnostics)
    }

    fn attempt(&self, entry: &Entry<'_, 'a>, coverage: Coverage) -> (Self, Plan<'a>, Coverage) {
        let mut c = self.successor(entry.sources.clone());
        let start = c.frontier();
        let earlier = if c.policy.lookup == Lookup::Late { entry.earlier } else { &[] };
        if !c.take_in(&[earlier, entry.files].concat()) {
            return (c, Plan::default(), coverage);
        }

        let set_up = c.rules().set_up(&mut c);
        let journal = c.rules().journal(&mut c);
        set_up.iter().chain(&journal).for_each(|&function| c.need(function));
        let mut steps: Vec<Step> = set_up.into_iter().map(Step::calling).collect();
        for statement in mem::take(&mut c.statements) {
            steps.push(c.top_level_statement(statement));
        }
        if let Some(goal) = entry.goal {
            c.export_expression(goal, &[]);
            steps.extend(c.program.roots.pop().map(Step::calling));
        }
        c.check_needed();
        if coverage == Coverage::Whole && c.check_the_rest(start) == Coverage::Reached {
            return (c, Plan::default(), Coverage::Reached);
        }

        let initialisers = mem::take(&mut c.initialisers);
        steps.splice(..0, initialisers.iter().copied().map(Step::calling));
        if c.throws && entry.goal != Some(&Goal::Evaluate) {
            steps.iter_mut().for_each(|step| step.function = c.outermost(&[step.function]));
        }
        c.settle();
        (c, Plan { steps, initialisers, journal }, coverage)
    }

    fn successor(&self, sources: Sources) -> Self {
        let fresh = Self::new(self.rules.successor(), sources);
        let mut next = match self.policy.lookup {
            Lookup::Early => {
                let Self { rules, sources, work, suggestions, .. } = fresh;
                Self { rules, sources, work, suggestions, ..self.clone() }
            }
            Lookup::Late => {
                let Program { types, globals, constants, .. } = &self.program;
                let (types, globals, constants) =
                    (types.clone(), globals.clone(), constants.clone());
                let program = Program { types, globals, constants, ..Program::default() };
                Self { program, strings: self.strings.clone(), ..fresh }
            }
        };
        (next.is_open, next.first_new_file) = (true, self.sources.next_id());
        next
    }

    /// Finds now what a later entry could not add: a class's ancestors, and an object's fields.
    fn settle(&mut self) {
        let progress =
            |c: &Self| (c.classes.len(), c.classes.iter().filter(|it| it.is_live).count());
        let mut before = None;
        while before.replace(progress(self)) != Some(progress(self)) && !self.is_exhausted() {
            for class in (0..self.classes.len()).map(ClassId::new) {
                self.complete_class(class);
                if self.classes[class].is_live {
                    self.fields_of(class).into_iter().for_each(|field| self.settle_field(field));
                }
            }
            self.check_needed();
        }
    }

    /// Takes note of how the entry ran: `finished` steps ran to their ends, and the next, if there
    /// is one, failed.
    pub(crate) fn conclude(&mut self, mut plan: Plan<'a>, finished: usize, journal: &str) {
        self.rules.read_journal(journal);
        self.initialisers.splice(..0, plan.initialisers.into_iter().skip(finished + 1));
        for step in plan.steps.split_off(finished).into_iter().rev() {
            self.abandon(step);
        }
    }
}
