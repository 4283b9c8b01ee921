//! How João's files are read and found.

use crate::source::HostSyntax;
use std::path::Path;

use pentad_parser::{Fetch, Input, Parsed, joao};

use crate::source::{Frontend, Included, Inclusion, Library, Sources};

pub(crate) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, _: &Sources) -> Parsed<'a> {
        joao::parse(input)
    }

    fn parse_splicing<'a>(&self, input: Input<'a>, fetch: Fetch<'_, 'a>) -> Option<Parsed<'a>> {
        input.text.contains("\ninclude").then(|| joao::parse_splicing(input, fetch))
    }

    fn prelude(&self) -> Library {
        let text = concat!(
            include_str!("prelude/values.jao"),
            include_str!("prelude/objects.jao"),
            include_str!("prelude/natives.jao"),
            include_str!("prelude/contents.jao")
        );
        Library { name: "prelude.jao", text }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        Included::FirstOf(vec![path.into(), from.with_file_name(path)])
    }

    fn inclusion(&self) -> Inclusion {
        Inclusion::InPlace
    }

    fn respell_library(&self, heading: &str) -> String {
        let mut text =
            heading.replace(" Nothing", "").replace("Bytes", "String").replace("Flag", "Boolean");
        for (marker, suffix) in [("Rest ", "..."), ("Optional ", "?")] {
            if let Some((before, after)) = text.split_once(marker) {
                let (name, after) = after.split_at(after.find(')').unwrap_or(after.len()));
                text = [before, name, suffix, after].concat();
            }
        }
        text
    }

    fn comment_marks(&self) -> &'static [&'static str] {
        &["#"]
    }

    fn line_endings(&self) -> &'static [&'static str] {
        &[";", "", "();", " { return; }"]
    }

    fn host_syntax(&self) -> &dyn HostSyntax {
        self
    }
}
