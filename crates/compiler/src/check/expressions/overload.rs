//! The choice between functions of one name.

use pentad_parser::ast::TypeKind;
use pentad_parser::{Code, Diagnostic};

use super::argument::ArgumentMismatch;
use super::entity::Overloads;
use crate::check::{Argument, Checker, Entity, Overloading};
use crate::ir::{FunctionId, Ty};

/// A function that takes a call's arguments, and which argument each of its parameters gets.
pub(in crate::check) type Match = (FunctionId, Vec<Option<usize>>);

/// The distance of every conversion but that of an object to an ancestor.
const FAR: u32 = u32::MAX;

struct Candidate {
    chosen: Match,
    /// By argument.
    distances: Vec<u32>,
    /// Among exact matches, the lowest wins: 0 for a plain function, else more for each parameter
    /// whose type is nothing but a type parameter.
    generality: usize,
}

impl Candidate {
    fn is_exact(&self) -> bool {
        self.distances.iter().all(|&distance| distance == 0)
    }

    fn beats(&self, other: &Self, overloading: Overloading) -> bool {
        match (self.is_exact(), other.is_exact()) {
            (true, true) => self.generality < other.generality,
            (is_exact, _) if overloading == Overloading::Constructors => is_exact,
            _ => {
                self.distances != other.distances
                    && self.distances.iter().zip(&other.distances).all(|(a, b)| a <= b)
            }
        }
    }
}

impl<'a> Checker<'a> {
    /// Leaves out each inherited function that a nearer class has replaced.
    pub(super) fn visible_overloads(&mut self, candidates: &[FunctionId]) -> Vec<FunctionId> {
        let mut visible: Vec<FunctionId> = Vec::new();
        for &candidate in candidates {
            self.spend(visible.len());
            if self.is_exhausted() {
                break;
            }
            let is_plain = |c: &Self, it| c.ast(it).generics.params.is_empty();
            let is_hidden = visible.iter().any(|&nearer| {
                self.may_hide_overload(nearer, candidate)
                    && is_plain(self, nearer)
                    && is_plain(self, candidate)
                    && self.written_params(nearer) == self.written_params(candidate)
            });
            if !is_hidden {
                visible.push(candidate);
            }
        }
        visible
    }

    /// Reports why, if there is no single best.
    pub(super) fn choose_overload(
        &mut self,
        overloads: &Overloads<'a>,
        arguments: &[Argument<'a>],
    ) -> Option<Match> {
        let (name, functions) = (overloads.name, self.visible_overloads(&overloads.candidates));
        if let [only] = functions[..]
            && self.ast(only).generics.params.len() + overloads.type_arguments.len() == 0
        {
            let (span, problem) = match self.arrange(only, arguments) {
                // With no choice to make, each argument that is wrong gets its own report.
                Ok(positions) => return Some((only, positions)),
                Err(ArgumentMismatch::UnknownName(it)) => {
                    (it.span, format!("`{}` has no parameter `{}`", name.text, it.text))
                }
                Err(ArgumentMismatch::GivenTwice(span)) => {
                    (span, "this parameter has an argument already".into())
                }
                Err(ArgumentMismatch::Count) => {
                    return self.refuse_call(overloads, &functions, &[], arguments);
                }
            };
            self.report(Diagnostic::new(Code::Arguments, span, problem));
            return None;
        }
        if arguments.iter().any(|argument| argument.entity.is_error()) {
            return None;
        }
        let mut fitting: Vec<_> = functions
            .iter()
            .filter_map(|&it| self.candidate(it, &overloads.type_arguments, arguments))
            .collect();
        let beats_all = |(position, it): (usize, &Candidate)| {
            fitting
                .iter()
                .enumerate()
                .all(|(rival, other)| rival == position || it.beats(other, self.policy.overloading))
        };
        match fitting.iter().enumerate().position(beats_all) {
            Some(best) => Some(fitting.swap_remove(best).chosen),
            None => self.refuse_call(overloads, &functions, &fitting, arguments),
        }
    }

    fn candidate(
        &mut self,
        function: FunctionId,
        type_arguments: &[Ty],
        arguments: &[Argument<'a>],
    ) -> Option<Candidate> {
        self.spend(arguments.len());
        let (ast, positions) = (self.ast(function), self.arrange(function, arguments).ok()?);
        let given = ast
            .params
            .iter()
            .zip(&positions)
            .filter_map(|(param, &it)| Some((&param.ty, arguments[it?].entity.ty()?)));
        let types = if type_arguments.is_empty() {
            self.infer(function, given)?
        } else {
            type_arguments.into()
        };
        let function = self.instantiate_function(function, &types)?;

        let mut distances = vec![0; arguments.len()];
        for (position, param) in positions.iter().zip(self.written_params(function)) {
            if let &Some(position) = position {
                distances[position] = self.distance(&arguments[position].entity, param)?;
            }
        }
        let is_bare = |kind| matches!(kind, TypeKind::Named(name) if ast.generics.params.iter().any(|it| it.key == name.key));
        let generality = usize::from(!types.is_empty())
            + ast.params.iter().filter(|param| is_bare(param.ty.kind)).count();
        Some(Candidate { chosen: (function, positions), distances, generality })
    }

    /// `None` if the argument cannot be passed at all.
    fn distance(&mut self, argument: &Entity<'a>, param: Ty) -> Option<u32> {
        if let Entity::Functions(functions) = argument {
            return matches!(param, Ty::Function(_))
                .then(|| self.pick_value(functions, Some(param)))?
                .map(|_| 0);
        }
        match (argument.ty()?, self.program.types.target(param), param) {
            (ty, Some(target), _) => (ty == target).then_some(0),
            (ty, ..) if ty == param => Some(0),
            (ty, ..) if !self.converts(ty, param) => None,
            (Ty::Class(class), _, Ty::Class(ancestor)) if self.program.is_a(class, ancestor) => {
                // The steps up to the ancestor, or to the last class that still has the interface.
                let steps = self
                    .program
                    .lineage(class)
                    .take_while(|&it| self.program.is_a(it, ancestor))
                    .count();
                Some((steps as u32).saturating_sub(1).max(1))
            }
            _ => Some(FAR),
        }
    }

    fn refuse_call(
        &mut self,
        overloads: &Overloads,
        all: &[FunctionId],
        fitting: &[Candidate],
        arguments: &[Argument<'a>],
    ) -> Option<Match> {
        if self.is_exhausted() || arguments.iter().any(|argument| argument.entity.is_error()) {
            return None;
        }
        let name = overloads.name;
        let given = self
            .show_list(arguments.iter().map(|argument| argument.entity.ty().unwrap_or(Ty::Error)));
        let (message, verb, choices) = match fitting {
            [] => (format!("`{}` cannot take {given}", name.text), "takes", all.to_vec()),
            _ => (
                format!("the call of `{}` is ambiguous", name.text),
                "could mean",
                fitting.iter().map(|it| it.chosen.0).collect(),
            ),
        };
        let lists: Vec<String> =
            choices.into_iter().map(|function| self.show_params(function)).collect();
        let help = format!(
            "it {verb} {}",
            if lists.is_empty() { "no arguments".into() } else { lists.join(" or ") }
        );
        self.report(
            Diagnostic::new(Code::Arguments, name.span, message)
                .here(format!("called with {given}"))
                .help(help),
        );
        None
    }

    fn show_params(&mut self, function: FunctionId) -> String {
        let ast = self.ast(function);
        if ast.generics.params.is_empty() {
            let params = self.written_params(function);
            return self.show_list(params);
        }
        let written: Vec<&str> =
            ast.params.iter().map(|param| self.source_text(param.ty.span)).collect();
        let condition =
            ast.generics.condition.map(|it| format!(" where `{}`", self.source_text(it.span)));
        format!("`({})`{}", written.join(", "), condition.unwrap_or_default())
    }
}
