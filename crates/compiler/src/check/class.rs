//! Classes: their bases, their members, and which method overrides which.

use pentad_parser::ast::{self, Item, Name, Role, Visibility};
use pentad_parser::{Code, Diagnostic};

use super::names::{Meaning, Scope, Sort, Symbol};
use super::{Checker, FunctionInfo};
use crate::program::{Class, ClassId, Field, FunctionId, Method};
use crate::types::Ty;

pub(super) struct ClassInfo<'a> {
    pub(super) ast: &'a ast::Class<'a>,
    progress: Progress,
    /// Its base could not be found, so it may have members that we do not know.
    has_lost_base: bool,
    pub(super) members: Scope<'a>,
    pub(super) constructors: Vec<FunctionId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Named,
    /// Waiting for its base, which must not be waiting for it.
    FindingBase,
    Complete,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_class(&mut self, ast: &'a ast::Class<'a>) {
        if let [earlier, ..] = self.globals.find(ast.name.key, Sort::Type)[..] {
            return self.report_duplicate("class", ast.name, earlier.name.span);
        }
        let class = self.program.classes.push(Class { name: ast.name.text.into(), base: None });
        self.classes.push(ClassInfo {
            ast,
            progress: Progress::Named,
            has_lost_base: false,
            members: Scope::default(),
            constructors: Vec::new(),
        });
        let meaning = Meaning::Type(Ty::Class(class));
        self.globals.add(Symbol {
            meaning,
            name: ast.name,
            visibility: Visibility::Everywhere,
            owner: None,
        });
    }

    /// Enters a class's base and members, the first time that they are wanted.
    pub(super) fn complete_class(&mut self, class: ClassId) {
        if self.classes[class].progress != Progress::Named {
            return;
        }
        let ast = self.classes[class].ast;
        self.classes[class].progress = Progress::FindingBase;
        if let Some(written) = &ast.base {
            let base = self.nested(written.span, |c| c.find_base(class, written)).flatten();
            self.program.classes[class].base = base;
            self.classes[class].has_lost_base =
                base.is_none_or(|base| self.classes[base].has_lost_base);
        }
        self.classes[class].progress = Progress::Complete;

        for member in ast.members {
            match *member {
                Item::Variable(modifiers, field) => {
                    self.declare_field(class, field, modifiers.visibility)
                }
                Item::Function(function) if function.role == Role::Constructor => {
                    self.declare_constructor(class, function);
                }
                Item::Function(function) => self.declare_method(class, function),
                Item::Include(_) | Item::Class(_) => unreachable!("no grammar makes such a member"),
            }
        }
    }

    fn find_base(&mut self, class: ClassId, written: &ast::Type<'a>) -> Option<ClassId> {
        let Ty::Class(base) = self.resolve_type(written) else { return None };
        if self.classes[base].progress == Progress::FindingBase {
            let message = format!("`{}` inherits from itself", self.program.classes[class].name);
            self.report(
                Diagnostic::new(Code::Inheritance, written.span, message)
                    .here("this closes the cycle"),
            );
            return None;
        }
        self.complete_class(base);
        Some(base)
    }

    /// Whether a class may have members or ancestors that an earlier error hides.
    pub(super) fn is_uncertain(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Class(class) if self.classes[class].has_lost_base)
    }

    fn add_member(
        &mut self,
        class: ClassId,
        name: Name<'a>,
        visibility: Visibility,
        meaning: Meaning,
    ) {
        self.classes[class].members.add(Symbol { meaning, name, visibility, owner: Some(class) });
    }

    fn declare_field(
        &mut self,
        owner: ClassId,
        ast: &'a ast::Variable<'a>,
        visibility: Visibility,
    ) {
        let ty = self.value_type(&ast.ty);
        if let [earlier, ..] = self.find_member(owner, ast.name.key, Sort::Value)[..] {
            return self.report_duplicate("field", ast.name, earlier.name.span);
        }
        let field = self.program.fields.push(Field { name: ast.name.text.into(), owner, ty });
        self.add_member(owner, ast.name, visibility, Meaning::Field(field));
    }

    fn declare_constructor(&mut self, class: ClassId, ast: &'a ast::Function<'a>) {
        let constructor = self.declare_function(ast, Some(class));
        let params = self.written_params(constructor);
        let twin =
            self.classes[class].constructors.iter().find(|&&it| self.written_params(it) == params);
        match twin {
            Some(&twin) if !params.contains(&Ty::Error) => {
                let message = format!(
                    "there is already a constructor that takes {}",
                    self.show_list(params.to_vec())
                );
                let error = Diagnostic::new(Code::Duplicate, ast.name.span, message);
                self.report(
                    error
                        .label(self.info(twin).ast.name.span, "first declared here")
                        .here("declared again here"),
                );
            }
            _ => self.classes[class].constructors.push(constructor),
        }
    }

    fn declare_method(&mut self, class: ClassId, ast: &'a ast::Function<'a>) {
        let name = ast.name;
        if self.rules.policy().reserved_methods.contains(&name.key) {
            let message = format!("a method cannot be named `{}`", name.text);
            self.report(
                Diagnostic::new(Code::Duplicate, name.span, message)
                    .here("this is a built-in's name"),
            );
        }
        let earlier = self.find_member(class, name.key, Sort::Function).first().copied();
        if let Some(earlier) = earlier.filter(|earlier| earlier.owner == Some(class)) {
            return self.report_duplicate("method", name, earlier.name.span);
        }
        let function = self.declare_function(ast, Some(class));
        let inherited = match earlier {
            Some(Symbol { meaning: Meaning::Function(overridden), .. }) => {
                self.check_override(function, overridden);
                self.info(overridden).method
            }
            _ => None,
        };
        let methods = &mut self.program.methods;
        let method = inherited.unwrap_or_else(|| {
            methods.push(Method { name: name.text.into(), implementations: Vec::new() })
        });
        methods[method].implementations.push((class, function));
        self.functions[function] =
            Some(FunctionInfo { method: Some(method), ..self.info(function) });
        self.add_member(class, name, ast.modifiers.visibility, Meaning::Function(function));
    }

    fn check_override(&mut self, function: FunctionId, overridden: FunctionId) {
        let shape = |id| (self.written_params(id), self.program.functions[id].result);
        let is_broken =
            |(params, result): (&[Ty], Ty)| params.contains(&Ty::Error) || result == Ty::Error;
        if shape(function) == shape(overridden)
            || is_broken(shape(function))
            || is_broken(shape(overridden))
        {
            return;
        }
        let describe = |id| {
            let (params, result) = shape(id);
            format!("takes {} and returns {}", self.show_list(params.to_vec()), self.show(result))
        };
        let (name, inherited) = (self.info(function).ast.name, self.info(overridden).ast.name);
        let message = format!("`{}` does not match the method that it overrides", name.text);
        let error = Diagnostic::new(Code::Override, name.span, message)
            .label(inherited.span, format!("the inherited method {}", describe(overridden)))
            .here(format!("this one {}", describe(function)))
            .help("repeat the types exactly, or choose another name");
        self.report(error);
    }
}
