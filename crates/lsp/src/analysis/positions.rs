//! Places as an editor counts them.
//!
//! The compiler reads a file without its byte-order mark and with plain line ends. Neither moves a
//! character to another line, and only the mark moves any within one.

use std::collections::HashMap;
use std::path::PathBuf;

use line_index::{LineIndex, WideEncoding, WideLineCol};
use pentad_compiler::{FileId, Span};
use serde::{Deserialize, Serialize};

use super::View;

/// Both count from 0, and characters count in UTF-16 units.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub path: PathBuf,
    pub range: Range,
}

pub(super) struct Lines {
    pub(super) path: PathBuf,
    index: LineIndex,
    /// How many units the editor's text has before the compiler's.
    mark: u32,
}

impl Lines {
    pub(super) fn position(&self, offset: u32) -> Position {
        let place = self.index.try_line_col(offset.into());
        let wide = place.and_then(|place| self.index.to_wide(WideEncoding::Utf16, place));
        wide.map_or_else(Position::default, |WideLineCol { line, col }| Position {
            line,
            character: col + if line == 0 { self.mark } else { 0 },
        })
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }
}

/// Converts places in any number of files, and indexes each file once.
#[derive(Default)]
pub(super) struct Locator(HashMap<FileId, Lines>);

impl Locator {
    pub(super) fn locate(&mut self, view: &mut View, span: Span) -> Location {
        let lines = self.0.entry(span.file).or_insert_with(|| view.lines_of(span.file));
        Location { path: lines.path.clone(), range: lines.range(span) }
    }
}

impl View<'_> {
    pub(super) fn text(&self) -> &str {
        &self.program.project.sources()[self.file].text
    }

    fn mark_of(&self, file: FileId) -> u32 {
        let open = self.files.open.get(&self.files.key(&self.program.project.sources()[file].path));
        open.is_some_and(|it| it.text.starts_with('\u{feff}')).into()
    }

    pub(super) fn lines_of(&mut self, file: FileId) -> Lines {
        let index = LineIndex::new(&self.program.project.sources()[file].text);
        Lines {
            path: self.program.path(file, self.files, self.copies),
            index,
            mark: self.mark_of(file),
        }
    }

    pub(super) fn lines(&mut self) -> Lines {
        self.lines_of(self.file)
    }

    /// A position past the end of its line means that end, and one inside a character means its start.
    pub(super) fn offset(&self, Position { line, character }: Position) -> u32 {
        let mut units =
            character.saturating_sub(if line == 0 { self.mark_of(self.file) } else { 0 });
        let start: usize =
            self.text().split_inclusive('\n').take(line as usize).map(str::len).sum();
        let fits = |it: &char| {
            *it != '\n'
                && units.checked_sub(it.len_utf16() as u32).map(|left| units = left).is_some()
        };
        (start + self.text()[start..].chars().take_while(fits).map(char::len_utf8).sum::<usize>())
            as u32
    }
}
