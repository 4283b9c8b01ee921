//! How Monkey2's files are read and found.

use std::path::Path;

use pentad_parser::{Input, Parsed, monkey2};

use crate::source::{Frontend, Included, Library, Sources};

const PRELUDE: Library = Library {
    name: "monkey.monkey2",
    text: concat!(include_str!("library/core.monkey2"), include_str!("library/math.monkey2")),
};

const STD: Library = Library {
    name: "std.monkey2",
    text: concat!(
        include_str!("library/stack.monkey2"),
        include_str!("library/list.monkey2"),
        include_str!("library/deque.monkey2"),
        include_str!("library/map.monkey2"),
        include_str!("library/geom.monkey2"),
        include_str!("library/stringio.monkey2"),
    ),
};

pub(crate) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, _: &Sources) -> Parsed<'a> {
        monkey2::parse(input)
    }

    fn prelude(&self) -> Library {
        PRELUDE
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        let file = from.with_file_name(path);
        match (path, file.extension()) {
            ("<monkey>" | "<monkey.monkey2>", _) => Included::Library(PRELUDE),
            ("<std>" | "<std.monkey2>", _) => Included::Library(STD),
            _ if path.starts_with('<') => {
                Included::Unsupported("the only modules are `<monkey>` and `<std>`")
            }
            (_, None) if !path.ends_with('/') => {
                Included::FirstOf(vec![file.with_extension("monkey2")])
            }
            (_, Some(extension)) if extension == "monkey2" => Included::FirstOf(vec![file]),
            _ => Included::Unsupported("only Monkey2 source files can be imported"),
        }
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["Void", "Bool", "Int", "Double", "String"]
    }

    fn declaration(
        &self,
        name: &str,
        params: &[(&str, char)],
        result: &str,
        native: &str,
    ) -> String {
        let params: Vec<_> = params.iter().map(|(ty, name)| format!("{name}:{ty}")).collect();
        format!("Function {name}:{result}( {} )={native:?}", params.join(","))
    }
}
