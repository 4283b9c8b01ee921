//! Fits the engine's scripts to our library, and adds what only its C++ declares.

use std::fmt::Write;
use std::sync::LazyLock;

use pentad_parser::Arena;
use pentad_parser::ast::{self, Item, Modifier};

use super::tables::{self, FlagField};
use crate::source::Library;

/// The items of one of the engine's files. The fields of `struct _` are the global variables, and a
/// type that our library has already becomes an extension of that.
pub(crate) fn adapt<'a>(arena: &'a Arena, items: &'a [Item<'a>]) -> &'a [Item<'a>] {
    let adapted = items.iter().flat_map(|item| match item {
        Item::Class(class) if class.name.key == "_" => class.members,
        Item::Class(class) if matches!(class.name.key, "object" | "console") => {
            let extension = ast::Class { modifiers: Modifier::Extension.into(), ..**class };
            arena.alloc_slice_copy(&[Item::Class(arena.alloc(extension))])
        }
        _ => std::slice::from_ref(item),
    });
    arena.alloc_slice_copy(&adapted.copied().collect::<Vec<_>>())
}

pub(crate) fn library(items: &[&Item]) -> Result<Library, &'static str> {
    static TEXT: LazyLock<String> = LazyLock::new(|| {
        let mut text = include_str!("../prelude/engine.zs").to_owned() + "extend class Actor {\n";
        for flag in tables::FLAGS.values().filter(|flag| flag.field != FlagField::Absent) {
            let access = if flag.field == FlagField::ReadOnly { "readonly internal" } else { "" };
            let mark = flag.deprecated_from.map(|version| format!("deprecated(\"{version}\")"));
            _ = writeln!(
                text,
                "clearscope {access} {} bool b{};",
                mark.unwrap_or_default(),
                flag.name
            );
        }
        text + "}\n"
    });
    let declares =
        |key| items.iter().any(|item| matches!(item, Item::Class(class) if class.name.key == key));
    if items.is_empty() {
        Err("it has no `zscript.txt`; name gzdoom.pk3, which lies beside the game's program")
    } else if !["object", "actor", "state"].into_iter().all(declares) {
        Err(
            "its scripts do not declare `Object`, `Actor` and `State`; name gzdoom.pk3, and not a mod",
        )
    } else {
        Ok(Library { name: "engine.zs", text: &TEXT })
    }
}
