//! How JFlat's files are read and found.

use crate::source::HostSyntax;
use std::path::Path;

use pentad_parser::{Input, Parsed, jflat};

use super::dialect;
use crate::source::{Frontend, Included, Library, Sources};

pub(crate) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        jflat::parse(input, dialect(sources[input.file].language))
    }

    fn prelude(&self) -> Library {
        Library { name: "prelude.jf", text: include_str!("prelude.jf") }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        match path {
            "stdlib" => {
                Included::Library(Library { name: "stdlib.jf", text: include_str!("stdlib.jf") })
            }
            _ => Included::FirstOf(vec![from.with_file_name(path), path.into()]),
        }
    }

    fn comment_marks(&self) -> &'static [&'static str] {
        &["(*", "*)", "*"]
    }

    fn host_syntax(&self) -> &dyn HostSyntax {
        self
    }
}
