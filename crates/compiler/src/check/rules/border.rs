//! How a language's values and names are offered to the embedder.

use pentad_bytecode::{Extent, Role};

use crate::check::Checker;
use crate::ir::{FunctionId, HostClass, Ty};

pub(crate) trait BorderRules {
    /// How a type crosses, if that is not as what it is stored as.
    fn crossing(&self, _c: &mut Checker, _ty: Ty) -> Option<Crossing> {
        None
    }

    /// Which lengths an array has, and whether it can be null.
    fn array_extent(&self) -> Extent {
        Extent::AnyOrNull
    }

    /// Whether a parameter of this type needs no argument. The VM then passes zero.
    fn may_omit(&self, _ty: Ty) -> bool {
        false
    }

    /// What stands for the host's values of one class.
    fn host_class(&self, c: &mut Checker, name: &str) -> Option<HostClass> {
        c.host_class_named(name).map(HostClass::Class)
    }

    /// The ways to reach what only running code can find by name.
    fn dynamic_exports(&self, _c: &mut Checker) -> Vec<DynamicExport> {
        Vec::new()
    }
}

#[derive(Clone)]
pub(crate) enum Crossing {
    /// As this other type, to and from which it converts implicitly.
    As(Ty),
    /// An array of bytes that ends at its first 0.
    TerminatedText,
    /// An array.
    List(Extent),
    /// A class of the library's that has the methods `_keys`, `_find_value` and `_put_value`.
    Map {
        key: Ty,
        value: Ty,
        extent: Extent,
    },
    /// A struct, or a class whose objects count as values.
    Struct,
    /// A tuple whose members are named by these letters.
    Vector(&'static str),
    Unsupported,
}

/// It takes and gives only `any`s, but for the name.
pub(crate) struct DynamicExport {
    pub(crate) role: Role,
    pub(crate) subject: Subject,
    /// Takes the receiver, if any; the name, unless it applies the receiver; and the arguments.
    pub(crate) function: FunctionId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Global,
    Receiver,
}
