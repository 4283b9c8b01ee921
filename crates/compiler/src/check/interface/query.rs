//! Questions about the program so far. None of them checks anything.

use pentad_parser::{Privilege, Span};

use crate::check::Checker;
use crate::ir::{ClassId, Expr, FieldId, FunctionId, LocalId, Types};
use crate::source::{Sources, TranslationUnit};

impl Checker<'_> {
    pub(crate) fn is_library(&self, span: Span) -> bool {
        self.sources[span.file].privilege == Privilege::Library
    }

    /// Whether the program itself has this source, and not a library or a dependency.
    pub(crate) fn is_program(&self, span: Span) -> bool {
        self.sources[span.file].privilege == Privilege::Program
    }

    pub(crate) fn unit_of(&self, span: Span) -> TranslationUnit {
        self.sources[span.file].unit
    }

    /// Whether a module is to be made. If not, only the program's own code need be checked.
    pub(crate) fn will_run(&self) -> bool {
        !self.worklist.is_verdict_only
    }

    /// Whether every function that is needed so far has been checked.
    pub(crate) fn is_settled(&self) -> bool {
        self.worklist.is_empty()
    }

    /// The source being checked now.
    pub(crate) fn span(&self) -> Span {
        self.site.span
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether the embedder may call the program's functions, and it so needs no entry point.
    pub(crate) fn is_open(&self) -> bool {
        self.worklist.is_open
    }

    /// For making new types. [`Build::types`](crate::ir::Build::types) is for reading them.
    pub(crate) fn types_mut(&mut self) -> &mut Types {
        &mut self.program.types
    }

    /// Every class so far, oldest first.
    pub(crate) fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + use<> {
        self.program.classes.indices()
    }

    /// With its type arguments, if it has any.
    pub(crate) fn class_name(&self, class: ClassId) -> &str {
        &self.program.classes[class].name
    }

    /// With its class's name, if it has one.
    pub(crate) fn function_name(&self, function: FunctionId) -> &str {
        &self.program.functions[function].name
    }

    pub(crate) fn base_class(&self, class: ClassId) -> Option<ClassId> {
        self.program.classes[class].base
    }

    /// A class, then its bases, nearest first.
    pub(crate) fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.program.lineage(class)
    }

    /// Whether a class is the other, inherits from it or implements it.
    pub(crate) fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.program.is_a(class, ancestor)
    }

    pub(crate) fn field_owner(&self, field: FieldId) -> ClassId {
        self.program.fields[field].owner
    }

    /// Whether a function has been checked, and never reads this parameter. A receiver counts as one.
    pub(crate) fn ignores_parameter(&mut self, function: FunctionId, position: usize) -> bool {
        let mut reads = |expr: &Expr| expr.read_local() == Some(LocalId::new(position));
        self.program.body_mut(function).is_some_and(|body| !body.root.any(&mut reads))
    }
}
