//! Classes as values. A class value is a number; tables that are written once the whole program is
//! known give each number's parent and name.

use crate::analysis::Category;
use crate::languages::zscript::runtime::tables;
use pentad_bytecode::Op;
use pentad_parser::Hint;
use pentad_parser::ast::{ClassKind, Modifier, Name};
use pentad_parser::{Code, Diagnostic};

use super::types::*;
use super::{ZScript, engine, verdict, warnings};
use crate::check::Checker;
use crate::ir::{Build, ClassId, Expr, Kind, Ty};

pub(super) fn number(class: ClassId) -> i32 {
    class.raw() as i32 + 1
}

pub(super) fn constant_class(value: &Expr) -> Option<ClassId> {
    value.constant()?.get::<u32>().checked_sub(1).map(ClassId::from_raw)
}

/// Whether a program can name the class and have it as a value.
pub(super) fn is_nameable(c: &Checker, class: ClassId) -> bool {
    let key = c.class_ast(class).name.key;
    !key.starts_with('#') && find_class(c, key) == Some(class)
}

impl ZScript {
    /// Converts implicitly to `to`, which is a `class<C>`.
    pub(super) fn class_value(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        let bound = self.class_bound(to).expect("it is a class type");
        let converted = match value.ty {
            Ty::Null => c.constant(0),
            STRING | NAME if value.is_fixed() => {
                let text = c.coerce(value, STRING);
                class_literal(c, &text, bound)
            }
            STRING | NAME => {
                let name = c.coerce(value, NAME).retyped(INT);
                c.call_helper("#classnamed", [name, c.constant(number(bound))])
            }
            ty if self.class_bound(ty).is_some_and(|class| c.is_a(class, bound)) => value,
            ty if self.class_bound(ty).is_some()
                && self.verdict.borrow().class_array_call == Some(c.span()) =>
            {
                value
            }
            _ => return Err(value),
        };
        Ok(if converted.is_error() { converted } else { converted.retyped(to) })
    }

    /// `(class<C>)(value)`.
    pub(super) fn class_cast(&self, c: &mut Checker, value: Expr, to: Ty) -> Option<Expr> {
        if value.ty == Ty::Null {
            warnings::miscompiled(c, c.span(), "a class cast of `null`", "write `null` alone");
        }
        let value = match c.try_convert(value, to) {
            Ok(converted) => {
                verdict::check_class_is_earlier(c, &converted);
                return Some(converted);
            }
            Err(value) => value,
        };
        let (from, bound) = (self.class_bound(value.ty)?, self.class_bound(to)?);
        let is_related = c.is_a(bound, from);
        is_related.then(|| {
            c.call_helper("#classwithin", [value.retyped(INT), c.constant(number(bound))])
                .retyped(to)
        })
    }

    pub(super) fn is(&self, c: &mut Checker, subject: Expr, class: Expr) -> Option<Expr> {
        let any_class = self.any_class(c);
        let class = c.try_convert(class, any_class).ok()?;
        let subject = match (self.object_class(c, subject.ty), constant_class(&class)) {
            _ if class.is_error() => return Some(class),
            (Some(_), Some(class)) => {
                let cast =
                    subject.wrap(Ty::Class(class), |object| Kind::Downcast(Box::new(object)));
                return Some(c.not(c.apply(Op::IsNull, [cast], BOOL)));
            }
            (Some(_), None) => c.call_helper("#classofobject", [subject]),
            (None, _) if matches!(subject.ty, STRING | NAME) => return None,
            (None, _) => c.try_convert(subject, any_class).ok()?.retyped(INT),
        };
        Some(c.call_helper("#classwithin", [subject, class.retyped(INT)]).convert(BOOL))
    }

    /// `GetClass()`.
    pub(super) fn class_of_object(&self, c: &mut Checker, object: Expr) -> Expr {
        let class = self.object_class(c, object.ty).expect("only objects have the method");
        let ty = self.branded(c.types_mut(), Brand::ClassValue(class));
        c.call_library_method("#classnumber", [object.retyped(Ty::Class(class))]).retyped(ty)
    }

    /// `new(class)`, or `new()` for the enclosing class.
    pub(super) fn new_instance(&self, c: &mut Checker, written: Option<Expr>) -> Expr {
        if let Some(name) =
            written.as_ref().and_then(|it| c.string_constant(it)).filter(|_| c.is_library(c.span()))
        {
            // The library also makes its own hidden classes, and the engine's native structs.
            let key = String::from_utf8_lossy(name).to_ascii_lowercase().replacen('_', "#", 1);
            return c
                .class_named(&key)
                .map_or(c.poison(), |class| c.new_object_of_any_class(class));
        }
        let (root, any_class) = (object_root(c), self.any_class(c));
        let bound = written.as_ref().and_then(|class| self.class_bound(class.ty)).unwrap_or(root);
        let class = match written.map(|class| c.coerce(class, any_class)) {
            Some(value) if value.is_error() => return value,
            Some(value) => match constant_class(&value) {
                Some(class) => Some(class),
                None => {
                    self.creatable.borrow_mut().push(bound);
                    let side = c.constant(verdict::creating_side(c).map_or(-1, |side| side as i32));
                    let object = c.call_helper("#newfrom", [value.retyped(INT), side]);
                    return enlisted(c, object);
                }
            },
            None => c
                .enclosing_classes()
                .next()
                .filter(|&class| c.class_ast(class).kind == ClassKind::Class),
        };
        let Some(class) = class else {
            return c.fail(Diagnostic::new(
                Code::Arguments,
                c.span(),
                "outside a class, `new` needs a class to make",
            ));
        };
        verdict::check_creation(c, class);
        let object = c.new_object(class);
        if engine::is_a(c, class, "thinker") { enlisted(c, object) } else { object }
    }

    pub(super) fn define_class_tables(&self, c: &mut Checker) {
        let new = c.helper("#new");
        if c.is_needed(new) {
            c.define(new, |c, params| self.new_by_number(c, &params[0]));
        }
        let class_number =
            c.method_named(object_root(c), "#classnumber").expect("the prelude declares it");
        c.override_everywhere(class_number, |c, class| c.constant(number(class)));
        if c.is_needed(class_number) {
            c.define(class_number, |c, _| c.constant(number(object_root(c))));
        }

        define_table(c, "#classparents", |c, class| c.base_class(class).map_or(0, number));
        define_table(c, "#classisabstract", |c, class| {
            c.class_ast(class).modifiers.has(Modifier::Abstract).into()
        });
        define_table(c, "#classsides", |c, class| verdict::side_of_class(c, class) as i32);
        define_table(c, "#classnames", |c, class| {
            self.names.borrow_mut().intern(c.class_ast(class).name.text.as_bytes())
        });
    }

    fn new_by_number(&self, c: &mut Checker, wanted: &Expr) -> Expr {
        let mut bounds = self.creatable.borrow().clone();
        bounds.sort();
        bounds.dedup();
        c.spend(bounds.len() * c.classes().len());
        if c.is_exhausted() {
            bounds.clear();
        }
        let can_make = |&class: &ClassId| {
            is_nameable(c, class)
                && bounds.iter().any(|&bound| c.is_a(class, bound))
                && !c.class_ast(class).modifiers.has(Modifier::Abstract)
                && !c.is_uncertain(Ty::Class(class))
                && !engine::is_a(c, class, "actor")
        };
        let classes: Vec<ClassId> = c.classes().filter(can_make).collect();
        let cases: Vec<_> =
            classes.into_iter().map(|class| (number(class), c.new_object(class))).collect();
        let search = c.search(wanted, &cases, &|c, object| c.return_(object.clone()), &c.nothing());
        let root = Ty::Class(object_root(c));
        let failure = c.abort(
            "`new` of a class that is null, abstract or an actor's, or that needs the engine",
            root,
        );
        c.after(vec![search], failure)
    }
}

/// A new object, which joins the level if it is a thinker.
fn enlisted(c: &mut Checker, object: Expr) -> Expr {
    if !engine::is_present(c) || object.is_error() {
        return object;
    }
    let mut steps = Vec::new();
    let object = c.save(object, &mut steps);
    steps.push(c.call_library_method("#oncreate", [object.clone()]));
    c.after(steps, object)
}

/// The number of the class that a string constant names.
pub(super) fn class_literal(c: &mut Checker, text: &Expr, bound: ClassId) -> Expr {
    let name = String::from_utf8_lossy(c.string_constant(text).unwrap_or_default()).into_owned();
    let key = name.to_ascii_lowercase();
    let found = find_class(c, &key).inspect(|&class| c.complete_class(class));
    found.inspect(|&class| c.note_class(Name { text: &name, key: &key, span: text.span() }, class));
    if c.is_completing(text.span()) {
        for class in c.classes().filter(|&it| is_nameable(c, it)).collect::<Vec<_>>() {
            c.offer(c.class_ast(class).name.text, Category::Class, None);
        }
    }
    let error = match found {
        Some(class) if c.is_a(class, bound) || c.is_uncertain(Ty::Class(class)) => {
            return c.constant(number(class));
        }
        None if matches!(&*key, "" | "none") => return c.constant(0),
        Some(_) => Diagnostic::new(
            Code::Mismatch,
            text.span(),
            format!("`{name}` is not a `{}`", c.class_name(bound)),
        ),
        None => {
            let error =
                Diagnostic::new(Code::UnknownName, text.span(), format!("unknown class `{name}`"));
            let name = Name { text: &name, key: &key, span: text.span() };
            c.warn_of_near_miss(name, |c| {
                c.classes().map(|class| c.class_ast(class).name.text).collect()
            });
            engine::explain(c, name, error.maybe_help(suggest_class(c, name)))
        }
    };
    c.fail(error)
}

pub(super) fn suggest_class(c: &Checker, unknown: Name) -> Option<Hint> {
    let classes =
        c.classes().map(|class| c.class_ast(class)).filter(|it| it.kind == ClassKind::Class);
    c.did_you_mean(unknown, || classes.map(|it| it.name.text))
}

/// Makes a helper give an array with an element for each class number, if anything calls it.
pub(super) fn define_table(
    c: &mut Checker,
    helper: &str,
    element: impl Fn(&Checker, ClassId) -> i32,
) {
    let helper = c.helper(helper);
    if c.is_needed(helper) {
        let elements = c.classes().map(|class| {
            if c.class_ast(class).kind == ClassKind::Class { element(c, class) } else { 0 }
        });
        let elements: Vec<i32> = std::iter::once(0).chain(elements).collect();
        c.define(helper, |c, _| tables::integers(c, elements));
    }
}
