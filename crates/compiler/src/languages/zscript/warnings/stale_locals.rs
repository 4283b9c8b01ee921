//! Finds the locals that some path reads between their declaration and their first assignment.
//!
//! It follows the typed tree forward, with the set of values that may be unassigned, and goes round again
//! while a backward jump adds to that. A vector's components count one by one.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pentad_bytecode::Op;
use pentad_parser::Span;

use crate::check::Checker;
use crate::ir::{Build, Callee, Expr, Kind, LabelId, LocalId, Place};

/// A local that is declared without a value.
#[derive(Clone, Copy)]
pub(super) struct Blank {
    pub(super) local: LocalId,
    pub(super) width: usize,
    pub(super) declaration: Span,
    pub(super) name: Span,
}

/// A blank's position in the list, and one of its machine values.
type Unassigned = BTreeSet<(usize, usize)>;

struct Walk<'w, 'a> {
    c: &'w Checker<'a>,
    blanks: &'w [Blank],
    /// `None` where no path leads.
    here: Option<Unassigned>,
    at_labels: HashMap<LabelId, Unassigned>,
    has_grown: bool,
    read: BTreeSet<usize>,
}

/// Gives the names in their declarations.
pub(super) fn read_before_written(c: &Checker, blanks: &[Blank], body: &[Expr]) -> Vec<Span> {
    let mut body = body.to_vec();
    let mut walk = Walk {
        c,
        blanks,
        here: None,
        at_labels: HashMap::default(),
        has_grown: true,
        read: BTreeSet::new(),
    };
    while std::mem::take(&mut walk.has_grown) && !c.is_exhausted() {
        walk.here = Some(Unassigned::new());
        body.iter_mut().for_each(|step| walk.visit(step));
    }
    walk.read.into_iter().map(|blank| blanks[blank].name).collect()
}

fn joined(a: Option<Unassigned>, b: Option<Unassigned>) -> Option<Unassigned> {
    a.into_iter().chain(b).reduce(|a, b| &a | &b)
}

impl Walk<'_, '_> {
    fn visit(&mut self, expr: &mut Expr) {
        self.c.spend(1 + self.here.as_ref().map_or(0, Unassigned::len));
        match &mut expr.kind {
            _ if self.c.is_exhausted() => {}
            Kind::If(parts) => {
                let [condition, then, otherwise] = &mut **parts;
                let [if_true, if_false] = self.test(condition);
                self.here = if_true;
                self.visit(then);
                let after_then = std::mem::replace(&mut self.here, if_false);
                self.visit(otherwise);
                self.here = joined(self.here.take(), after_then);
            }
            Kind::Label(label) => {
                self.here = joined(self.here.take(), self.at_labels.get(label).cloned())
            }
            Kind::Goto(label) => {
                let (known, here) = (self.at_labels.get(label), self.here.take());
                if let Some(here) = here.filter(|it| known.is_none_or(|known| !it.is_subset(known)))
                {
                    self.has_grown = true;
                    self.at_labels.entry(*label).or_default().extend(here);
                }
            }
            _ => self.visit_operation(expr),
        }
    }

    /// What holds where a condition is true, and where it is false.
    fn test(&mut self, condition: &mut Expr) -> [Option<Unassigned>; 2] {
        if let Kind::If(parts) = &mut condition.kind {
            // This is how `&&` and `||` are built.
            let [first, then, otherwise] = &mut **parts;
            let [if_true, if_false] = self.test(first);
            let [[a, b], [c, d]] = [(if_true, then), (if_false, otherwise)].map(|(start, arm)| {
                self.here = start;
                self.test(arm)
            });
            return [joined(a, c), joined(b, d)];
        }
        self.visit(condition);
        let known = condition.constant().map(|it| it.get::<bool>());
        [true, false].map(|outcome| self.here.clone().filter(|_| known != Some(!outcome)))
    }

    fn visit_operation(&mut self, expr: &mut Expr) {
        // A method of the library that may change a string starts from what that holds.
        if let Kind::Call(Callee::Function(callee), arguments) = &expr.kind
            && let [Expr { kind: Kind::Address(place), .. }, ..] = &arguments[..]
            && self.c.is_library_function(*callee)
        {
            self.note_read(place, 1);
        }
        expr.children_mut().for_each(|child| self.visit(child));
        match &expr.kind {
            Kind::Read(place) => self.note_read(place, self.c.types().width(expr.ty)),
            Kind::Address(place) => self.note_write(place, usize::MAX),
            Kind::Assign(place, value) => {
                self.note_write(place, self.c.types().width(value.ty));
                let is_declared =
                    |it: &Blank| place.local() == Some(it.local) && expr.span() == it.declaration;
                self.c.spend(self.blanks.len());
                if let Some((blank, here)) =
                    self.blanks.iter().position(is_declared).zip(self.here.as_mut())
                {
                    here.extend((0..self.blanks[blank].width).map(|value| (blank, value)));
                }
            }
            Kind::Return(_) | Kind::Apply(Op::Abort, _) => self.here = None,
            _ => {}
        }
    }

    fn covers(
        blanks: &[Blank],
        place: &Place,
        width: usize,
        (blank, value): (usize, usize),
    ) -> bool {
        place.local() == Some(blanks[blank].local)
            && value.checked_sub(place.offset).is_some_and(|it| it < width)
    }

    fn note_read(&mut self, place: &Place, width: usize) {
        let unassigned =
            self.here.iter().flatten().filter(|&&it| Self::covers(self.blanks, place, width, it));
        self.read.extend(unassigned.map(|&(blank, _)| blank));
    }

    fn note_write(&mut self, place: &Place, width: usize) {
        if let Some(here) = &mut self.here {
            here.retain(|&it| !Self::covers(self.blanks, place, width, it));
        }
    }
}
