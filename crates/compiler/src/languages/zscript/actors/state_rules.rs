//! What the engine demands of each state, and of a class's states together.

use pentad_parser::ast::{self, ExprKind, Frames, Invocation, Literal, Modifier};
use pentad_parser::{Code, Diagnostic};

use super::actions::listed_uses;
use super::frames::duration;
use super::integer;
use super::states::{State, StateId, label_key};
use super::uses::Uses;
use crate::check::{Checker, Denotation};
use crate::ir::ClassId;
use crate::languages::zscript::{ZScript, engine, verdict};

/// The labels that the engine itself enters, for which classes, and in which use.
const ENTERED: [(&str, Uses, &[&str]); 3] = [
    (
        "actor",
        Uses::ACTOR,
        &[
            "spawn",
            "see",
            "melee",
            "missile",
            "pain",
            "death",
            "wound",
            "raise",
            "yes",
            "no",
            "greetings",
        ],
    ),
    (
        "weapon",
        Uses::WEAPON,
        &["ready", "select", "deselect", "fire", "altfire", "hold", "althold", "flash", "altflash"],
    ),
    ("custominventory", Uses::ITEM, &["pickup", "drop", "use"]),
];

/// A weapon that has one of these needs them all.
const OF_A_WEAPON: [&str; 4] = ["Ready", "Select", "Deselect", "Fire"];

pub(super) fn check_frames<'a>(
    c: &mut Checker<'a>,
    class: ClassId,
    frames: &Frames<'a>,
    starts_spawn: bool,
) {
    let &Frames { sprite, letters, options, .. } = frames;
    if sprite.text.len() != 4 {
        c.report(Diagnostic::new(
            Code::BadLiteral,
            sprite.span,
            "a sprite's name has 4 characters",
        ));
    }
    let is_frame =
        |letter: u8| matches!(letter, b'#' | b'^') || (b'A'..=b']').contains(&(letter & !0x20));
    if !letters.text.bytes().all(is_frame) {
        c.report(Diagnostic::new(
            Code::BadLiteral,
            letters.span,
            "a frame is a letter, `[`, `\\`, `]` or `#`",
        ));
    }
    duration(frames).iter().for_each(|number| _ = integer(c, class, number));
    for &Invocation { name, arguments } in options {
        let is_string = |it: &ast::Expr| matches!(it.kind, ExprKind::Literal(Literal::Text(_)));
        match (name.key, arguments) {
            ("nodelay" | "ticadjust", []) if !starts_spawn => {
                verdict::doubt(
                    c,
                    name.span,
                    "`NoDelay` does something only in the first state of `Spawn`",
                );
            }
            ("bright" | "fast" | "slow" | "canraise" | "nodelay" | "ticadjust", []) => {}
            ("offset", [_, _]) => arguments.iter().for_each(|it| _ = integer(c, class, it)),
            ("light", [_, ..]) if arguments.iter().all(is_string) => {}
            _ => {
                let error = Diagnostic::new(
                    Code::Syntax,
                    name.span,
                    format!("`{}` is no option of a state, as it is written", name.text),
                );
                c.report(error.help("before its one action, a state takes Bright, Fast, Slow, NoDelay, CanRaise, Offset(x, y) and Light(\"name\")"));
            }
        }
    }
}

impl ZScript {
    fn state(&self, c: &mut Checker, id: StateId) -> Option<State> {
        self.state_table(c, id.class).states.get(id.position).copied()
    }

    pub(super) fn check_states(&self, c: &mut Checker, class: ClassId) {
        let (table, heading) = (self.state_table(c, class), c.class_ast(class).name);
        for member in c.members_of(class) {
            if let Denotation::Function(method) = member.denotation {
                Uses::check_list(c, listed_uses(c.ast(method)).unwrap_or_default());
            }
        }
        for (_, needed, names) in
            ENTERED.into_iter().filter(|it| engine::is_a(c, class, it.0)).collect::<Vec<_>>()
        {
            let is_entered =
                |label: &str| names.contains(&label.split('.').next().unwrap_or(label));
            for (label, &id) in table.labels.iter().filter(|(label, _)| is_entered(label)) {
                if let Some(state) =
                    id.and_then(|id| self.state(c, id)).filter(|it| !it.uses.contains(needed))
                {
                    let message = format!(
                        "the label `{label}` needs a state for {needed}, and this one is for {}",
                        state.uses
                    );
                    let span = if c.is_program(state.span) { state.span } else { heading.span };
                    c.report(Diagnostic::new(Code::Declaration, span, message));
                }
            }
        }
        for state in &table.states {
            if let Some(next) = state
                .next
                .and_then(|id| self.state(c, id))
                .filter(|it| !it.uses.contains(state.uses))
            {
                let message = format!(
                    "this state is for {}, but leads to one that is only for {}",
                    state.uses, next.uses
                );
                c.report(Diagnostic::new(Code::Declaration, state.span, message));
            }
        }
        let has = |label: &str| table.labels.get(&label_key(label)).is_some_and(Option::is_some);
        if engine::is_a(c, class, "weapon")
            && !c.class_ast(class).modifiers.has(Modifier::Abstract)
            && OF_A_WEAPON.into_iter().any(has)
            && let Some(missing) = OF_A_WEAPON.into_iter().find(|label| !has(label))
        {
            let error = Diagnostic::new(
                Code::Declaration,
                heading.span,
                format!("the weapon `{}` has no `{missing}` state", heading.text),
            );
            c.report(error.help(
                "give it all of `Ready`, `Select`, `Deselect` and `Fire`, or mark it `abstract`",
            ));
        }
    }
}
