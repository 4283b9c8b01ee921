//! What a run needs in place of the engine's C++.
//!
//! The work itself is written in ZScript, in `prelude/services` and `prelude/stand_ins`. The code here
//! connects that library to the program, and writes the tables that it reads.

mod game_info;
mod lumps;
mod natives;
mod random;
mod reflection;
mod string_table;
pub(super) mod tables;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::{Attribute, ClassKind, HostItem, Item};

use super::types::{BOOL, COLOR, DOUBLE, INT, STRING, find_class};
use super::{ZScript, classes, engine};
use crate::check::Checker;
use crate::ir::{Build, ClassId, Expr};
use crate::source::Provenance;
pub(super) use natives::{call, call_stand_in, prepare_global};
pub(super) use random::{Audience, Draw};

#[derive(Clone, Default)]
pub(super) struct Runtime {
    /// Which edition of its table each of the library's functions was last defined from.
    editions: HashMap<&'static str, usize>,
    generators: Vec<(u32, Audience)>,
    reflection: reflection::Reflection,
}

impl ZScript {
    /// Defines a function of the library, if it is needed and has not been defined from this edition
    /// of the program.
    pub(super) fn define_once(
        &self,
        c: &mut Checker,
        key: &'static str,
        edition: usize,
        build: impl FnOnce(&mut Checker, Vec<Expr>) -> Expr,
    ) {
        let helper = c.helper(key);
        if c.is_needed(helper)
            && self.runtime.borrow_mut().editions.insert(key, edition) != Some(edition)
        {
            c.define(helper, build);
        }
    }

    pub(super) fn define_runtime(&self, c: &mut Checker) {
        self.define_once(c, "#seed", 0, |c, _| c.constant(c.sources().seed));
        self.define_function_tables(c);
        if engine::is_present(c) {
            self.define_actor_factory(c);
            self.define_state_tables(c);
            self.define_engine_class_tables(c);
            self.define_lump_tables(c);
            self.define_console_tables(c);
            self.define_texts(c, ["#translationrow", "#translation"], |c| {
                string_table::english(c.sources())
            });
            self.define_texts(c, ["#gameinforow", "#gameinfotext"], |c| {
                game_info::settings(c.sources())
            });
            self.define_once(c, "#colornamed", 0, |c, key| {
                let colours: Vec<_> = engine::named_colours(c)
                    .map(|(name, rgb)| (name.to_ascii_lowercase(), rgb))
                    .collect();
                tables::look_up(c, colours.iter().map(|(name, rgb)| (name.as_bytes(), *rgb)), key)
            });
        }
    }

    /// Defines a function from a key to its row, and one from a row to its text.
    fn define_texts(
        &self,
        c: &mut Checker,
        [index, rows]: [&'static str; 2],
        read: impl Fn(&Checker) -> BTreeMap<String, Vec<u8>>,
    ) {
        let texts = OnceCell::new();
        self.define_once(c, index, 0, |c, key| {
            let keys = texts.get_or_init(|| read(c)).keys();
            tables::look_up(c, keys.map(String::as_bytes).zip(0..), key)
        });
        self.define_once(c, rows, 0, |c, row| {
            let values = texts.get_or_init(|| read(c)).values();
            tables::row(c, values, row)
        });
    }

    fn define_console_tables(&self, c: &mut Checker) {
        let all = |c: &Checker| &self.console_variables(c).0;
        self.define_once(c, "#variablerow", 0, |c, key| {
            tables::look_up(c, all(c).keys().map(String::as_bytes).zip(0..), key)
        });
        self.define_once(c, "#variabledefault", 0, |c, row| {
            tables::row(c, all(c).values().map(|it| &it.default), row)
        });
        self.define_once(c, "#variabletypes", 0, |c, _| {
            // The order is that of the library's `_VariableType`.
            let number = |it: &engine::Variable| {
                (0..).zip([BOOL, INT, DOUBLE, STRING, COLOR]).find(|&(_, ty)| ty == it.ty)
            };
            tables::integers(
                c,
                all(c).values().filter_map(number).map(|(number, _)| number).collect(),
            )
        });
    }

    fn define_engine_class_tables(&self, c: &mut Checker) {
        let edition = c.classes().filter(|&it| c.class_ast(it).kind == ClassKind::Class).count();
        self.define_once(c, "#classesinorder", edition, |c, _| {
            let mut all: Vec<ClassId> =
                c.classes().filter(|&it| classes::is_nameable(c, it)).collect();
            all.iter().for_each(|&class| c.complete_class(class));
            all.sort_by_key(|&it| c.unit_of(c.class_ast(it).name.span));
            // The engine makes a class only once it has made the parent.
            let mut listed = HashSet::default();
            let lineages =
                all.into_iter().flat_map(|it| c.lineage(it).collect::<Vec<_>>().into_iter().rev());
            let numbers = lineages.filter(|&it| listed.insert(it)).map(classes::number).collect();
            tables::integers(c, numbers)
        });
        classes::define_table(c, "#classisunread", |c, class| {
            let is_unread = |it: ClassId| {
                let ast = c.class_ast(it);
                c.unit_of(ast.name.span).origin == Provenance::Companion
                    && ast
                        .members
                        .iter()
                        .any(|item| matches!(item, Item::Host(HostItem::Irregular(..))))
            };
            c.lineage(class).any(is_unread).into()
        });
        classes::define_table(c, "#classreplacees", |c, class| {
            let mut attributes = c.class_ast(class).attributes.iter();
            let replaced = attributes.find_map(|it| {
                if let Attribute::Replaces(name) = it { find_class(c, name.key) } else { None }
            });
            replaced.map_or(0, classes::number)
        });
    }
}
