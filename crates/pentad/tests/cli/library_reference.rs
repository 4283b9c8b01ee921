//! Writes docs/library from what hover shows: each declaration's heading, and the comment above it.

use std::fmt::Write;
use std::fs;

use pentad::{Language, NoFiles, Root};
use pentad_compiler::Environment;
use pentad_compiler::analysis::{Category, Declaration, Project};

use crate::documentation::check_generated;
use crate::sandbox::repository;

/// Programs cannot name these, but they use them or their members.
const IN_DISGUISE: &str = "_AnyVector _Array _ClassValue _Color _Dictionary _DictionaryIterator _Double \
    _FixedArray _Quat _String _Vector2 _Vector3 _Vector4 _nl";

fn is_public(declaration: &Declaration) -> bool {
    let is_hidden = declaration.label.trim_start_matches('/').starts_with('_');
    let is_disguised = IN_DISGUISE.split(' ').any(|it| it == declaration.label);
    let is_repeated =
        declaration.heading.ends_with(" Override") || declaration.heading.starts_with("Setter");
    !is_repeated && (!is_hidden || is_disguised)
}

fn is_type(declaration: &Declaration) -> bool {
    use Category::*;
    matches!(declaration.category, Class | Struct | Interface | Enum)
}

fn comment(project: &Project, declaration: &Declaration) -> String {
    project.documentation(declaration.name).replace('\n', " ")
}

fn heading(declaration: &Declaration, siblings: &[Declaration]) -> String {
    let is_setter =
        |it: &Declaration| it.label == declaration.label && it.heading.starts_with("Setter");
    let setter = if siblings.iter().any(is_setter) { " Setter" } else { "" };
    format!("{}{setter}", declaration.heading.split(" Where ").next().unwrap())
}

/// A table of those that have a comment, a list of the others, and then a section for each type.
fn describe(page: &mut String, project: &Project, all: &[Declaration], level: usize) {
    let (types, mut others): (Vec<_>, Vec<_>) =
        all.iter().filter(|it| is_public(it)).partition(|it| is_type(it));
    let heading = |it| heading(it, all);
    others.dedup_by_key(|it| heading(*it));
    let (explained, plain): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|it| !comment(project, it).is_empty());
    if !explained.is_empty() {
        *page += "\n| Declaration | Meaning |\n|---|---|\n";
    }
    for it in &explained {
        writeln!(page, "| `{}` | {} |", heading(it).replace('|', "\\|"), comment(project, it))
            .unwrap();
    }
    if !plain.is_empty() {
        let headings: Vec<_> = plain.iter().map(|it| format!("`{}`", heading(it))).collect();
        let lead = if explained.is_empty() { "" } else { "Also: " };
        writeln!(page, "\n{lead}{}.", headings.join(",\n")).unwrap();
    }
    for it in types {
        writeln!(page, "\n{} `{}`", "#".repeat(level), it.heading).unwrap();
        if !comment(project, it).is_empty() {
            writeln!(page, "\n{}", comment(project, it)).unwrap();
        }
        describe(page, project, &it.children, level + 1);
    }
}

/// `source` must make the whole library load.
fn check(language: Language, source: &str) {
    let root = Root::file("a", source.as_bytes(), language);
    let project = Project::load(&Environment::default(), root, &NoFiles);
    let mut namespaces: std::collections::BTreeMap<&str, Vec<Declaration>> = Default::default();
    let mut files: Vec<_> = project.file_ids().filter(|&it| project.is_library(it)).collect();
    files.sort_by_key(|&it| &project.sources()[it].path);
    for declaration in files.into_iter().flat_map(|it| project.outline(it)) {
        let before =
            &project.sources()[declaration.name.file].text[..declaration.name.start as usize];
        let namespace = before.lines().rev().find_map(|line| line.strip_prefix("Namespace "));
        namespaces.entry(namespace.unwrap_or_default()).or_default().push(declaration);
    }
    let mut page = String::new();
    for (namespace, all) in namespaces {
        if !namespace.is_empty() {
            writeln!(page, "\n## {namespace}").unwrap();
        }
        describe(&mut page, &project, &all, if namespace.is_empty() { 2 } else { 3 });
    }
    check_generated(&format!("docs/library/{language}.md"), "library", &(page + "\n"));
}

#[test]
fn the_documentation_of_each_library_is_what_hover_shows() {
    check(Language::Butter, "");
    check(Language::Joao, "");
    check(Language::JFlat, "include(\"stdlib\");");
    check(Language::ZScript, "// Quat, Dictionary");

    // A part of `std` is loaded if the program has a word that it declares.
    let parts = repository().join("crates/compiler/src/languages/monkey2/library/std");
    let texts = parts.read_dir().unwrap().map(|it| fs::read_to_string(it.unwrap().path()).unwrap());
    let words = texts.collect::<String>().replace(|it: char| !it.is_ascii_alphanumeric(), " ");
    check(Language::Monkey2, &format!("#Import \"<std>\"\n'{words}"));
}
