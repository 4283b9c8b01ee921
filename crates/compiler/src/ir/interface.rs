//! What a program offers to the embedder and asks of it, before its declarations have numbers.

use index_vec::IndexVec;
use pentad_bytecode::{Export, ExportId, Form, FormId, HostInstance, LetterCase};

use super::{ClassId, FunctionId, Ty};

#[derive(Clone)]
pub(crate) struct Interface {
    pub(crate) letter_case: LetterCase,
    /// Each with the type that carries it. The classes and lists in a form are still to be taken
    /// from that.
    pub(crate) forms: IndexVec<FormId, (Form, Ty)>,
    /// Each with the function that its own is to be.
    pub(crate) exports: IndexVec<ExportId, (Export, FunctionId)>,
    /// The native, the forms of its parameters, and that of its result.
    pub(crate) imports: Vec<(FunctionId, Vec<FormId>, FormId)>,
    pub(crate) host_classes: Vec<(&'static str, HostClass)>,
}

#[derive(Clone, Copy)]
pub(crate) enum HostClass {
    Class(ClassId),
    Stored(HostInstance),
}
