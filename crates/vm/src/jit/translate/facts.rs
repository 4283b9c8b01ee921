//! What is known at a place in the code, because it holds on every path to there.

use cranelift_codegen::ir::Value;
use foldhash::{HashMap, HashSet};
use pentad_bytecode::LocalId;

use super::Values;
use super::field::KnownEntry;

/// Past this many of a kind, facts are not carried over a jump, since each jump copies them.
const MAX_CARRIED: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Facts {
    pub(super) not_null: HashSet<Value>,
    /// The values of the variables that have been read or written.
    pub(super) locals: HashMap<LocalId, Values>,
    pub(super) entries: Vec<KnownEntry>,
}

impl Facts {
    pub(super) fn carried(&self) -> Self {
        let are_few = self.not_null.len().max(self.locals.len()) <= MAX_CARRIED;
        if are_few { self.clone() } else { Self::default() }
    }

    /// Keeps those that hold on another path too.
    pub(super) fn meet(&mut self, other: &Self) {
        self.not_null.retain(|value| other.not_null.contains(value));
        self.locals.retain(|local, values| other.locals.get(local) == Some(values));
        self.entries.retain(|entry| other.entries.contains(entry));
    }
}
