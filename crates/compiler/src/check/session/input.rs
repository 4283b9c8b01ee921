//! Checks one input of a session, on top of all that went before.
//!
//! The checker is copied for each input, and only ever adds to its program. So every class, field,
//! global and constant keeps its number, and a refused input leaves no trace.

use std::mem;

use pentad_parser::Diagnostic;

use super::top_level::PlannedStep;
use crate::Goal;
use crate::check::worklist::Coverage;
use crate::check::{Checker, Lookup};
use crate::ir::{ClassId, FunctionId, Program};
use crate::source::{ParsedFile, Sources};

pub(crate) struct ReplInput<'e, 'a> {
    /// With the input's own files added.
    pub(crate) sources: &'e Sources,
    pub(crate) files: &'e [ParsedFile<'a>],
    /// The declarations of all earlier inputs.
    pub(crate) earlier: &'e [ParsedFile<'a>],
    /// What to make of it, if it is a standalone expression.
    pub(crate) goal: Option<&'e Goal>,
}

/// What a checked input has to run, in order.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub(crate) steps: Vec<PlannedStep<'a>>,
    /// Those of the first steps, which give globals their first values.
    initialisers: Vec<FunctionId>,
    pub(crate) state_dump: Option<FunctionId>,
}

impl<'a> Checker<'a> {
    /// Gives the checker that has taken the input in.
    pub(super) fn enter(&self, input: &ReplInput<'_, 'a>) -> (Self, Plan<'a>, Vec<Diagnostic>) {
        let (mut c, mut plan, coverage) = self.attempt(input, Coverage::Whole);
        let mut diagnostics = c.take_diagnostics();
        if coverage == Coverage::Reached && !c.is_exhausted() {
            // What is left alone must stay unchecked, so that an input that reaches it is refused.
            (c, plan, _) = self.attempt(input, Coverage::Reached);
            diagnostics.extend(c.take_diagnostics());
        }
        diagnostics.retain(|it| it.is_error() || !c.is_from_earlier_input(it.span));
        (c, plan, diagnostics)
    }

    fn attempt(&self, input: &ReplInput<'_, 'a>, coverage: Coverage) -> (Self, Plan<'a>, Coverage) {
        let mut c = self.fork(input.sources.clone());
        let start = c.checkpoint();
        let earlier = if c.policy.lookup == Lookup::Dynamic { input.earlier } else { &[] };
        if !c.declare_program(&[earlier, input.files].concat()) {
            return (c, Plan::default(), coverage);
        }

        let set_up = c.rules().set_up(&mut c);
        let state_dump = c.rules().state_dump(&mut c);
        set_up.iter().chain(&state_dump).for_each(|&function| c.need(function));
        let mut steps: Vec<PlannedStep> = set_up.into_iter().map(PlannedStep::calling).collect();
        for statement in mem::take(&mut c.session.statements) {
            steps.push(c.top_level_statement(statement));
        }
        if let Some(goal) = input.goal {
            c.export_expression(goal, &[]);
            steps.extend(c.program.roots.pop().map(PlannedStep::calling));
        }
        c.check_needed();
        if coverage == Coverage::Whole && c.check_unreached(start).coverage == Coverage::Reached {
            return (c, Plan::default(), Coverage::Reached);
        }

        let initialisers = mem::take(&mut c.worklist.initialisers);
        steps.splice(..0, initialisers.iter().copied().map(PlannedStep::calling));
        if c.worklist.throws && input.goal != Some(&Goal::Evaluate) {
            steps.iter_mut().for_each(|step| step.function = c.outermost(&[step.function]));
        }
        c.fix_layouts();
        (c, Plan { steps, initialisers, state_dump }, coverage)
    }

    fn fork(&self, sources: Sources) -> Self {
        let fresh = Self::new(self.rules.fork(), sources);
        let mut next = match self.policy.lookup {
            Lookup::Static => {
                let Self { rules, sources, reports, .. } = fresh;
                Self { rules, sources, reports, ..self.clone() }
            }
            Lookup::Dynamic => {
                let Program { types, globals, constants, .. } = &self.program;
                let (types, globals, constants) =
                    (types.clone(), globals.clone(), constants.clone());
                let program = Program { types, globals, constants, ..Program::default() };
                Self { program, ..fresh }
            }
        };
        (next.worklist.is_open, next.session.first_new_file) = (true, self.sources.next_id());
        next
    }

    /// Finds now what a later input could not add: a class's ancestors, and an object's fields.
    fn fix_layouts(&mut self) {
        let progress = |c: &Self| (c.program.classes.len(), c.worklist.live_count());
        let mut before = None;
        while before.replace(progress(self)) != Some(progress(self)) && !self.is_exhausted() {
            for class in (0..self.program.classes.len()).map(ClassId::new) {
                self.complete_class(class);
                if self.worklist.is_live(class) {
                    self.fields_of(class).into_iter().for_each(|field| self.settle_field(field));
                }
            }
            self.check_needed();
        }
    }

    pub(super) fn conclude(&mut self, mut plan: Plan<'a>, finished: usize, state_dump: &str) {
        self.rules.load_state_dump(state_dump);
        self.worklist.initialisers.splice(..0, plan.initialisers.into_iter().skip(finished + 1));
        for step in plan.steps.split_off(finished).into_iter().rev() {
            self.abandon(step);
        }
    }
}
