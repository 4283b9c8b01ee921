//! Classes, and what they inherit from.

use pentad_bytecode as bytecode;
use pentad_parser::ast::{self, ClassKind, Modifier, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::ScopeId;
use super::scope::Scope;
use crate::check::Checker;
use crate::check::reports::DECLARATION;
use crate::ir::{Class, ClassId, FieldId, FunctionId, Ty};
use crate::source::Sources;

/// Bases and interfaces together, direct or not.
const MAX_ANCESTORS: usize = 255;

#[derive(Clone)]
pub(in crate::check) struct ClassInfo<'a> {
    pub(in crate::check) ast: &'a ast::Class<'a>,
    /// Whether the program itself declares it.
    pub(in crate::check) is_own: bool,
    /// Each with the scope that it is written in.
    pub(in crate::check) extensions: Vec<(ScopeId, &'a ast::Class<'a>)>,
    pub(in crate::check) arguments: Vec<Ty>,
    /// The type that has these members: the class itself, unless it describes a built-in type.
    pub(in crate::check) ty: Ty,
    pub(in crate::check) scope: ScopeId,
    progress: Progress,
    /// Why its own base is unknown. That is reported only once it matters.
    base_errors: Vec<Diagnostic>,
    /// The class in its lineage whose base is unknown. It may have members that we do not know.
    orphan: Option<ClassId>,
    pub(in crate::check) fields: Vec<FieldId>,
    pub(super) host_items: Vec<&'a ast::HostItem<'a>>,
    /// Fields that wait until all written ones are declared.
    pub(super) implied: Vec<&'a ast::Variable<'a>>,
    pub(in crate::check) methods: Vec<FunctionId>,
    pub(in crate::check) constructors: Vec<FunctionId>,
    /// For a struct that is laid out: how many structs deep it goes, counting itself.
    pub(in crate::check) depth: usize,
}

impl ClassInfo<'_> {
    pub(super) fn is_complete(&self) -> bool {
        self.progress == Progress::Complete
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Named,
    /// Waiting for its base, which must not be waiting for it.
    FindingBase,
    Complete,
}

impl<'a> Checker<'a> {
    pub(super) fn new_class(
        &mut self,
        parent: ScopeId,
        ast: &'a ast::Class<'a>,
        arguments: &[Ty],
    ) -> ClassId {
        self.spend_on(ast.name.span, DECLARATION);
        let name = match arguments {
            [] => ast.name.text.into(),
            _ => format!("{}<{}>", ast.name.text, self.type_names(arguments.iter().copied())),
        };
        let kind = if ast.kind == ClassKind::Interface {
            bytecode::ClassKind::Interface
        } else {
            bytecode::ClassKind::Class
        };
        let class =
            self.program.classes.push(Class { name, kind, base: None, interfaces: Vec::new() });
        self.declarations.classes.push(ClassInfo {
            ast,
            is_own: self.is_program(ast.name.span),
            host_items: Vec::new(),
            implied: Vec::new(),
            extensions: Vec::new(),
            arguments: arguments.into(),
            ty: if ast.kind == ClassKind::Struct { Ty::Struct(class) } else { Ty::Class(class) },
            scope: self.declarations.scopes.push(Scope::inside(parent, Some(class))),
            progress: Progress::Named,
            base_errors: Vec::new(),
            orphan: None,
            fields: Vec::new(),
            methods: Vec::new(),
            constructors: Vec::new(),
            depth: 0,
        });
        if let Some(described) = self.rules().described_type(self, class) {
            self.declarations.classes[class].ty = described;
        }
        class
    }

    /// A class that only the compiler knows, and that has no members but the fields it is given.
    pub(in crate::check) fn hidden_class(&mut self) -> ClassId {
        const SPAN: Span = Span { file: Sources::ROOT, start: 0, end: 0 };
        static AST: ast::Class = ast::Class::new(
            Name { text: "captures", key: "#captures", span: SPAN },
            ClassKind::Class,
            &[],
        );
        let class = self.new_class(ScopeId::GLOBAL, &AST, &[]);
        (self.declarations.classes[class].is_own, self.declarations.classes[class].progress) =
            (false, Progress::Complete);
        class
    }

    /// The type whose members a class declares.
    pub(crate) fn type_of_class(&self, class: ClassId) -> Ty {
        self.declarations.classes[class].ty
    }

    pub(crate) fn class_ast(&self, class: ClassId) -> &'a ast::Class<'a> {
        self.declarations.classes[class].ast
    }

    pub(crate) fn type_arguments(&self, class: ClassId) -> &[Ty] {
        &self.declarations.classes[class].arguments
    }

    pub(crate) fn constructors(&self, class: ClassId) -> &[FunctionId] {
        &self.declarations.classes[class].constructors
    }

    /// The class that declares a type's members.
    pub(crate) fn class_of(&mut self, ty: Ty) -> Option<ClassId> {
        if let Ty::Class(class) | Ty::Struct(class) = ty {
            Some(class)
        } else {
            self.rules().describing_class(self, ty)
        }
    }

    /// Enters a class's base and members, the first time that they are wanted.
    pub(crate) fn complete_class(&mut self, class: ClassId) {
        let ClassInfo { ast, scope, progress: Progress::Named, .. } =
            self.declarations.classes[class]
        else {
            return;
        };
        self.declarations.classes[class].progress = Progress::FindingBase;
        let outside = self.declarations.scopes[scope].parent.expect("a class is in a scope");
        let base = match &ast.base {
            Some(written) => {
                let (base, errors) = self.capture(|c| {
                    c.outside_body(outside, written.span, |c| c.resolve_type(written))
                });
                self.declarations.classes[class].base_errors = errors;
                self.nested(written.span, |c| c.adopt(class, base, written, ClassKind::Class))
                    .flatten()
            }
            None if ast.kind == ClassKind::Class => self
                .policy
                .root_class
                .filter(|&root| root != ast.name.key)
                .and_then(|root| self.class_named(root)),
            None => None,
        };
        base.inspect(|&base| self.complete_class(base));
        self.program.classes[class].base = base;
        self.declarations.classes[class].orphan =
            base.map_or(ast.base.map(|_| class), |base| self.declarations.classes[base].orphan);
        let mut interfaces =
            base.map(|base| self.program.classes[base].interfaces.clone()).unwrap_or_default();
        for written in ast.interfaces {
            let ty = self.outside_body(outside, written.span, |c| c.resolve_type(written));
            let Some(interface) = self
                .nested(written.span, |c| c.adopt(class, ty, written, ClassKind::Interface))
                .flatten()
            else {
                continue;
            };
            for &inherited in [interface].iter().chain(&self.program.classes[interface].interfaces)
            {
                if interfaces.len() <= MAX_ANCESTORS && !interfaces.contains(&inherited) {
                    interfaces.push(inherited);
                }
            }
        }
        let ancestors = self.program.lineage(class).count() - 1 + interfaces.len();
        self.spend_on(ast.name.span, ancestors + interfaces.len() * interfaces.len());
        if ancestors > MAX_ANCESTORS {
            let message =
                format!("`{}` has more than {MAX_ANCESTORS} bases and interfaces", ast.name.text);
            self.exhaust(Diagnostic::new(Code::Limit, ast.name.span, message));
        }
        self.program.classes[class].interfaces = interfaces;
        self.declarations.classes[class].progress = Progress::Complete;

        self.declare_items(scope, ast.members);
        for (written_in, extension) in
            std::mem::take(&mut self.declarations.classes[class].extensions)
        {
            self.declare_extension(class, written_in, extension);
        }
        self.declare_implied(class);
    }

    /// The parent, if it is of the wanted kind and the class may inherit from it.
    fn adopt(
        &mut self,
        class: ClassId,
        base: Ty,
        written: &ast::Type,
        wanted: ClassKind,
    ) -> Option<ClassId> {
        let name = self.declarations.classes[class].ast.name;
        let refusal = match base {
            Ty::Error => return None,
            Ty::Class(base)
                if self.declarations.classes[base].progress == Progress::FindingBase =>
            {
                "this closes a cycle"
            }
            _ if self.declarations.classes[class].ast.kind == ClassKind::Struct
                && wanted != ClassKind::Interface =>
            {
                "a struct inherits from nothing"
            }
            Ty::Class(base) if self.declarations.classes[base].ast.kind == wanted => {
                let ast = self.declarations.classes[base].ast;
                if ast.modifiers.has(Modifier::Final) {
                    "it is final"
                } else if ast
                    .heirs
                    .is_some_and(|heirs| heirs.iter().all(|heir| heir.key != name.key))
                {
                    "it is sealed, and does not list this class"
                } else {
                    self.complete_class(base);
                    return Some(base);
                }
            }
            _ if wanted == ClassKind::Interface => "it is not an interface",
            _ => "it is not a class",
        };
        let message =
            format!("`{}` cannot inherit from `{}`", name.text, self.source_text(written.span));
        self.report(Diagnostic::new(Code::Inheritance, written.span, message).here(refusal));
        None
    }

    /// Whether a type may have members or ancestors that are unknown to us.
    pub(crate) fn is_uncertain(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Class(class) if self.declarations.classes[class].orphan.is_some())
    }

    /// The written base that makes a class [uncertain](Self::is_uncertain).
    pub(crate) fn unknown_base(&self, class: ClassId) -> Option<ast::Type<'a>> {
        self.declarations.classes[self.declarations.classes[class].orphan?].ast.base
    }

    /// Reports why a type is uncertain, now that it matters; false if it is not.
    pub(in crate::check) fn report_uncertainty(&mut self, ty: Ty) -> bool {
        let Ty::Class(class) = ty else { return false };
        let Some(orphan) = self.declarations.classes[class].orphan else { return false };
        self.reports.extend(std::mem::take(&mut self.declarations.classes[orphan].base_errors));
        true
    }

    /// Reports the faults of a class as a whole.
    pub(in crate::check) fn check_class(&mut self, class: ClassId) {
        self.complete_class(class);
        if !self.report_uncertainty(Ty::Class(class)) {
            self.rules().check_class(self, class);
        }
    }
}
