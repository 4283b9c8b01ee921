//! The typed program: what the checker makes, and what the optimiser and the emitter read.
//!
//! Nothing here knows a language, a scope or a source file, or imports another part of the compiler.

mod build;
mod interface;
mod interner;
mod program;
mod tree;
mod types;

pub(crate) use build::Build;
pub(crate) use interface::{HostClass, Interface};
pub(crate) use interner::Interner;
pub(crate) use program::{
    Body, Class, ClassId, ConstantId, Definition, Field, FieldId, Function, FunctionId, Global,
    GlobalId, Inlined, Method, MethodId, Program,
};
pub(crate) use tree::{Base, Callee, Dynamic, Expr, Kind, LabelId, LocalId, Place, Site};
pub(crate) use types::{BrandId, MAX_TYPE_DEPTH, Signature, Ty, Types};

/// Declares a type of index for each name.
macro_rules! ids {
    ($($name:ident),*) => {$(
        index_vec::define_index_type! { pub(crate) struct $name = u32; }
    )*};
}
pub(crate) use ids;
