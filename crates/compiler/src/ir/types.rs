//! The types of the typed tree. They belong to no language; each language names them its own way.

use std::ops::Index;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{Scalar, Unit};

use super::{ClassId, Interner, ids};

ids!(ElementId, TupleId, SignatureId, BrandId);

/// For pointers to pointers, and for structs in structs. These can grow without being written out.
pub(crate) const MAX_TYPE_DEPTH: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    /// Of something that has been reported already. It goes with everything, silently.
    Error,
    Void,
    /// Of the null literal, until its context gives it a type.
    Null,
    Scalar(Scalar),
    Str(Unit),
    Any,
    Class(ClassId),
    /// A value made of its class's fields.
    Struct(ClassId),
    Array(ElementId),
    /// Values side by side. Unless it is branded, these are the results of a call.
    Tuple(TupleId),
    Function(SignatureId),
    /// The address of a place on the heap, or of a global.
    Pointer(ElementId),
    /// The address of a place, which may be a local.
    Borrow(ElementId),
    /// A type of one language's own, stored as some other type. Its rules know what it means.
    Branded(BrandId),
}

impl Ty {
    pub(crate) const BOOL: Ty = Ty::Scalar(Scalar::Bool);
    pub(crate) const U8: Ty = Ty::Scalar(Scalar::U8);
    pub(crate) const I32: Ty = Ty::Scalar(Scalar::I32);
    pub(crate) const U32: Ty = Ty::Scalar(Scalar::U32);
    pub(crate) const I64: Ty = Ty::Scalar(Scalar::I64);
    pub(crate) const U64: Ty = Ty::Scalar(Scalar::U64);
    pub(crate) const F32: Ty = Ty::Scalar(Scalar::F32);
    pub(crate) const F64: Ty = Ty::Scalar(Scalar::F64);

    pub(crate) fn is_reference(self) -> bool {
        matches!(self, Ty::Class(_) | Ty::Array(_) | Ty::Function(_))
    }

    pub(crate) fn scalar(self) -> Option<Scalar> {
        if let Ty::Scalar(scalar) = self { Some(scalar) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub(crate) params: Vec<Ty>,
    pub(crate) result: Ty,
}

#[derive(Clone, Default)]
pub(crate) struct Types {
    /// Of arrays, and of what addresses point at.
    elements: Interner<ElementId, Ty>,
    tuples: Interner<TupleId, Vec<Ty>>,
    signatures: Interner<SignatureId, Signature>,
    /// What each branded type is stored as.
    brands: IndexVec<BrandId, Ty>,
    /// The tuple that each struct is stored as, once the checker has laid it out.
    pub(crate) structs: HashMap<ClassId, Ty>,
}

impl Types {
    /// A new type of a language's own. Brands are numbered in the order that they are made.
    pub(crate) fn new_brand(&mut self, stored_as: Ty) -> BrandId {
        self.brands.push(stored_as)
    }

    /// The tuple that a struct with these members is stored as.
    pub(crate) fn record_of(&mut self, members: Vec<Ty>) -> Ty {
        Ty::Tuple(self.tuples.intern(members))
    }

    pub(crate) fn array_of(&mut self, element: Ty) -> Ty {
        if element == Ty::Error { Ty::Error } else { Ty::Array(self.elements.intern(element)) }
    }

    pub(crate) fn borrow_of(&mut self, target: Ty) -> Ty {
        if target == Ty::Error { Ty::Error } else { Ty::Borrow(self.elements.intern(target)) }
    }

    pub(crate) fn pointer_to(&mut self, target: Ty) -> Ty {
        if target == Ty::Error { Ty::Error } else { Ty::Pointer(self.elements.intern(target)) }
    }

    /// The type of these results together.
    pub(crate) fn tuple_of(&mut self, members: Vec<Ty>) -> Ty {
        match members[..] {
            _ if members.contains(&Ty::Error) => Ty::Error,
            [] => Ty::Void,
            [only] => only,
            _ => Ty::Tuple(self.tuples.intern(members)),
        }
    }

    /// The opposite of [`Self::tuple_of`].
    pub(crate) fn members(&self, ty: Ty) -> Vec<Ty> {
        match ty {
            Ty::Void => Vec::new(),
            Ty::Tuple(tuple) => self.tuples[tuple].clone(),
            _ => vec![ty],
        }
    }

    pub(crate) fn function_of(&mut self, signature: Signature) -> Ty {
        if signature.has_error() {
            Ty::Error
        } else {
            Ty::Function(self.signatures.intern(signature))
        }
    }

    /// The type that a value is stored as.
    pub(crate) fn unbranded(&self, ty: Ty) -> Ty {
        match ty {
            Ty::Branded(brand) => self.unbranded(self.brands[brand]),
            Ty::Struct(class) => self.structs.get(&class).copied().unwrap_or(ty),
            _ => ty,
        }
    }

    /// How many machine values make up one value.
    pub(crate) fn width(&self, ty: Ty) -> usize {
        match self.unbranded(ty) {
            Ty::Void | Ty::Null => 0,
            Ty::Tuple(tuple) => self.tuples[tuple].iter().map(|&member| self.width(member)).sum(),
            _ => 1,
        }
    }

    /// How many pointers lead to something else.
    pub(crate) fn indirections(&self, ty: Ty) -> usize {
        if let Ty::Pointer(target) = ty { 1 + self.indirections(self.elements[target]) } else { 0 }
    }

    /// What a borrow points at.
    pub(crate) fn target(&self, borrow: Ty) -> Option<Ty> {
        if let Ty::Borrow(target) = borrow { Some(self.elements[target]) } else { None }
    }

    pub(crate) fn element(&self, array: Ty) -> Option<Ty> {
        if let Ty::Array(element) = array { Some(self.elements[element]) } else { None }
    }
}

impl Index<ElementId> for Types {
    type Output = Ty;

    fn index(&self, id: ElementId) -> &Ty {
        &self.elements[id]
    }
}

impl Index<TupleId> for Types {
    type Output = [Ty];

    fn index(&self, id: TupleId) -> &[Ty] {
        &self.tuples[id]
    }
}

impl Index<SignatureId> for Types {
    type Output = Signature;

    fn index(&self, id: SignatureId) -> &Signature {
        &self.signatures[id]
    }
}

impl Signature {
    /// Takes nothing and gives nothing.
    pub(crate) const BARE: Self = Self { params: Vec::new(), result: Ty::Void };

    pub(crate) fn has_error(&self) -> bool {
        self.result == Ty::Error || self.params.contains(&Ty::Error)
    }
}
