//! `break`, `continue` and `goto`.

use std::collections::BTreeMap;
use std::mem;

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::Checker;
use crate::check::body::InScope;
use crate::ir::{Build, Expr, LabelId, LocalId};

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    pub(super) break_: LabelId,
    /// `None` for a switch.
    pub(super) continue_: Option<LabelId>,
}

/// A place in a function, and the locals that are in scope there.
#[derive(Clone, Copy)]
pub(in crate::check) struct Point {
    span: Span,
    locals: InScope,
}

#[derive(Clone)]
struct NamedLabel {
    id: LabelId,
    place: Option<Point>,
    gotos: Vec<Point>,
}

/// Where control can go from the statement being checked.
#[derive(Clone, Default)]
pub(in crate::check) struct Jumps<'a> {
    /// The enclosing loops and switches, innermost last.
    pub(super) exits: Vec<Exits>,
    /// The locals that hold what the enclosing handlers caught, innermost last.
    pub(super) caught: Vec<LocalId>,
    named: BTreeMap<&'a str, NamedLabel>,
    /// Code for the end of the function, outside every `try`.
    epilogue: Vec<Expr>,
}

impl<'a> Checker<'a> {
    /// Jumps to the `count`th label, from the inside out, that `exit` picks.
    pub(super) fn leave(&mut self, count: u32, exit: fn(&Exits) -> Option<LabelId>) -> Expr {
        if let Some(label) =
            self.body.jumps.exits.iter().rev().filter_map(exit).nth(count as usize - 1)
        {
            return self.goto(label);
        }
        let Some(consequence) = self.rules().stray_jump(self) else {
            return self.refuse_jump(self.span());
        };
        let label = self.new_label();
        let steps = [self.label(label), consequence];
        self.body.jumps.epilogue.extend(steps);
        self.goto(label)
    }

    pub(crate) fn refuse_jump(&mut self, span: Span) -> Expr {
        let keyword =
            self.source_text(span).split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        self.fail(
            Diagnostic::new(Code::MisplacedJump, span, format!("`{keyword}` outside a loop"))
                .here("no loop encloses this"),
        )
    }

    pub(super) fn point(&self, span: Span) -> Point {
        Point { span, locals: self.body.locals.in_scope() }
    }

    fn named_label(&mut self, name: Name<'a>) -> &mut NamedLabel {
        let id = self.new_label();
        self.body.jumps.named.entry(name.key).or_insert(NamedLabel {
            id,
            place: None,
            gotos: Vec::new(),
        })
    }

    pub(super) fn place_named_label(&mut self, name: Name<'a>) -> Expr {
        let (point, label) = (self.point(name.span), self.named_label(name));
        let id = label.id;
        if let Some(earlier) = label.place.replace(point) {
            self.report_duplicate("label", name, earlier.span);
        }
        self.label(id)
    }

    pub(super) fn goto_named(&mut self, name: Name<'a>) -> Expr {
        let (point, label) = (self.point(name.span), self.named_label(name));
        label.gotos.push(point);
        let id = label.id;
        self.goto(id)
    }

    /// Reports at `span` a jump that would skip the declaration of a local that is then in scope.
    pub(super) fn forbid_skipping(&mut self, from: Point, to: Point, span: Span) {
        if let Some(name) = self.body.locals.skipped(from.locals, to.locals) {
            let error = Diagnostic::new(
                Code::MisplacedJump,
                span,
                format!("this jump skips the declaration of `{}`", name.text),
            );
            self.report(
                error
                    .here("the jump")
                    .label(name.span, "declared here")
                    .help("move the declaration up, or into a block of its own"),
            );
        }
    }

    /// Checks the function's `goto`s, and gives the code that goes after its end.
    pub(in crate::check) fn finish_jumps(&mut self) -> Vec<Expr> {
        let Jumps { named, epilogue, .. } = mem::take(&mut self.body.jumps);
        for (key, label) in named {
            for goto in label.gotos {
                match label.place {
                    Some(place) => self.forbid_skipping(goto, place, goto.span),
                    None => self.report(
                        Diagnostic::new(
                            Code::UnknownName,
                            goto.span,
                            format!("unknown label `{key}`"),
                        )
                        .here("not in this function"),
                    ),
                }
            }
        }
        epilogue
    }
}
