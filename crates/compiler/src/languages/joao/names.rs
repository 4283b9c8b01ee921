//! Tells an editor what names stand for. Only those of locals, functions and classes are certain.

use pentad_parser::ast::{self, ExprKind, Item, Name};

use super::Joao;
use super::directory::{CONSTRUCTOR, split};
use crate::analysis::Category;
use crate::check::Checker;

impl Joao {
    /// For what is read, assigned or called.
    pub(super) fn note_name<'a>(&self, c: &mut Checker<'a>, written: &ast::Expr<'a>) {
        let directory = self.directory();
        let (name, may_be_member, may_be_global) = match written.kind {
            _ if !c.is_indexing(written.span) => return,
            ExprKind::Name(name) => (name, directory.current(c).is_some(), true),
            ExprKind::Global(name) => (name, false, true),
            ExprKind::Member(_, name) | ExprKind::Ancestor(_, name) => (name, true, false),
            _ => return,
        };
        let members = if may_be_member { self.members(c) } else { Vec::new() };
        if c.is_completing(name.span) {
            if may_be_global {
                c.offer_locals();
                let functions = directory.functions.iter().filter(|(key, _)| !key.starts_with('#'));
                functions.for_each(|(key, &function)| c.offer_function(key, function));
                self.global_names
                    .borrow()
                    .iter()
                    .for_each(|it| c.offer(it, Category::Global, None));
                directory
                    .classes
                    .iter()
                    .for_each(|it| c.offer(&it.path[1..], Category::Class, None));
            }
            members.iter().for_each(|&(key, _, category)| c.offer(key, category, None));
        }
        let member = members.iter().find(|&&(key, ..)| key == name.key);
        match (member, directory.function(c, name).filter(|_| may_be_global)) {
            (Some(&(_, declared, category)), _) => {
                c.note_likely_reference(name, declared, category)
            }
            (None, Some(function)) => c.note_function(name, function),
            _ => {}
        }
    }

    /// `name` is the path of a class.
    pub(super) fn note_path(&self, c: &mut Checker, name: Name) {
        let declared =
            |item: &&Item<'_>| matches!(item, Item::Class(class) if class.name.key == name.key);
        if c.is_indexing(name.span)
            && let Some(Item::Class(class)) = c.items().iter().copied().find(declared)
        {
            c.note_likely_reference(name, class.name, Category::Class);
        }
    }

    /// The properties and methods of all classes, the program's first: each one's key and declaration.
    fn members<'a>(&self, c: &Checker<'a>) -> Vec<(&'a str, Name<'a>, Category)> {
        let mut all = Vec::new();
        for item in c.items() {
            match item {
                Item::Class(class) => all.extend(class.members.iter().filter_map(|member| {
                    let Item::Variable(it) = member else { return None };
                    Some((it.name.key, it.name, Category::Field))
                })),
                Item::Function(function) => {
                    let key = split(function.name.key)
                        .map(|(_, key)| key)
                        .filter(|&it| it != CONSTRUCTOR);
                    all.extend(key.map(|key| (key, function.name, Category::Method)));
                }
                _ => {}
            }
        }
        all.sort_by_key(|&(_, name, _)| c.is_library(name.span));
        all
    }
}
