//! A function's local variables: which are visible, and which slots are free again.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_parser::ast::Name;

use crate::tree::LocalId;
use crate::types::Ty;

#[derive(Clone, Copy)]
pub(super) struct Local<'a> {
    pub(super) id: LocalId,
    pub(super) name: Name<'a>,
}

#[derive(Default)]
pub(super) struct Locals<'a> {
    pub(super) types: IndexVec<LocalId, Ty>,
    /// For each name, its locals from the outermost in.
    visible: HashMap<&'a str, Vec<Local<'a>>>,
    /// The locals in use, oldest first, with the key of each that has a name.
    live: Vec<(LocalId, Option<&'a str>)>,
    /// Locals whose scope has ended. Reusing them keeps frames small.
    free: HashMap<Ty, Vec<LocalId>>,
}

/// A point to go back to when a scope ends.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<'a> Locals<'a> {
    /// A local that may hold anything of its type, so it must be assigned before it is read.
    pub(super) fn add(&mut self, ty: Ty, name: Option<Name<'a>>) -> LocalId {
        let id = self.free.get_mut(&ty).and_then(Vec::pop).unwrap_or_else(|| self.types.push(ty));
        self.live.push((id, name.map(|name| name.key)));
        if let Some(name) = name {
            self.visible.entry(name.key).or_default().push(Local { id, name });
        }
        id
    }

    pub(super) fn find(&self, key: &str) -> Option<Local<'a>> {
        self.visible.get(key)?.last().copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.values().flatten().map(|local| local.name.text)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.live.len())
    }

    /// Ends the life of every local added since `mark`.
    pub(super) fn release(&mut self, mark: Mark) {
        for (id, key) in self.live.drain(mark.0..).rev() {
            self.free.entry(self.types[id]).or_default().push(id);
            key.and_then(|key| self.visible.get_mut(key)?.pop());
        }
    }
}
