//! What a translation unit may declare, and what it can see of the others.

use foldhash::HashMap;
use pentad_parser::ast::{self, ClassKind, HostItem, Item, Modifier, Name, Version};
use pentad_parser::zscript::{self, LATEST};
use pentad_parser::{Code, Diagnostic, FileId, Span};

use super::{doubt, refuse, refuse_declaration};
use crate::check::{Checker, Declared, Denotation};
use crate::ir::{ClassId, Expr};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{classes, engine};
use crate::source::Provenance;

pub(super) fn check_visibility(c: &mut Checker, name: Name, declared: &Declared) {
    let (here, there) = (c.unit_of(name.span), c.unit_of(declared.name.span));
    let rule = match declared.denotation {
        _ if declared.owner.is_some() => return,
        // Without the engine, a file that two units include is loaded only once.
        Denotation::Mixin if here != there && engine::is_present(c) => "is a mixin of another unit",
        _ if there <= here => return,
        _ if there.origin == Provenance::Companion => {
            "is a class of DECORATE, which is read after all ZScript"
        }
        _ => "is declared in a later unit",
    };
    let error = Diagnostic::new(Code::UnknownName, name.span, format!("`{}` {rule}", name.text));
    refuse(c, error.here("used here").label(declared.name.span, "declared here"));
}

/// Where the engine looks a class's name up as it would a type's.
pub(crate) fn check_class_is_earlier(c: &mut Checker, value: &Expr) {
    if let Some(class) = classes::constant_class(value) {
        check_class_visibility(c, class, c.span());
    }
}

pub(crate) fn check_class_visibility(c: &mut Checker, class: ClassId, span: Span) {
    let ast = c.class_ast(class);
    let declared = Declared {
        name: ast.name,
        modifiers: ast.modifiers,
        owner: None,
        denotation: Denotation::Class(class),
    };
    check_visibility(c, Name { span, ..ast.name }, &declared);
}

pub(crate) fn check_top_level(c: &mut Checker) {
    check_versions(c);
    // Each name of each unit, and whether it is a type's.
    let mut names: HashMap<_, (Name, bool)> = HashMap::default();
    for item in c.items().to_vec() {
        let (name, is_type) = match *item {
            Item::Class(class) if class.modifiers.has(Modifier::Extension) => {
                let is_declared = names.contains_key(&(c.unit_of(class.name.span), class.name.key));
                check_extension(c, class, is_declared);
                continue;
            }
            Item::Class(class) => {
                check_class_name(c, class);
                (class.name, true)
            }
            Item::Alias(alias) => (alias.name, true),
            Item::Variable(constant) => (constant.name, false),
            Item::Host(&HostItem::Irregular(span, rule)) => {
                refuse_declaration(c, span, rule);
                continue;
            }
            _ => continue,
        };
        if c.is_program(name.span)
            && let Some((earlier, was_type)) =
                names.insert((c.unit_of(name.span), name.key), (name, is_type))
            && was_type != is_type
        {
            refuse_namesake(c, name, earlier);
        }
    }
}

pub(super) fn refuse_namesake(c: &mut Checker, name: Name, earlier: Name) {
    let error = Diagnostic::new(
        Code::Duplicate,
        name.span,
        format!("`{}` names something else already", name.text),
    );
    refuse(c, error.label(earlier.span, "first declared here").here("declared again here"));
}

/// An engine's scripts state the version that they need, which may be older than the engine's own. So
/// only the one that we know is certain to refuse a newer mod.
fn check_versions(c: &mut Checker) {
    let Some(engines) = engine::version(c) else { return };
    let sources = c.sources().clone();
    for (file, source) in
        (0..).map(FileId).zip(sources.iter()).filter(|(file, it)| it.root == *file)
    {
        let objection = |version @ Version(major, minor, _)| {
            let is_newer =
                if engines == LATEST { version } else { Version(major, minor, 0) } > engines;
            is_newer.then(|| format!("the engine's scripts are of version {engines}"))
        };
        match zscript::check_version(file, &source.text, objection) {
            Some(error) if engines == LATEST => c.report(error),
            Some(error) => doubt(
                c,
                error.span,
                format!("the engine may be too old: its scripts are of version {engines}"),
            ),
            None => {}
        }
    }
}

fn check_extension(c: &mut Checker, extension: &ast::Class, is_declared: bool) {
    let ast::Class { name, modifiers, attributes, base, heirs, .. } = *extension;
    if !is_declared && c.class_named(name.key).is_some() {
        refuse_declaration(
            c,
            name.span,
            format!("`{}` must be declared before this, and in the same unit", name.text),
        );
    } else if modifiers != Modifier::Extension.into()
        || !attributes.is_empty()
        || base.is_some()
        || heirs.is_some()
    {
        refuse_declaration(c, name.span, "an extension has no parent and no qualifiers");
    }
}

/// Unlike other names, a class's cannot be hidden by a later unit.
fn check_class_name(c: &mut Checker, class: &ast::Class) {
    let name = class.name;
    if class.kind != ClassKind::Class
        || !c.is_program(name.span)
        || c.unit_of(name.span).origin == Provenance::Typed
    {
        return;
    }
    let first = find_class(c, name.key).map(|first| c.class_ast(first).name);
    if let Some(first) = first.filter(|first| c.unit_of(first.span) != c.unit_of(name.span)) {
        c.report_duplicate("class", name, first.span);
    } else if !engine::is_present(c) && engine::is_well_known_class(name.key) {
        let error = Diagnostic::new(
            Code::Duplicate,
            name.span,
            format!("the engine has a class named `{}`", name.text),
        );
        refuse(c, error.help("give yours a prefix"));
    }
}
