//! A checked program: its declarations, and the typed tree of each function that is needed.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{ClassKind, InlinedId};
use pentad_parser::Span;

use super::{Expr, Interface, LocalId, Signature, Site, Ty, Types, ids};

ids!(ClassId, FieldId, MethodId, FunctionId, GlobalId, ConstantId);

#[derive(Clone, Default)]
pub(crate) struct Program {
    pub(crate) types: Types,
    pub(crate) classes: IndexVec<ClassId, Class>,
    pub(crate) fields: IndexVec<FieldId, Field>,
    pub(crate) methods: IndexVec<MethodId, Method>,
    pub(crate) functions: IndexVec<FunctionId, Function>,
    pub(crate) globals: IndexVec<GlobalId, Global>,
    pub(crate) constants: Constants,
    /// Emitted whether or not anything calls them. All else is emitted only if they reach it.
    pub(crate) roots: Vec<FunctionId>,
    pub(crate) entry_point: Option<FunctionId>,
    pub(crate) interface: Option<Interface>,
}

#[derive(Clone)]
pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) kind: ClassKind,
    pub(crate) base: Option<ClassId>,
    /// All that it has, directly or not.
    pub(crate) interfaces: Vec<ClassId>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) owner: ClassId,
    pub(crate) ty: Ty,
}

#[derive(Clone)]
pub(crate) struct Global {
    pub(crate) name: String,
    pub(crate) ty: Ty,
}

/// A virtual method.
#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) name: String,
    /// The first is the one that introduced it, and gives its signature.
    pub(crate) implementations: Vec<(ClassId, FunctionId)>,
}

#[derive(Clone)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The receiver is the first parameter, if there is one.
    pub(crate) signature: Signature,
    pub(crate) definition: Definition,
}

#[derive(Clone)]
pub(crate) enum Definition {
    /// Nothing has asked for it so far.
    Unneeded,
    /// Waiting to be checked, or abstract.
    Needed,
    Native(String),
    Body(Body),
}

#[derive(Clone)]
pub(crate) struct Body {
    /// Parameters first.
    pub(crate) locals: IndexVec<LocalId, Ty>,
    pub(crate) labels: usize,
    pub(crate) root: Expr,
    /// It catches, or it counts on a local being zero at its start, so it cannot be inlined.
    pub(crate) needs_own_frame: bool,
    pub(crate) inlined: IndexVec<InlinedId, Inlined>,
}

/// A call that was replaced by the callee's tree.
#[derive(Clone)]
pub(crate) struct Inlined {
    pub(crate) callee: FunctionId,
    pub(crate) call: Site,
}

/// A string or array that is made once, before the program starts.
#[derive(Clone)]
pub(crate) struct Constant {
    pub(crate) ty: Ty,
    pub(crate) bytes: Vec<u8>,
}

#[derive(Clone, Default)]
pub(crate) struct Constants {
    all: IndexVec<ConstantId, Constant>,
    shared: HashMap<(Ty, Vec<u8>), ConstantId>,
}

impl Constants {
    /// Adds one that is distinct from all others, as a constant that may be changed must be.
    pub(crate) fn add(&mut self, ty: Ty, bytes: Vec<u8>) -> ConstantId {
        self.all.push(Constant { ty, bytes })
    }

    /// Adds one, unless an equal one has been added in this way.
    pub(crate) fn intern(&mut self, ty: Ty, bytes: &[u8]) -> ConstantId {
        let add = || self.all.push(Constant { ty, bytes: bytes.into() });
        *self.shared.entry((ty, bytes.into())).or_insert_with(add)
    }
}

impl std::ops::Index<ConstantId> for Constants {
    type Output = Constant;

    fn index(&self, id: ConstantId) -> &Constant {
        &self.all[id]
    }
}

impl Program {
    pub(crate) fn body(&self, function: FunctionId) -> Option<&Body> {
        if let Definition::Body(body) = &self.functions[function].definition {
            Some(body)
        } else {
            None
        }
    }

    pub(crate) fn body_mut(&mut self, function: FunctionId) -> Option<&mut Body> {
        if let Definition::Body(body) = &mut self.functions[function].definition {
            Some(body)
        } else {
            None
        }
    }

    /// The implementations that a call can reach. The others are abstract, or belong to classes that
    /// have no objects.
    pub(crate) fn bindings(&self, method: MethodId) -> impl Iterator<Item = (ClassId, FunctionId)> {
        let all = self.methods[method].implementations.iter().copied();
        all.filter(|&(class, function)| {
            self.classes[class].kind == ClassKind::Class
                && matches!(self.functions[function].definition, Definition::Body(_))
        })
    }

    /// A class, then its bases, nearest first.
    pub(crate) fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].base)
    }

    /// Its lineage, then its interfaces.
    pub(crate) fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.lineage(class).chain(self.classes[class].interfaces.iter().copied())
    }

    pub(crate) fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.lineage(class).any(|class| class == ancestor)
            || self.classes[class].interfaces.contains(&ancestor)
    }
}
