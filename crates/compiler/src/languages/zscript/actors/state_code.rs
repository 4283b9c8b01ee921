//! The code of a state: a method without a name, whose first `return` decides what it gives.
//!
//! Only a `State` is of any use to the caller, so each is declared to give that. One that gives
//! something else gives null instead.

use crate::check::Denotation;
use pentad_parser::ast::{self, Action, HostItem, Invocation, StateLine, Version};
use pentad_parser::zscript::STATE_CODE;
use pentad_parser::{Code, Diagnostic, Span};

use super::uses::Uses;
use crate::check::{Call, Checker, SymbolKind};
use crate::ir::{Build, ClassId, Expr, FunctionId, Ty};
use crate::languages::zscript::types::{BOOL, is_integer};
use crate::languages::zscript::{ZScript, engine, runtime, verdict};

#[derive(Clone, Copy)]
pub(super) struct StateCode {
    pub(super) uses: Uses,
    /// The position of the first of its states, and how many there are.
    pub(super) first: usize,
    pub(super) count: usize,
    /// If it is only a call: where the function is named, and the number of arguments.
    pub(super) call: Option<(Span, usize)>,
}

impl ZScript {
    pub(super) fn declare_state_code<'a>(
        &self,
        c: &mut Checker<'a>,
        class: ClassId,
        action: Action<'a>,
        code: StateCode,
    ) -> Option<FunctionId> {
        if action.call.is_some_and(|it| c.is_completing(it.name.span)) {
            for class in c.lineage(class).collect::<Vec<_>>() {
                for member in c.members_of(class) {
                    if let Denotation::Function(function) = member.denotation {
                        c.offer_function(member.name.text, function);
                    }
                }
            }
        }
        if let Some(Invocation { name, .. }) = action.call
            && c.method_named(class, name.key).is_none()
            && !engine::is_special(name.key)
        {
            let help = c.did_you_mean(name, || c.member_names(class, &[SymbolKind::Function]));
            let message =
                format!("`{}` has no action function `{}`", c.class_name(class), name.text);
            verdict::refuse(
                c,
                Diagnostic::new(Code::UnknownName, name.span, message).maybe_help(help),
            );
            return None;
        }
        let function = c.declare_unnamed_method(class, action.code);
        self.actors.borrow_mut().code.insert(function, code);
        Some(function)
    }

    /// Without the engine, such code can only be counted as unchecked, and searched for slips.
    pub(crate) fn declare_unchecked_states(&self, c: &mut Checker) {
        for class in c.classes().filter(|&it| c.is_uncertain(Ty::Class(it))).collect::<Vec<_>>() {
            let items = c
                .host_items(class)
                .into_iter()
                .filter(|_| !c.is_from_earlier_input(c.class_ast(class).name.span));
            let lines = items.flat_map(|item| {
                if let HostItem::States { lines, .. } = item { *lines } else { &[] }
            });
            let actions = lines.filter_map(|line| {
                if let StateLine::Frames(frames) = line { frames.action } else { None }
            });
            for action in actions.collect::<Vec<_>>() {
                c.declare_unnamed_method(class, action.code);
            }
        }
    }

    pub(super) fn current_state_code(&self, c: &Checker) -> Option<StateCode> {
        self.actors.borrow().code.get(&c.current_function()?).copied()
    }

    /// The engine makes such a function the state's action itself, and so no call is checked for scope.
    pub(crate) fn is_bound_directly(&self, c: &Checker, call: &Call) -> bool {
        self.current_state_code(c).is_some_and(|code| code.call == Some((call.name.span, 0)))
            && !c.is_virtual(call.function)
    }

    pub(crate) fn is_state_code_without_result(&self, c: &Checker) -> bool {
        let function = c.current_function().filter(|&it| c.ast(it).name.key == STATE_CODE);
        function.is_some_and(|it| {
            matches!(self.actors.borrow().results.get(&it), None | Some(Ty::Void | Ty::Error))
        })
    }

    pub(crate) fn return_from_state<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        values: &[ast::Expr<'a>],
    ) -> Expr {
        let (mut steps, mut success) = (Vec::new(), None);
        let value = match values {
            [] => c.nothing(),
            [only] => match c.expr(only) {
                several @ Expr { ty: Ty::Tuple(_), .. } => {
                    let mut results = c.unpack(several, &mut steps);
                    success = results.drain(1..).next();
                    results.remove(0)
                }
                value => value,
            },
            [_, extra, ..] => c.fail(Diagnostic::new(
                Code::Return,
                extra.span,
                "a state's code gives one value at most",
            )),
        };
        let earlier = self.actors.borrow().results.get(&function).copied();
        self.actors.borrow_mut().results.entry(function).or_insert(value.ty);
        match earlier.filter(|&first| first != Ty::Error && !value.is_error()) {
            Some(first) if first != value.ty && !self.is_narrower(c, value.ty, first) => {
                let message = format!(
                    "this gives {}, but an earlier `return` gives {}",
                    c.show(value.ty),
                    c.show(first)
                );
                let help = "in a state's code nothing is converted; for no jump, write `return ResolveState(null);`";
                c.report(Diagnostic::new(Code::Return, c.span(), message).help(help));
            }
            Some(Ty::Void) if !values.is_empty() && self.version(c) >= Version(3, 7, 0) => {
                let error = Diagnostic::new(
                    Code::Return,
                    c.span(),
                    "after a `return` without a result, another cannot have an operand",
                );
                c.report(error.help("make the call, and then write `return;`"));
            }
            _ => {}
        }
        let state = c.signature(function).result;
        let (jump, success) = match value.ty {
            ty if ty == state => (c.save(value, &mut steps), success.or(Some(c.constant(false)))),
            ty if is_integer(ty) => (c.zero(state), Some(c.save(value, &mut steps))),
            _ => {
                steps.push(value);
                (c.zero(state), None)
            }
        };
        // An item's states also tell whether they have done anything.
        let is_of_item =
            self.current_state_code(c).is_some_and(|code| code.uses.contains(Uses::ITEM));
        if let Some(success) = success.filter(|it| is_of_item && is_integer(it.ty)) {
            let success = self.number(c, success, BOOL);
            steps.push(runtime::call(c, "#notesuccess", [success], Ty::Void));
        }
        steps.push(c.return_(jump));
        c.block(steps)
    }
}
