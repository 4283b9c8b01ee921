//! What declared names stand for, and how they are looked up.

use foldhash::HashMap;
use pentad_parser::ast::{self, Name, TypeKind, Visibility};
use pentad_parser::{Code, Diagnostic, Span};
use smallvec::SmallVec;

use super::Checker;
use super::report::did_you_mean;
use crate::program::{ClassId, FieldId, FunctionId};
use crate::types::Ty;

#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    pub(super) meaning: Meaning,
    pub(super) name: Name<'a>,
    pub(super) visibility: Visibility,
    /// The class that it is a member of.
    pub(super) owner: Option<ClassId>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Type(Ty),
    Field(FieldId),
    Function(FunctionId),
}

/// What a name is wanted for. One name may stand for one thing of each sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Type,
    Value,
    Function,
}

impl Meaning {
    pub(super) fn sort(self) -> Sort {
        match self {
            Meaning::Type(_) => Sort::Type,
            Meaning::Field(_) => Sort::Value,
            Meaning::Function(_) => Sort::Function,
        }
    }
}

/// The symbols of one name and sort: overloads, if there are several.
pub(super) type Symbols<'a> = SmallVec<[Symbol<'a>; 1]>;

#[derive(Default)]
pub(super) struct Scope<'a>(HashMap<&'a str, Symbols<'a>>);

impl<'a> Scope<'a> {
    pub(super) fn add(&mut self, symbol: Symbol<'a>) {
        self.0.entry(symbol.name.key).or_default().push(symbol);
    }

    pub(super) fn find(&self, key: &str, sort: Sort) -> Symbols<'a> {
        let symbols = self.0.get(key).into_iter().flatten();
        symbols.filter(|symbol| symbol.meaning.sort() == sort).copied().collect()
    }

    pub(super) fn names(&self, sort: Sort) -> impl Iterator<Item = &'a str> {
        let symbols = self.0.values().flatten().filter(move |symbol| symbol.meaning.sort() == sort);
        symbols.map(|symbol| symbol.name.text)
    }
}

impl<'a> Checker<'a> {
    /// The members of that name in a class, or else in the nearest base that has any.
    pub(super) fn find_member(&mut self, class: ClassId, key: &str, sort: Sort) -> Symbols<'a> {
        self.complete_class(class);
        let mut found =
            self.program.lineage(class).map(|class| self.classes[class].members.find(key, sort));
        found.find(|symbols| !symbols.is_empty()).unwrap_or_default()
    }

    pub(super) fn member_names(&self, class: ClassId, sort: Sort) -> impl Iterator<Item = &'a str> {
        self.program.lineage(class).flat_map(move |class| self.classes[class].members.names(sort))
    }

    /// Reports a use of a member from where it is hidden.
    pub(super) fn check_access(&mut self, symbol: Symbol, used_at: Span) {
        let (Some(owner), Visibility::Descendants) = (symbol.owner, symbol.visibility) else {
            return;
        };
        if !self.context.class.is_some_and(|user| self.program.is_a(user, owner)) {
            let class = &self.program.classes[owner].name;
            let error = Diagnostic::new(
                Code::Inaccessible,
                used_at,
                format!("`{}` is private to `{class}`", symbol.name.text),
            )
            .here(format!("used outside `{class}` and its descendants"));
            let is_shown = !self.is_library(symbol.name.span);
            self.report(if is_shown {
                error.label(symbol.name.span, "declared here")
            } else {
                error
            });
        }
    }

    /// A type that may be `Void`.
    pub(super) fn resolve_type(&mut self, ty: &ast::Type<'a>) -> Ty {
        match ty.kind {
            TypeKind::Named(name) => self.named_type(name),
            TypeKind::Array(element) => {
                let element = self.nested(ty.span, |c| c.value_type(element));
                self.program.types.array_of(element.unwrap_or(Ty::Error))
            }
        }
    }

    /// The type of a variable or element.
    pub(super) fn value_type(&mut self, ty: &ast::Type<'a>) -> Ty {
        let resolved = self.resolve_type(ty);
        if resolved != Ty::Void {
            return resolved;
        }
        let message = format!("there are no values of type {}", self.show(Ty::Void));
        self.report(
            Diagnostic::new(Code::BadType, ty.span, message)
                .here("only a result can have this type"),
        );
        Ty::Error
    }

    fn named_type(&mut self, name: Name<'a>) -> Ty {
        let built_in = self.rules.policy().built_in_types;
        if let Some(&(_, ty)) = built_in.iter().find(|&&(key, _)| key == name.key) {
            return ty;
        }
        if let [Symbol { meaning: Meaning::Type(ty), .. }] =
            self.globals.find(name.key, Sort::Type)[..]
        {
            return ty;
        }
        let help = did_you_mean(name, self.globals.names(Sort::Type));
        let error =
            Diagnostic::new(Code::UnknownName, name.span, format!("unknown class `{}`", name.text));
        self.report(error.here("not declared in any file of the program").maybe_help(help));
        // Its other uses would only say the same again.
        self.globals.add(Symbol {
            meaning: Meaning::Type(Ty::Error),
            name,
            visibility: Visibility::Everywhere,
            owner: None,
        });
        Ty::Error
    }
}
