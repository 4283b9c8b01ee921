//! How Monkey2's files are read and found.

use crate::source::HostSyntax;
use std::path::Path;

use pentad_parser::monkey2::Symbols;
use pentad_parser::{Input, Parsed, monkey2};

use super::modules;
use crate::Goal;
use crate::source::{Frontend, Included, Library, Sources};

const PRELUDE: Library = Library {
    name: "monkey.monkey2",
    text: concat!(
        include_str!("library/core.monkey2"),
        include_str!("library/pointers.monkey2"),
        include_str!("library/monkey.monkey2"),
        include_str!("library/math.monkey2")
    ),
};

/// What would be compiled or linked with the program, rather than read by it.
#[rustfmt::skip]
const NATIVE_EXTENSIONS: &[&str] = &[
    "a", "asm", "c", "cc", "cpp", "cxx", "dll", "dylib", "exe", "framework", "h", "hh", "hpp", "hxx",
    "java", "lib", "m", "mm", "o", "s", "so",
];

pub(crate) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        monkey2::parse_with(input, Symbols(&sources.symbols))
    }

    fn prelude(&self) -> Library {
        PRELUDE
    }

    fn optional_libraries(&self, sources: &Sources, _: &Goal) -> Vec<Library> {
        modules::needed_parts(sources)
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        if let Some(module) = path.strip_prefix('<').and_then(|it| it.strip_suffix('>')) {
            return match module.trim_end_matches(".monkey2").trim_end_matches(".wx") {
                "monkey" | "wonkey" => Included::Library(PRELUDE),
                "std" => Included::Library(modules::STD),
                "libc" => Included::Library(modules::LIBC),
                _ => Included::Unsupported("the only modules are `<monkey>`, `<std>` and `<libc>`"),
            };
        }
        let beside = |path: &str| from.with_file_name(path.replace('\\', "/"));
        if let Some((data, folder)) = path.split_once("@/") {
            return Included::Data(beside(data), folder.trim_end_matches('/').into());
        }
        let file = beside(path);
        let extension = file.extension().map(|it| it.to_string_lossy().to_ascii_lowercase());
        match extension.as_deref() {
            None if !path.ends_with('/') => {
                let own = from.extension().filter(|&it| it == "wx").unwrap_or("monkey2".as_ref());
                Included::FirstOf(vec![file.with_extension(own), file.with_extension("monkey2")])
            }
            Some("monkey2" | "mx2" | "wx") => Included::FirstOf(vec![file]),
            Some(native) if NATIVE_EXTENSIONS.contains(&native) => {
                Included::Unsupported("only Monkey2 source and files of data can be imported")
            }
            _ => Included::Data(file, String::new()),
        }
    }

    fn comment_marks(&self) -> &'static [&'static str] {
        &["'", "#rem monkeydoc", "#Rem monkeydoc", "#rem", "#Rem", "#end", "#End"]
    }

    fn line_endings(&self) -> &'static [&'static str] {
        &["", "\nEnd", "\nEnd\nEnd"]
    }

    fn spell_keyword(&self, word: &str) -> String {
        word[..1].to_ascii_uppercase() + &word[1..]
    }

    fn host_syntax(&self) -> &dyn HostSyntax {
        self
    }
}
