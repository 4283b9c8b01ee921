//! A checked program: its declarations, and the typed tree of each function that is needed.

use index_vec::IndexVec;
use pentad_parser::Span;

use crate::tree::{Expr, LocalId};
use crate::types::{Signature, Ty, Types};

macro_rules! ids {
    ($($name:ident),*) => {$(
        index_vec::define_index_type! { pub(crate) struct $name = u32; }
    )*};
}
pub(crate) use ids;

ids!(ClassId, FieldId, MethodId, FunctionId, GlobalId, ConstantId);

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) types: Types,
    pub(crate) classes: IndexVec<ClassId, Class>,
    pub(crate) fields: IndexVec<FieldId, Field>,
    pub(crate) methods: IndexVec<MethodId, Method>,
    pub(crate) functions: IndexVec<FunctionId, Function>,
    pub(crate) globals: IndexVec<GlobalId, Global>,
    pub(crate) constants: IndexVec<ConstantId, Constant>,
    /// Emitted whether or not anything calls them. All else is emitted only if they reach it.
    pub(crate) roots: Vec<FunctionId>,
    pub(crate) entry: Option<FunctionId>,
}

pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) base: Option<ClassId>,
}

pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) owner: ClassId,
    pub(crate) ty: Ty,
}

pub(crate) struct Global {
    pub(crate) name: String,
    pub(crate) ty: Ty,
}

/// A virtual method.
pub(crate) struct Method {
    pub(crate) name: String,
    /// The first is the one that introduced it, and gives its signature.
    pub(crate) implementations: Vec<(ClassId, FunctionId)>,
}

pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The receiver is the first parameter, if there is one.
    pub(crate) signature: Signature,
    pub(crate) definition: Definition,
}

pub(crate) enum Definition {
    /// Nothing has asked for it so far.
    Unneeded,
    /// Waiting to be checked, or abstract.
    Needed,
    Native(String),
    Body(Body),
}

pub(crate) struct Body {
    /// Parameters first.
    pub(crate) locals: IndexVec<LocalId, Ty>,
    pub(crate) labels: usize,
    pub(crate) root: Expr,
}

/// A string or array that is made once, before the program starts.
pub(crate) struct Constant {
    pub(crate) ty: Ty,
    pub(crate) bytes: Vec<u8>,
}

impl Program {
    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        self.functions.iter_mut().filter_map(|function| match &mut function.definition {
            Definition::Body(body) => Some(body),
            _ => None,
        })
    }

    /// A class, then its bases, nearest first.
    pub(crate) fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].base)
    }

    pub(crate) fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.lineage(class).any(|class| class == ancestor)
    }
}
