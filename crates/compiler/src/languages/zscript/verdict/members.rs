//! What a class or struct of a mod may declare.

use foldhash::HashMap;
use pentad_parser::ast::{self, ClassKind, Item, Modifier, Name, TypeKind, Version};
use pentad_parser::{Code, Diagnostic};

use super::{
    as_refusals, check_age, check_class_visibility, doubt, qualifiers, refuse, refuse_declaration,
    statements, units,
};
use crate::check::{Checker, Denotation, TypeRules};
use crate::ir::{Build, ClassId, FieldId, FunctionId, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, files, folding};

impl ZScript {
    pub(crate) fn judge_class(&self, c: &mut Checker, class: ClassId) {
        let ast = c.class_ast(class);
        qualifiers::check_type(c, class);
        if let Some((parent, written)) = c.base_class(class).zip(ast.base) {
            check_class_visibility(c, parent, written.span);
            check_age(
                c,
                written.span,
                c.class_ast(parent).name.text,
                c.class_ast(parent).attributes,
            );
        }
        if ast.kind == ClassKind::Struct {
            check_members_of_struct(c, ast);
        }
        let mut names: HashMap<&str, Name> = HashMap::default();
        for member in
            c.members_of(class).into_iter().filter(|it| !it.modifiers.has(Modifier::Implied))
        {
            if let Some(earlier) = names.insert(member.name.key, member.name) {
                units::refuse_namesake(c, member.name, earlier);
            }
            match member.denotation {
                Denotation::Field(field) => self.judge_field(c, class, field),
                Denotation::Static(array) if array.modifiers.has(Modifier::Constant) => {
                    statements::check_variable(c, array)
                }
                Denotation::Static(field) => qualifiers::check_field(c, class, field),
                Denotation::Function(method) => {
                    qualifiers::check_method(c, method);
                    self.judge_signature(c, class, method);
                }
                _ => {}
            }
        }
    }

    fn judge_field(&self, c: &mut Checker, class: ClassId, field: FieldId) {
        let ast = c.field_ast(field);
        qualifiers::check_field(c, class, ast);
        let Some(mut ty) = c.field_type_if_known(field) else { return };
        while let Some(Brand::Fixed(element, _)) = self.brand_of(ty) {
            ty = element;
        }
        let is_in_struct = c.class_ast(class).kind == ClassKind::Struct;
        let stored = c.types().element(ty).unwrap_or(ty);
        if let Ty::Class(inner) = ty
            && is_struct(c, ty)
            && c.fields_of(inner).is_empty()
        {
            refuse_declaration(c, ast.ty.span, "a struct without fields cannot be a field");
        } else if is_in_struct && matches!(self.brand_of(stored), Some(Brand::Scoped(..))) {
            refuse_declaration(c, ast.ty.span, "a struct can hold only `clearscope` functions");
        }
    }

    fn judge_signature<'a>(&self, c: &mut Checker<'a>, class: ClassId, method: FunctionId) {
        let ast = c.ast(method);
        if let [first, _, ..] = ast.results
            && matches!(first.kind, TypeKind::Named(Name { key: "void", .. }))
        {
            refuse_declaration(c, first.span, "`void` cannot be one of several results");
        }
        if ast.modifiers.has(Modifier::Abstract)
            && !c.class_ast(class).modifiers.has(Modifier::Abstract)
        {
            refuse_declaration(
                c,
                ast.name.span,
                "only an abstract class can have an abstract method",
            );
        }
        for (param, default) in ast.params.iter().filter_map(|param| Some((param, param.value?))) {
            if ast.modifiers.has(Modifier::Override)
                && files::version(c.sources(), ast.span.file) < Version(3, 3, 0)
            {
                doubt(c, default.span, "an override inherits its defaults, so this one is ignored");
            }
            let whole = param.ty.span.to(default.span);
            let value = as_refusals(c, whole, |c| {
                c.within(class, default.span, |c| {
                    let ty = c.value_type(&param.ty);
                    c.value_as(default, ty)
                })
            });
            if param.modifiers.has(Modifier::ByReference)
                && !self.is_aggregate(c, value.ty)
                && !value.is_error()
            {
                refuse_declaration(c, default.span, "an `out` parameter has no default");
            } else if !folding::is_constant(c, &value) {
                refuse(
                    c,
                    Diagnostic::new(
                        Code::NotConstant,
                        default.span,
                        "a default must be a constant",
                    ),
                );
            }
        }
    }
}

fn check_members_of_struct(c: &mut Checker, ast: &ast::Class) {
    for member in ast.members {
        match *member {
            Item::Class(inner) => {
                refuse_declaration(c, inner.name.span, "a struct cannot declare another")
            }
            Item::Mix(name) => refuse_declaration(c, name.span, "only a class can use a mixin"),
            _ => {}
        }
    }
}
