//! Turns `Default` blocks into code: for each class, a function that gives a new object its values.
//!
//! A property or a flag that the engine's C++ interprets is a method of the library, named after its
//! key: `_Set_Player_StartItem`, `_Flag_LowGravity`. One that has no method changes only what is drawn.

use std::rc::Rc;

use pentad_bytecode::BinaryOp as Bitwise;
use pentad_parser::ast::SettingValue;

use super::actor_classes;
use super::defaults::{effective_parent, function_named, key_of, scripted_property, settings_of};
use super::settings::{Property, Settings};
use crate::check::Checker;
use crate::ir::{Build, ClassId, Expr, FunctionId, Kind, Signature, Ty};
use crate::languages::zscript::actors::{constant, converted, text};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, aliases, classes, engine};

impl ZScript {
    pub(crate) fn define_actor_factory(&self, c: &mut Checker) {
        if !c.is_needed(c.helper("#newactor")) {
            return;
        }
        let actors = actor_classes(c);
        self.define_once(c, "#newactor", actors.len(), |c, params| {
            let make = |&class: &ClassId| {
                let (initialiser, object) =
                    (self.initialiser(c, class), c.new_object_of_any_class(class));
                (classes::number(class), c.call(initialiser, vec![object]))
            };
            let cases: Vec<_> = actors.iter().map(make).collect();
            let nothing = c.zero(actor_type(c));
            c.search(&params[0], &cases, &|_, actor| actor.clone(), &nothing)
        });
    }

    /// It takes an object of the class, and gives it back as an `Actor`.
    fn initialiser(&self, c: &mut Checker, class: ClassId) -> FunctionId {
        if let Some(&known) = self.actors.borrow().initialisers.get(&class) {
            return known;
        }
        let parent = effective_parent(c, class).filter(|&it| engine::is_a(c, it, "actor"));
        let inherited = parent.map(|it| self.initialiser(c, it));
        let function =
            inherited.filter(|_| settings_of(c, class).next().is_none()).unwrap_or_else(|| {
                let (name, actor) = (format!("{}.Default", c.class_name(class)), actor_type(c));
                let signature = Signature { params: vec![Ty::Class(class)], result: actor };
                c.synthesise(&name, c.library_span(), signature, |c, params| {
                    let mut steps: Vec<Expr> =
                        inherited.map(|it| c.call(it, params.clone())).into_iter().collect();
                    self.apply_settings(c, class, &params[0], &mut steps);
                    c.after(steps, params[0].clone().wrap(actor, |it| Kind::Upcast(Box::new(it))))
                })
            });
        self.actors.borrow_mut().initialisers.insert(class, function);
        function
    }

    fn apply_settings(
        &self,
        c: &mut Checker,
        class: ClassId,
        object: &Expr,
        steps: &mut Vec<Expr>,
    ) {
        let declared = self.inherited_settings(c, class);
        // A class that lists any items has a list of its own.
        if settings_of(c, class)
            .any(|it| matches!(&*key_of(c, class, it), "dropitem" | "player.startitem"))
        {
            steps.extend(self.interpret(c, class, object, "#forgetitems", Vec::new()));
        }
        for setting in settings_of(c, class) {
            let key = key_of(c, class, setting);
            match setting.value {
                SettingValue::Flag(is_set) => {
                    steps.extend(self.set_flag(c, class, object, &declared, &key, is_set))
                }
                SettingValue::Computed(formula) => {
                    let (original, own) = (
                        c.method_named(class, "#computedamage"),
                        c.declare_unnamed_method(class, formula),
                    );
                    c.override_with(original.expect("the library declares it"), class, own);
                    steps.extend(self.interpret(
                        c,
                        class,
                        object,
                        "#set_damage",
                        vec![c.constant(-1)],
                    ));
                }
                SettingValue::Constants(written) => {
                    let values = written.iter().filter_map(|it| constant(c, class, it)).collect();
                    match scripted_property(c, &declared, &key) {
                        Some(property) => {
                            self.set_fields(c, class, object, property, values, steps)
                        }
                        None if key == "clearflags" => steps.extend(clear_flags(c, object)),
                        None => steps.extend(self.interpret(
                            c,
                            class,
                            object,
                            &format!("#set_{}", key.replace('.', "_")),
                            values,
                        )),
                    }
                }
            }
        }
    }

    fn set_flag(
        &self,
        c: &mut Checker,
        class: ClassId,
        object: &Expr,
        declared: &[Rc<Settings>],
        key: &str,
        is_set: bool,
    ) -> Option<Expr> {
        let (name, scripted) =
            (key.rsplit('.').next()?, declared.iter().find_map(|it| it.flags.get(key)));
        if let Some((field, bit)) = scripted.and_then(|flag| flag.storage) {
            let (word, mask) = (c.field(object.clone(), field), 1_i32.wrapping_shl(bit));
            let (op, mask) = if is_set { (Bitwise::Or, mask) } else { (Bitwise::And, !mask) };
            return Some(c.store_in(
                &word,
                c.arithmetic(op, word.clone().convert(INT), c.constant(mask)).convert(word.ty),
            ));
        }
        let value = c.constant(is_set);
        self.interpret(c, class, object, &format!("#flag_{name}"), vec![value.clone()]).or_else(
            || {
                let flag = built_in_flag(c, object, name).filter(|_| scripted.is_none())?;
                Some(c.store_in(&flag, value))
            },
        )
    }

    fn set_fields(
        &self,
        c: &mut Checker,
        class: ClassId,
        object: &Expr,
        property: &Property,
        values: Vec<Expr>,
        steps: &mut Vec<Expr>,
    ) {
        let values = if values.is_empty() { vec![c.constant(true)] } else { values };
        for (field, value) in
            property.fields.iter().zip(values).filter_map(|(&field, value)| Some((field?, value)))
        {
            self.note_field(c, field);
            let place = c.field(object.clone(), field);
            steps.extend(
                self.setting_as(c, class, value, place.ty).map(|value| c.store_in(&place, value)),
            );
        }
    }

    /// Calls the library's method for a setting, if there is one. A last parameter that is an array
    /// takes all the values that are left.
    fn interpret(
        &self,
        c: &mut Checker,
        class: ClassId,
        object: &Expr,
        key: &str,
        mut values: Vec<Expr>,
    ) -> Option<Expr> {
        // Two properties may start with a type of damage, and have a method for each form.
        let is_typed = values.len() == 2 && matches!(key, "#set_painchance" | "#set_damagefactor");
        let method =
            c.method_named(class, &if is_typed { format!("{key}_for") } else { key.into() })?;
        let mut arguments = vec![object.clone()];
        for (position, ty) in c.written_params(method).into_iter().enumerate() {
            arguments.push(match c.types().element(ty) {
                Some(element) => {
                    let elements = values
                        .drain(..)
                        .filter_map(|it| self.setting_as(c, class, it, element))
                        .collect();
                    c.array_of(ty, elements)
                }
                None if values.is_empty() => c.value_as(c.ast(method).params[position].value?, ty),
                None => self.setting_as(c, class, values.remove(0), ty)?,
            });
        }
        Some(c.call(method, arguments))
    }

    /// A setting converts more freely than code does. `None` after an error.
    fn setting_as(&self, c: &mut Checker, class: ClassId, value: Expr, ty: Ty) -> Option<Expr> {
        let value = match (value.ty, ty) {
            _ if self.function_of(ty).is_some() || ty == ANY_FUNCTION => {
                let name = text(c, class, value)?;
                function_named(c, &name).map_or(c.zero(Ty::Null), |function| c.as_value(function))
            }
            (NAME, _) => self.string_from_name(c, value),
            (from, STRING) if is_integer(from) => self.text(c, value)?,
            (DOUBLE, _) if is_integer(ty) => self.number(c, value, INT),
            _ => value,
        };
        // What is wrong with a value is for the verdict to say, and only of the program's own.
        let (value, errors) = c.capture(|c| converted(c, class, value, ty));
        for error in errors {
            if c.is_program(error.span) {
                c.report(error);
            }
        }
        value
    }
}

fn actor_type(c: &Checker) -> Ty {
    Ty::Class(engine::class(c, "actor").expect("an engine declares it"))
}

fn built_in_flag(c: &mut Checker, object: &Expr, name: &str) -> Option<Expr> {
    let field = aliases::field_named(c, engine::class(c, "actor")?, &format!("b{name}"))?;
    Some(c.field(object.clone(), field)).filter(|flag| flag.ty == BOOL)
}

fn clear_flags(c: &mut Checker, object: &Expr) -> Vec<Expr> {
    let flags: Vec<Expr> =
        engine::tables::FLAGS.keys().filter_map(|name| built_in_flag(c, object, name)).collect();
    flags.iter().map(|flag| c.store_in(flag, c.constant(false))).collect()
}
