//! Finds the classes, methods and global functions that a program's paths declare.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::{Body, Item, Name, StmtKind};

use crate::check::Checker;
use crate::ir::FunctionId;

pub(super) const CONSTRUCTOR: &str = "New";

/// The classes that the prelude knows by number.
const BUILT_IN: [&str; 3] = ["/table", "/error", "/file"];

pub(super) struct Class {
    pub(super) path: String,
    /// The nearest class whose path is a prefix of ours.
    pub(super) base: Option<usize>,
    pub(super) properties: HashSet<String>,
    /// Positions in [`Directory::methods`].
    pub(super) methods: BTreeMap<String, usize>,
}

#[derive(Default)]
pub(super) struct Directory {
    /// By kind.
    pub(super) classes: Vec<Class>,
    kinds: HashMap<String, usize>,
    /// By number, with the kind of the class that declares each.
    pub(super) methods: Vec<(usize, FunctionId)>,
    pub(super) owners: HashMap<FunctionId, usize>,
    pub(super) functions: HashMap<String, FunctionId>,
    /// The embedder's, which the program means in place of a native of the same name.
    lent: HashMap<String, FunctionId>,
    /// The names that any class has a property of, or a method of.
    pub(super) property_names: HashSet<String>,
    pub(super) method_names: HashSet<String>,
    /// The names of the members that tables can have besides their entries.
    pub(super) table_members: HashSet<String>,
}

/// A path without its last part, and that part. `None` for a plain name.
pub(super) fn split(path: &str) -> Option<(&str, &str)> {
    path.rsplit_once('/')
}

impl Directory {
    /// The `earlier` classes keep their kinds.
    pub(super) fn collect(c: &mut Checker, earlier: &[String]) -> Self {
        let mut directory = Self::default();
        let mut paths: Vec<&str> = (c.items().iter())
            .filter_map(|item| match item {
                Item::Class(class) => Some(class.name.key),
                Item::Function(function) => Some(split(function.name.key)?.0),
                _ => None,
            })
            .collect();
        paths.sort();
        let earlier = earlier.iter().map(String::as_str);
        BUILT_IN.into_iter().chain(earlier).chain(paths).for_each(|path| directory.add_class(path));
        for class in &mut directory.classes {
            let mut outer = std::iter::successors(split(&class.path), |(outer, _)| split(outer));
            class.base = outer.find_map(|(outer, _)| directory.kinds.get(outer).copied());
        }
        for item in c.items() {
            if let Item::Class(class) = item {
                let names = class.members.iter().filter_map(|it| {
                    if let Item::Variable(it) = it { Some(it.name.key.into()) } else { None }
                });
                directory.classes[directory.kinds[class.name.key]].properties.extend(names);
            }
        }
        c.declared_functions().into_iter().for_each(|function| directory.add_function(c, function));
        for (kind, class) in directory.classes.iter().enumerate() {
            directory.property_names.extend(class.properties.iter().cloned());
            directory.method_names.extend(class.methods.keys().cloned());
            if directory.is_table(kind) {
                directory
                    .table_members
                    .extend(class.properties.iter().chain(class.methods.keys()).cloned());
            }
        }
        directory
    }

    fn add_class(&mut self, path: &str) {
        if !self.kinds.contains_key(path) {
            self.kinds.insert(path.into(), self.classes.len());
            self.classes.push(Class {
                path: path.into(),
                base: None,
                properties: HashSet::default(),
                methods: BTreeMap::new(),
            });
        }
    }

    fn add_function(&mut self, c: &mut Checker, function: FunctionId) {
        let name = c.ast(function).name;
        forbid_outermost_jumps(c, c.ast(function).body);
        let Some((class, method)) = split(name.key) else {
            if c.is_lent(name.span) {
                self.lent.insert(name.key.into(), function);
            }
            // A later function wins over an earlier one, but not over a native.
            let known = self.functions.entry(name.key.into()).or_insert(function);
            if !c.is_library(c.ast(*known).span) {
                *known = function;
            }
            return;
        };
        let kind = self.kinds[class];
        if let Some(earlier) = self.classes[kind].methods.insert(method.into(), self.methods.len())
            && !c.is_library_function(self.methods[earlier].1)
            && !c.is_from_earlier_input(c.ast(self.methods[earlier].1).span)
        {
            c.report_duplicate("method", name, c.ast(self.methods[earlier].1).name.span);
        }
        self.methods.push((kind, function));
        self.owners.insert(function, kind);
    }

    /// The global function that a name means where it is written.
    pub(super) fn function(&self, c: &Checker, name: Name) -> Option<FunctionId> {
        let found = *self.functions.get(name.key)?;
        let is_hidden = c.is_library_function(found) && !c.is_library(name.span);
        Some(self.lent.get(name.key).copied().filter(|_| is_hidden).unwrap_or(found))
    }

    pub(super) fn kind(&self, path: &str) -> Option<usize> {
        self.kinds.get(path).copied()
    }

    /// A class, then its bases.
    pub(super) fn lineage(&self, kind: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(kind), |&kind| self.classes[kind].base)
    }

    /// Every kind, in order, except that none comes before its base.
    pub(super) fn bases_first(&self) -> Vec<usize> {
        let (mut order, mut is_listed) = (Vec::new(), vec![false; self.classes.len()]);
        for kind in 0..self.classes.len() {
            let start = order.len();
            order.extend(
                self.lineage(kind).take_while(|&it| !std::mem::replace(&mut is_listed[it], true)),
            );
            order[start..].reverse();
        }
        order
    }

    pub(super) fn is_table(&self, kind: usize) -> bool {
        self.lineage(kind).last() == Some(0)
    }

    /// The number of the method that a class declares or inherits.
    pub(super) fn method(&self, kind: usize, name: &str) -> Option<usize> {
        self.lineage(kind).find_map(|kind| self.classes[kind].methods.get(name)).copied()
    }

    /// The class of the method being checked.
    pub(super) fn current(&self, c: &Checker) -> Option<usize> {
        self.owners.get(&c.current_function()?).copied()
    }

    /// The class whose path is that of the current one, without its last `levels` parts.
    pub(super) fn ancestor(&self, c: &Checker, levels: usize) -> Option<usize> {
        let own = self.classes[self.current(c)?].path.as_str();
        self.kind((0..levels).try_fold(own, |path, _| Some(split(path)?.0))?)
    }
}

/// Deeper in, a jump that lacks a loop is only a run-time error.
pub(super) fn forbid_outermost_jumps(c: &mut Checker, body: Body) {
    let Body::Block(statements, _) = body else { return };
    for jump in
        statements.iter().filter(|it| matches!(it.kind, StmtKind::Break(_) | StmtKind::Continue))
    {
        c.refuse_jump(jump.span);
    }
}
