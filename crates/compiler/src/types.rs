//! The types of the typed tree. They belong to no language; each language names them its own way.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::Scalar;

use crate::program::{ClassId, ids};

ids!(ElementId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    /// Of something that has been reported already. It goes with everything, silently.
    Error,
    Void,
    /// Of the null literal, until its context gives it a type.
    Null,
    Scalar(Scalar),
    Class(ClassId),
    Array(ElementId),
}

impl Ty {
    pub(crate) const BOOL: Ty = Ty::Scalar(Scalar::Bool);
    pub(crate) const U8: Ty = Ty::Scalar(Scalar::U8);
    pub(crate) const I32: Ty = Ty::Scalar(Scalar::I32);
    pub(crate) const F64: Ty = Ty::Scalar(Scalar::F64);

    pub(crate) fn is_reference(self) -> bool {
        matches!(self, Ty::Class(_) | Ty::Array(_))
    }

    pub(crate) fn scalar(self) -> Option<Scalar> {
        if let Ty::Scalar(scalar) = self { Some(scalar) } else { None }
    }
}

/// Gives equal values the same id, so that types compare in one step.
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

    pub(crate) fn into_values(self) -> IndexVec<I, T> {
        self.values
    }
}

impl<I: index_vec::Idx, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}

#[derive(Default)]
pub(crate) struct Types {
    pub(crate) elements: Interner<ElementId, Ty>,
}

impl Types {
    pub(crate) fn array_of(&mut self, element: Ty) -> Ty {
        if element == Ty::Error { Ty::Error } else { Ty::Array(self.elements.intern(element)) }
    }

    pub(crate) fn element(&self, array: Ty) -> Option<Ty> {
        if let Ty::Array(element) = array { Some(self.elements[element]) } else { None }
    }
}
