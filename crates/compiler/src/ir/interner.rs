//! A table in which equal values have one id.

use foldhash::HashMap;
use index_vec::IndexVec;

/// Gives equal values the same id, so that they compare in one step.
#[derive(Clone)]
pub(crate) struct Interner<I: index_vec::Idx, T> {
    values: IndexVec<I, T>,
    ids: HashMap<T, I>,
}

impl<I: index_vec::Idx, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IndexVec::new(), ids: HashMap::default() }
    }
}

impl<I: index_vec::Idx, T: Clone + Eq + std::hash::Hash> Interner<I, T> {
    pub(crate) fn intern(&mut self, value: T) -> I {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.push(value.clone()))
    }

    /// The id that the next new value will get.
    pub(crate) fn next_id(&self) -> I {
        self.values.next_idx()
    }
}

impl<I: index_vec::Idx, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}
