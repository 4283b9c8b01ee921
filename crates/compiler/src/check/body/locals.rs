//! A function's local variables: which are visible, and which slots are free again.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_parser::ast::Name;

use crate::check::Entity;
use crate::ir::{LocalId, Ty};

#[derive(Clone)]
pub(super) struct Local<'a> {
    pub(super) binding: Binding<'a>,
    pub(super) name: Name<'a>,
    /// How many scopes were open when it was declared.
    pub(super) depth: usize,
}

#[derive(Clone)]
pub(in crate::check) enum Binding<'a> {
    /// If it holds a borrow, the name stands for what that points at.
    Variable(LocalId),
    /// A constant or a global, which is not in the frame.
    Static(Entity<'a>),
}

/// Which locals are in scope at some place.
#[derive(Clone, Copy)]
pub(in crate::check) struct InScope(Option<usize>);

/// For each name, its locals from the outermost in.
pub(super) type Visible<'a> = HashMap<&'a str, Vec<Local<'a>>>;

#[derive(Clone, Default)]
pub(in crate::check) struct Locals<'a> {
    pub(super) types: IndexVec<LocalId, Ty>,
    pub(super) visible: Visible<'a>,
    /// What the open scopes hold, oldest first, and where each scope starts.
    slots: Vec<LocalId>,
    names: Vec<&'a str>,
    /// Every local so far, each with the position of the one that was declared last before it and is
    /// still in scope.
    history: Vec<(Name<'a>, Option<usize>)>,
    /// The position there of the newest local that is in scope.
    newest: Option<usize>,
    scopes: Vec<(usize, usize)>,
    /// Slots whose scope has ended. Reusing them keeps frames small.
    free: HashMap<Ty, Vec<LocalId>>,
}

impl<'a> Locals<'a> {
    /// A slot for the current scope. It may hold anything of its type until it is assigned.
    pub(in crate::check) fn slot(&mut self, ty: Ty) -> LocalId {
        let id = self.free.get_mut(&ty).and_then(Vec::pop).unwrap_or_else(|| self.types.push(ty));
        self.slots.push(id);
        id
    }

    /// A slot that is zero when the function starts, and that nothing else uses.
    pub(in crate::check) fn lasting_slot(&mut self, ty: Ty) -> LocalId {
        self.types.push(ty)
    }

    pub(in crate::check) fn bind(&mut self, name: Name<'a>, binding: Binding<'a>) {
        self.names.push(name.key);
        self.history.push((name, self.newest.replace(self.history.len())));
        let depth = self.depth();
        self.visible.entry(name.key).or_default().push(Local { binding, name, depth });
    }

    pub(in crate::check) fn type_of(&self, local: LocalId) -> Ty {
        self.types[local]
    }

    /// Every local that has been declared so far, in order.
    pub(in crate::check) fn declared(&self) -> impl ExactSizeIterator<Item = Name<'a>> {
        self.history.iter().map(|&(name, _)| name)
    }

    pub(in crate::check) fn in_scope(&self) -> InScope {
        InScope(self.newest)
    }

    /// A local whose declaration a jump between two places would skip.
    pub(in crate::check) fn skipped(
        &self,
        InScope(from): InScope,
        InScope(to): InScope,
    ) -> Option<Name<'a>> {
        let needed = to?;
        let mut outward = std::iter::successors(from, |&it| self.history[it].1);
        (outward.find(|&it| it <= needed) != Some(needed)).then(|| self.history[needed].0)
    }

    pub(super) fn find(&self, key: &str) -> Option<&Local<'a>> {
        self.visible.get(key)?.last()
    }

    pub(super) fn visible_names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.values().flatten().map(|local| local.name.text)
    }

    pub(super) fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub(super) fn open_scope(&mut self) {
        self.scopes.push((self.slots.len(), self.names.len()));
    }

    pub(super) fn close_scope(&mut self) {
        let (slots, names) = self.scopes.pop().expect("a scope is open");
        for id in self.slots.drain(slots..).rev() {
            self.free.entry(self.types[id]).or_default().push(id);
        }
        for key in self.names.drain(names..) {
            self.visible.get_mut(key).and_then(Vec::pop);
            self.newest = self.newest.and_then(|newest| self.history[newest].1);
        }
    }
}
