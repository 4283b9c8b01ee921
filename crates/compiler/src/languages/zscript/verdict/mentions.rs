//! Whether a name that has been found may be used from here.

use pentad_parser::ast::{Attribute, ClassKind, Modifier, Name};
use pentad_parser::{Code, Diagnostic};

use super::{check_age, deprecate, refuse, units};
use crate::check::{Checker, Declared, Denotation, Mention, Route, SymbolKind};
use crate::ir::{ClassId, FieldId, Ty};
use crate::languages::zscript::{ZScript, actors};

/// What our library has everywhere, but the engine only as members of `Object`.
const MEMBERS_OF_OBJECT: [&str; 4] = ["ticrate", "mstime", "mstimef", "throwabortexception"];

impl ZScript {
    pub(super) fn check_mention(&self, c: &mut Checker, mention: &Mention) {
        let Mention { name, declared, is_type, .. } = *mention;
        units::check_visibility(c, name, &declared);
        let attributes = match declared.denotation {
            Denotation::Class(class) if is_type => c.class_ast(class).attributes,
            Denotation::Field(field) => c.field_ast(field).attributes,
            Denotation::Static(variable) => variable.attributes,
            _ => &[],
        };
        check_age(c, name.span, name.text, attributes);
        for attribute in attributes {
            if let Attribute::Deprecated(from, advice) = *attribute {
                deprecate(c, name.span, declared.name.text, from, advice);
            }
        }
        if let Some(rule) = broken_rule(c, mention) {
            refuse(c, Diagnostic::new(Code::Inaccessible, name.span, rule));
        }
        if let (Denotation::Field(field), Some(Ty::Class(this))) =
            (declared.denotation, mention.receiver)
            && mention.route == Route::Bare
            && !c.is_a(this, c.field_owner(field))
        {
            actors::refuse_without_invoker(c, name);
        }
    }
}

fn broken_rule(
    c: &mut Checker,
    &Mention { name, declared, route, is_type, .. }: &Mention,
) -> Option<String> {
    let here = c.enclosing_classes().next();
    let is_in_struct = here.is_some_and(|it| c.class_ast(it).kind == ClassKind::Struct);
    let is_outer = declared.owner.is_some_and(|owner| {
        is_in_struct && Some(owner) != here && c.enclosing_classes().any(|it| it == owner)
    });
    let is_hidden =
        declared.modifiers.has(Modifier::Private) || declared.modifiers.has(Modifier::Protected);
    let text = name.text;
    Some(match declared.denotation {
        _ if is_outer && route == Route::Bare => {
            format!("a struct does not see the members of the class around it, such as `{text}`")
        }
        _ if is_outer && is_hidden => {
            format!("`{text}` is hidden even from a struct inside its class")
        }
        _ if (is_in_struct || here.is_none())
            && declared.owner.is_none()
            && c.is_library(declared.name.span)
            && MEMBERS_OF_OBJECT.contains(&name.key) =>
        {
            format!("outside a class, `{text}` is written `Object.{text}`")
        }
        Denotation::Field(field)
            if declared.modifiers.has(Modifier::Protected)
                && c.class_ast(c.field_owner(field)).kind == ClassKind::Struct =>
        {
            "nothing can use a protected field of a struct".into()
        }
        Denotation::Static(array)
            if route == Route::Bare
                && declared.owner.is_some()
                && array.modifiers.has(Modifier::Static)
                && array.modifiers.has(Modifier::Constant)
                && c.receiver().is_none() =>
        {
            format!(
                "a static method names a constant array with its class, as `{}.{text}`",
                c.class_name(declared.owner?)
            )
        }
        Denotation::Class(_)
            if is_type
                && declared.modifiers.has(Modifier::Internal)
                && !c.is_program(declared.name.span) =>
        {
            format!("`{text}` is for the engine's own use")
        }
        Denotation::Class(_) if !is_type && route != Route::Bare => {
            "an expression cannot name a struct that is inside another class".into()
        }
        Denotation::Alias if !is_type => {
            format!("`{text}` is an enum, which has no members and no cast")
        }
        Denotation::Class(_) | Denotation::Alias if is_type && route == Route::Bare => {
            return hiding_field(c, here?, name, &declared);
        }
        _ => return None,
    })
}

/// A field hides a type of its name from what is declared after it, and from every method.
fn hiding_field(c: &mut Checker, class: ClassId, name: Name, ty: &Declared) -> Option<String> {
    let field = c
        .nearest_member(class, name.key, &[SymbolKind::Value])
        .filter(|_| ty.owner.is_none() && name.key != "state")?;
    let fields = c.fields_of(class);
    let is_field_type = |it: &FieldId| {
        let written = c.field_ast(*it).ty.span;
        written.file == name.span.file && written.range().contains(&(name.span.start as usize))
    };
    let is_later = field.owner == Some(class)
        && (field.name.span > name.span || field.name.span.file != name.span.file);
    let is_declared_before = is_later && fields.iter().any(is_field_type);
    (!is_declared_before)
        .then(|| format!("the member `{}` hides the type of that name", field.name.text))
}
