//! `Default` blocks: finds what each setting names, and checks those that scripts declare.

use crate::analysis::Category;
use pentad_parser::Hint;
use std::rc::Rc;

use foldhash::HashSet;
use pentad_parser::ast::{self, HostItem, Item, Name, Setting, SettingValue};
use pentad_parser::zscript::OLDEST;
use pentad_parser::{Code, Diagnostic, Span};

use super::settings::{Property, Settings};
use super::{constant, converted, joined, properties, span_of, text};
use crate::check::Checker;
use crate::ir::{ClassId, Expr, FunctionId, Ty};
use crate::languages::zscript::engine::tables::{self, FlagField};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine, verdict};
use crate::source::Provenance;

/// The settings of a class's own `Default` blocks, in order.
pub(super) fn settings_of<'a>(
    c: &mut Checker<'a>,
    class: ClassId,
) -> impl DoubleEndedIterator<Item = &'a Setting<'a>> + use<'a> {
    c.host_items(class)
        .into_iter()
        .flat_map(|item| if let HostItem::Defaults(_, all) = item { *all } else { &[] })
}

/// The class whose defaults and labels a class starts with.
pub(super) fn effective_parent(c: &mut Checker, class: ClassId) -> Option<ClassId> {
    let skips_parents =
        settings_of(c, class).any(|it| matches!(it.path, [Name { key: "skip_super", .. }]));
    if skips_parents {
        engine::class(c, "actor").filter(|&it| it != class)
    } else {
        c.base_class(class)
    }
}

/// What a setting is looked up by.
pub(super) fn key_of(c: &Checker, class: ClassId, setting: &Setting) -> String {
    match setting.path {
        [Name { key: "self", .. }, name] => format!("{}.{}", c.class_ast(class).name.key, name.key),
        path => joined(path, |it| it.key),
    }
}

/// The property that a script declares under this key, unless the engine's own comes first.
pub(super) fn scripted_property<'s>(
    c: &Checker,
    declared: &'s [Rc<Settings>],
    key: &str,
) -> Option<&'s Property> {
    // What an engine's scripts declare is no longer built into it.
    let is_engines = |it: &Property| {
        it.fields.iter().flatten().all(|&field| !c.is_program(c.field_ast(field).name.span))
    };
    let scripted = declared.iter().find_map(|it| it.properties.get(key));
    scripted.filter(|it| is_engines(it) || !tables::PROPERTIES.contains_key(key))
}

impl ZScript {
    pub(super) fn check_defaults(&self, c: &mut Checker, class: ClassId) {
        let declared = self.inherited_settings(c, class);
        for setting in settings_of(c, class) {
            let key = key_of(c, class, setting);
            let span = span_of(setting.path);
            if c.is_completing(span) {
                // What stands before the last dot has been written already.
                let written = joined(&setting.path[..setting.path.len() - 1], |it| it.key) + ".";
                let rest = |it: &str| {
                    it.get(..written.len()).is_some_and(|it| it.eq_ignore_ascii_case(&written))
                };
                for known in alternatives(&declared, setting).1 {
                    let is_whole = setting.path.len() == 1;
                    if is_whole || rest(known) {
                        c.offer(
                            &known[if is_whole { 0 } else { written.len() }..],
                            Category::Property,
                            None,
                        );
                    }
                }
            }
            let is_known = match setting.value {
                SettingValue::Computed(formula) => {
                    c.declare_unnamed_method(class, formula);
                    true
                }
                SettingValue::Flag(_) => check_flag(c, &declared, &key, span),
                SettingValue::Constants(values) => {
                    let (scripted, built_in) =
                        (scripted_property(c, &declared, &key), tables::PROPERTIES.get(&*key));
                    match (scripted, built_in) {
                        (Some(scripted), _) => {
                            self.check_scripted(c, class, span, scripted, values)
                        }
                        (_, Some(built_in)) => {
                            self.check_built_in(c, class, span, built_in, values)
                        }
                        _ => {}
                    }
                    scripted.is_some() || built_in.is_some()
                }
            };
            if !is_known && !self.is_set_by_engine(c, &key) {
                report_unknown(c, &declared, setting, &key);
            }
        }
    }

    /// An older or newer engine has other things built in than our tables say. Its own actors show which.
    fn is_set_by_engine(&self, c: &Checker, key: &str) -> bool {
        let collect =
            || {
                let classes = c.items().iter().filter_map(|item| {
                    if let Item::Class(class) = item { Some(class) } else { None }
                });
                let members = classes
                    .filter(|it| c.unit_of(it.name.span).origin == Provenance::Host)
                    .flat_map(|it| it.members);
                let settings = members.flat_map(|item| {
                    if let Item::Host(HostItem::Defaults(_, all)) = item { *all } else { &[] }
                });
                let mut keys: HashSet<String> =
                    settings.map(|it| joined(it.path, |part| part.key)).collect();
                // What a script declares belongs to that class's descendants alone.
                let classes = c.items().iter().filter_map(|item| {
                    if let Item::Class(class) = item { Some(class) } else { None }
                });
                let declared: HashSet<&str> = (classes.flat_map(|it| it.members))
                    .filter_map(|item| match item {
                        Item::Host(
                            HostItem::Property { name, .. } | HostItem::Flag { name, .. },
                        ) => Some(name.key),
                        _ => None,
                    })
                    .collect();
                keys.retain(|key| {
                    !declared.contains(key.rsplit('.').next().unwrap_or(key))
                        && !tables::is_built_in(key)
                });
                keys
            };
        self.actors.borrow_mut().set_by_engine.get_or_insert_with(collect).contains(key)
    }

    fn check_scripted<'a>(
        &self,
        c: &mut Checker<'a>,
        class: ClassId,
        span: Span,
        property: &Property,
        values: &[ast::Expr<'a>],
    ) {
        let types: Vec<Ty> = property
            .fields
            .iter()
            .map(|field| field.map_or(Ty::Error, |it| c.field_type(it)))
            .collect();
        if values.len() != types.len() && !(values.is_empty() && types == [BOOL]) {
            let message = format!("`{}` takes {}", property.name, c.show_list(types));
            return c.report(Diagnostic::new(Code::Arguments, span, message));
        }
        for (written, ty) in values.iter().zip(types) {
            constant(c, class, written)
                .into_iter()
                .for_each(|value| self.check_field_value(c, class, value, ty));
        }
    }

    fn check_field_value(&self, c: &mut Checker, class: ClassId, value: Expr, ty: Ty) {
        let span = value.span();
        let wanted = match (ty, self.brand_of(ty)) {
            (_, Some(Brand::ClassValue(bound))) => {
                return properties::check_class_name(c, class, value, bound).map_or((), drop);
            }
            _ if self.function_of(ty).is_some() || ty == ANY_FUNCTION => {
                return text(c, class, value)
                    .into_iter()
                    .for_each(|name| self.check_function_name(c, &name, ty, span));
            }
            (STRING | NAME | SOUND, _) => STRING,
            (COLOR, _) if value.ty == STRING => COLOR,
            (DOUBLE | FLOAT, _) => DOUBLE,
            (Ty::Scalar(_) | COLOR, _) | (_, Some(Brand::Id(_))) => INT,
            (Ty::Error, _) | (_, Some(Brand::Vector(_))) => ty,
            _ => {
                return c.report(Diagnostic::new(
                    Code::Mismatch,
                    span,
                    format!("`Default` cannot set {}", c.show(ty)),
                ));
            }
        };
        converted(c, class, value, wanted);
    }

    fn check_function_name(&self, c: &mut Checker, name: &str, ty: Ty, span: Span) {
        let key = name.to_ascii_lowercase();
        if matches!(&*key, "" | "none") {
            return;
        }
        let Some(function) = function_named(c, name) else {
            let error =
                Diagnostic::new(Code::UnknownName, span, format!("unknown function `{name}`"));
            return c.report(error.help("write it as `\"Class::Method\"`"));
        };
        let Some((wanted, side)) = self.function_of(ty) else { return };
        let signature = c.signature(function).clone();
        let own = c.types_mut().function_of(signature);
        if c.is_virtual(function) || !self.fits(c, own, wanted) {
            c.report(Diagnostic::new(
                Code::Mismatch,
                span,
                format!("`{name}` is not a {}", c.show(ty)),
            ));
        }
        self.check_function_side(c, span, verdict::side_of(c, function), side);
    }
}

/// `"Class::Method"`.
pub(super) fn function_named(c: &mut Checker, name: &str) -> Option<FunctionId> {
    let key = name.to_ascii_lowercase();
    let (class, method) = key.split_once("::")?;
    c.method_named(find_class(c, class)?, method)
}

/// False if there is no such flag.
fn check_flag(c: &mut Checker, declared: &[Rc<Settings>], key: &str, span: Span) -> bool {
    let built_in = match key.strip_prefix("actor.") {
        Some(name) => tables::FLAGS.get(name).filter(|flag| flag.field != FlagField::Absent),
        None => tables::FLAGS.get(key),
    };
    let (name, deprecated_from) = match (declared.iter().find_map(|it| it.flags.get(key)), built_in)
    {
        (Some(flag), _) => (&*flag.name, flag.is_deprecated.then_some(OLDEST)),
        (_, Some(flag)) if flag.is_settable => (flag.name, flag.deprecated_from),
        _ => return false,
    };
    deprecated_from.inspect(|&from| verdict::deprecate(c, span, name, from, None));
    true
}

/// Whether a setting is a flag or a property, and all of that kind.
fn alternatives<'d>(
    declared: &'d [Rc<Settings>],
    setting: &Setting,
) -> (&'static str, Vec<&'d str>) {
    if let SettingValue::Flag(_) = setting.value {
        let built_in = tables::FLAGS.values().filter(|it| it.is_settable).map(|it| it.name);
        (
            "flag",
            declared
                .iter()
                .flat_map(|it| it.flags.values())
                .map(|it| &*it.name)
                .chain(built_in)
                .collect(),
        )
    } else {
        let built_in = tables::PROPERTIES.keys().copied();
        (
            "property",
            declared
                .iter()
                .flat_map(|it| it.properties.values())
                .map(|it| &*it.name)
                .chain(built_in)
                .collect(),
        )
    }
}

fn report_unknown(c: &mut Checker, declared: &[Rc<Settings>], setting: &Setting, key: &str) {
    let (what, known) = alternatives(declared, setting);
    let (text, last) = (joined(setting.path, |it| it.text), setting.path[setting.path.len() - 1]);
    let name = Name { text: &text, key, span: span_of(setting.path) };
    let namesake = known
        .iter()
        .filter(|it| it.rsplit('.').next().is_some_and(|it| it.eq_ignore_ascii_case(last.key)))
        .min();
    let help = namesake
        .map(|&it| Hint::rewriting(format!("write `{it}`"), name.span, it))
        .or_else(|| c.did_you_mean(name, || known.iter().copied()));
    let report = match namesake.is_none() && engine::is_newer_than_tables(c) {
        true => Diagnostic::new(
            Code::Doubtful,
            name.span,
            format!("unknown {what} `{text}`, unless this newer engine has it built in"),
        ),
        false => Diagnostic::new(Code::UnknownName, name.span, format!("unknown {what} `{text}`")),
    };
    c.report(report.maybe_help(help));
}
