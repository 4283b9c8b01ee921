//! `FindFunction`. What it gives is only a function's number. A cast turns that into the function, so
//! a program needs the code of just those functions that fit one of its casts.

use std::collections::BTreeSet;

use pentad_parser::ast::Modifier;

use crate::check::{Checker, Declared, Denotation};
use crate::ir::{Build, ClassId, Expr, FunctionId, Kind, Signature, Ty};
use crate::languages::zscript::runtime::tables;
use crate::languages::zscript::types::{BOOL, INT, NAME};
use crate::languages::zscript::{ZScript, classes};

#[derive(Clone, Default)]
pub(super) struct Reflection {
    /// The keys that are asked for by constants.
    keys: BTreeSet<String>,
    /// Whether any other key may be.
    is_open: bool,
    /// For each type that `Function<void>` is cast to, the function that does it for a number.
    casts: Vec<(Ty, FunctionId)>,
    /// How many keys, casts and classes the casts were last written for.
    edition: usize,
}

impl ZScript {
    pub(crate) fn find_function(&self, c: &mut Checker, mut arguments: Vec<Expr>) -> Expr {
        let any_class = self.any_class(c);
        let (class, name) =
            (c.coerce(arguments.remove(0), any_class), c.coerce(arguments.remove(0), NAME));
        if class.is_error() || name.is_error() {
            return c.poison();
        }
        let text = name.is_fixed().then(|| self.string_from_name(c, name.clone()));
        let reflection = &mut self.runtime.borrow_mut().reflection;
        match text.as_ref().and_then(|it| c.string_constant(it)) {
            Some(text) => {
                _ = reflection.keys.insert(String::from_utf8_lossy(text).to_ascii_lowercase())
            }
            None => reflection.is_open = true,
        }
        c.call_helper("#findfunction", [class, name])
    }

    /// The function that a `Function<void>` has the number of, if it fits the type; else null.
    pub(crate) fn found_function_as(&self, c: &mut Checker, any: Expr, ty: Ty) -> Expr {
        let casts = &mut self.runtime.borrow_mut().reflection.casts;
        let cast = casts.iter().find(|it| it.0 == ty).map(|it| it.1).unwrap_or_else(|| {
            let signature = Signature { params: vec![INT], result: ty };
            casts.push((ty, c.synthesise("cast", c.library_span(), signature, |c, _| c.zero(ty))));
            casts[casts.len() - 1].1
        });
        let is_number = any.clone().wrap(BOOL, |any| Kind::Holds(Box::new(any), INT));
        let found = c.call(cast, vec![any.wrap(INT, |any| Kind::Unwrap(Box::new(any)))]);
        c.choose(is_number, found, c.zero(ty))
    }

    pub(super) fn define_function_tables(&self, c: &mut Checker) {
        if !c.is_needed(c.helper("#functionnamed")) {
            return;
        }
        let Reflection { keys, is_open, casts, edition: last } =
            self.runtime.borrow().reflection.clone();
        let owners: Vec<ClassId> = c.classes().filter(|&it| classes::is_nameable(c, it)).collect();
        let edition = keys.len() + usize::from(is_open) + casts.len() + owners.len();
        if edition == last {
            return;
        }
        self.runtime.borrow_mut().reflection.edition = edition;
        let mut methods = Vec::new();
        for class in owners {
            let members = c.members_of(class);
            let wanted = |it: &Declared| {
                !c.is_library(it.name.span) && (is_open || keys.contains(it.name.key))
            };
            for Declared { name, modifiers, denotation, .. } in members.into_iter().filter(wanted) {
                let Denotation::Function(method) = denotation else { continue };
                let is_plain = !c.is_virtual(method) && !modifiers.has(Modifier::Action);
                methods.push((
                    format!("{}.{}", classes::number(class), name.key),
                    is_plain.then_some(method),
                ));
            }
        }
        let number = |method: FunctionId| method.raw() as i32 + 1;
        self.define_once(c, "#functionnamed", edition, |c, key| {
            tables::look_up(
                c,
                methods.iter().map(|(key, method)| (key.as_bytes(), method.map_or(0, number))),
                key,
            )
        });
        let plain: BTreeSet<FunctionId> =
            methods.iter().filter_map(|&(_, method)| method).collect();
        for (ty, cast) in casts {
            c.spend(plain.len());
            c.define(cast, |c, params| {
                let cases: Vec<_> = plain
                    .iter()
                    .filter_map(|&it| Some((number(it), self.value_if_fitting(c, it, ty)?)))
                    .collect();
                c.search(&params[0], &cases, &|_, value| value.clone(), &c.zero(ty))
            });
        }
    }

    fn value_if_fitting(&self, c: &mut Checker, function: FunctionId, ty: Ty) -> Option<Expr> {
        let signature = c.signature_if_known(function)?;
        let own = c.types_mut().function_of(signature);
        let value = self.fits(c, own, ty).then(|| c.as_value(function))?;
        c.try_convert(value, ty).ok()
    }
}
