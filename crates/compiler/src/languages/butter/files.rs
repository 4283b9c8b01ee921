//! How butter's files are read and found.

use crate::source::HostSyntax;
use std::path::Path;

use pentad_parser::{Input, Parsed, butter};

use crate::source::{Frontend, Included, Inclusion, Library, Sources};

pub(crate) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, _: &Sources) -> Parsed<'a> {
        butter::parse(input)
    }

    fn prelude(&self) -> Library {
        Library { name: "prelude.butter", text: include_str!("prelude.butter") }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        Included::FirstOf(vec![from.with_file_name(path)])
    }

    fn inclusion(&self) -> Inclusion {
        Inclusion::InPlace
    }

    fn host_syntax(&self) -> &dyn HostSyntax {
        self
    }
}
