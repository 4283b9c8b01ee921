//! The types, names and members that the engine has without declaring them.

use pentad_parser::ast::{Modifier, Name, Version};
use pentad_parser::zscript::STATE_CODE;
use pentad_parser::{Code, Diagnostic};

use super::{class, explain, is_a, is_newer_than_tables, is_present, tables};
use crate::check::{Checker, Entity, ImplicitParameters, SymbolKind};
use crate::ir::{Build, Expr, FunctionId, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, verdict};

impl ZScript {
    pub(crate) fn engine_type(&self, c: &mut Checker, name: Name) -> Option<Ty> {
        if name.key == STATE_CODE {
            let unknown = || Diagnostic::new(Code::UnknownName, name.span, "unknown type `State`");
            return Some(
                class(c, "state")
                    .map_or_else(|| c.bad_type(explain(c, name, unknown())), Ty::Class),
            );
        } else if !is_present(c) {
            return self.borrowed_type(c, name);
        }
        let brand = match name.key {
            "sound" => return Some(SOUND),
            "spriteid" => return Some(SPRITE),
            "textureid" => return Some(TEXTURE),
            "translationid" => return Some(TRANSLATION),
            "statelabel" => return Some(LABEL),
            "voidptr" => return Some(ANY_POINTER),
            key => vector_brand(key)?,
        };
        // Unlike the others, these are ordinary names, which a program may take for itself.
        let is_hidden = !c.is_library(name.span) && c.is_declared(name, &[SymbolKind::Type]);
        (!is_hidden).then(|| self.branded(c.types_mut(), brand))
    }

    /// A type that needs none of the engine's files, unless the program has a type of that name.
    fn borrowed_type(&self, c: &mut Checker, name: Name) -> Option<Ty> {
        let ty = match name.key {
            "quat" | "fquat" | "fvector2" | "fvector3" | "fvector4" | "dictionary"
            | "dictionaryiterator"
                if !c.is_library(name.span) && c.is_declared(name, &[SymbolKind::Type]) =>
            {
                return None;
            }
            "dictionary" | "dictionaryiterator" => {
                Ty::Class(c.library_class(&format!("#{}", name.key), &[]))
            }
            key => self.branded(c.types_mut(), vector_brand(key)?),
        };
        c.note_borrowing();
        Some(ty)
    }

    /// A bare name that comes before every member.
    pub(crate) fn engine_name<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name<'a>,
    ) -> Option<Entity<'a>> {
        match name.key {
            "default" if is_present(c) => {
                let this = c.receiver().unwrap_or_else(|| c.zero(Ty::Null));
                Some(self.defaults_of(c, this, name).into())
            }
            // Its methods were static once.
            "levellocals" if is_present(c) && c.current_function().is_some() => {
                c.global_name(Name { key: "level", ..name }, &[SymbolKind::Value])
            }
            _ => None,
        }
    }

    /// A bare name that nothing declares.
    pub(crate) fn built_in_name<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name<'a>,
    ) -> Option<Entity<'a>> {
        if let Some(special) = tables::SPECIALS.get(name.key) {
            return Some(c.constant(special.number).into());
        }
        let variable = self.read_console_variable(c, name).map(Entity::from);
        variable.or_else(|| self.unknown_flag(c, c.receiver()?.ty, name))
    }

    pub(crate) fn engine_member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        let ty = if let Entity::Type(ty) = subject { Some(ty) } else { subject.ty() };
        let Some(ty) = ty.filter(|_| is_present(c) && !c.is_library(name.span)) else {
            return Err(subject);
        };
        match (ty, name.key) {
            (_, "default") if subject.ty().and_then(|ty| self.object_class(c, ty)).is_some() => {
                let object = c.value_of(subject, c.span());
                Ok(self.defaults_of(c, object, name).into())
            }
            (STRING, "length") => Err(subject),
            (STRING | QUAT, _) => {
                let declarer = class(c, if ty == STRING { "stringstruct" } else { "quatstruct" });
                let Some(declarer) = declarer else { return Err(subject) };
                let (ours, theirs) =
                    (c.has_member(ty, name.key), c.method_named(declarer, name.key));
                match theirs {
                    Some(_) if !ours => Ok(c.member_in(declarer, subject, name)),
                    None if ours && ty == STRING => {
                        let message =
                            format!("this engine's `String` has no method `{}`", name.text);
                        Ok(c.fail(Diagnostic::new(Code::UnknownMember, name.span, message)).into())
                    }
                    _ => Err(subject),
                }
            }
            (TRANSLATION, _) => {
                verdict::require_version(
                    c,
                    name.span,
                    Version(4, 14, 1),
                    "a method of a `TranslationID`",
                );
                Err(subject)
            }
            _ => self.unknown_flag(c, ty, name).ok_or(subject),
        }
    }

    /// With a newer engine, a name like a flag's may be one that our table lacks.
    fn unknown_flag<'a>(&self, c: &mut Checker<'a>, ty: Ty, name: Name) -> Option<Entity<'a>> {
        let class = self.object_class(c, ty).filter(|_| name.key.starts_with('b'))?;
        if c.has_member(ty, name.key) || !is_a(c, class, "actor") || !is_newer_than_tables(c) {
            return None;
        }
        verdict::doubt(
            c,
            name.span,
            format!("`{}` is unknown, unless it is a flag of this newer engine", name.text),
        );
        Some(Entity::Place(c.new_global(name.text, BOOL), None))
    }

    fn defaults_of(&self, c: &mut Checker, object: Expr, keyword: Name) -> Expr {
        match self.object_class(c, object.ty).filter(|&class| is_a(c, class, "actor")) {
            Some(class) => {
                let own = self.class_of_object(c, object);
                self.default_object(c, own, class)
            }
            None => c.fail(Diagnostic::new(
                Code::NotAValue,
                keyword.span,
                "only an actor has a `Default`",
            )),
        }
    }
}

/// The engine declares the methods of `String` and `Quat` in structs of other names.
pub(crate) fn described_receiver(
    c: &mut Checker,
    method: FunctionId,
) -> Option<ImplicitParameters> {
    let owner = c.owner(method).filter(|_| !c.is_program(c.ast(method).span))?;
    let ty = match c.class_ast(owner).name.key {
        "stringstruct" => STRING,
        "quatstruct" => QUAT,
        _ => return None,
    };
    let receiver =
        if c.ast(method).modifiers.has(Modifier::Pure) { ty } else { c.types_mut().borrow_of(ty) };
    Some(ImplicitParameters { receiver, others: Vec::new() })
}

fn vector_brand(key: &str) -> Option<Brand> {
    Some(match key {
        "quat" => Brand::Quaternion,
        "fquat" => Brand::Single(QUAT),
        "fvector2" => Brand::Single(VECTOR2),
        "fvector3" => Brand::Single(VECTOR3),
        "fvector4" => Brand::Single(VECTOR4),
        _ => return None,
    })
}
