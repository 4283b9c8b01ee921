//! Reads the LANGUAGE lumps, in text and in CSV, for an American English player.

use std::collections::BTreeMap;

use foldhash::HashMap;
use pentad_parser::zscript;

use super::game_info;
use crate::languages::zscript::runtime::lumps;
use crate::source::Sources;

/// The tables that are searched, in order.
const TABLES: [&str; 4] = ["*", "enu", "en", "default"];

/// A label's text in each of the [`TABLES`], with the package that it comes from.
type Entry = [Option<(usize, Vec<u8>)>; TABLES.len()];

struct Reader<'s> {
    sources: &'s Sources,
    /// By key.
    entries: BTreeMap<String, Entry>,
    macros: HashMap<String, String>,
}

/// Each label's text, by its key.
pub(super) fn english(sources: &Sources) -> BTreeMap<String, Vec<u8>> {
    let rows = lumps::named(sources, "lmacros")
        .next_back()
        .map(|it| rows(&lumps::text_of(it)))
        .unwrap_or_default();
    let macros = rows
        .into_iter()
        .skip(1)
        .filter_map(|row| Some((row[0].to_lowercase(), row.get(2)?.clone())))
        .collect();
    let mut reader = Reader { sources, entries: BTreeMap::new(), macros };
    for lump in lumps::named(sources, "language") {
        let text = lumps::text_of(lump);
        match text.split_once(',').map(|(first, _)| first.to_ascii_lowercase()).as_deref() {
            Some("default" | "identifier") => reader.read_table(lump.package, &text),
            _ => reader.read_text(lump.package, &text),
        }
    }
    let first = |(key, entry): (String, Entry)| Some((key, entry.into_iter().flatten().next()?.1));
    reader.entries.into_iter().filter_map(first).collect()
}

impl Reader<'_> {
    fn read_text(&mut self, package: usize, text: &str) {
        let (mut words, mut languages) = (zscript::lexemes_with(text, b"[]()=;$"), Vec::new());
        let mut is_for_game = true;
        while let Some(word) = words.next() {
            let mut until = |end: &'static str| {
                words.by_ref().take_while(move |it| !it.is(end)).collect::<Vec<_>>()
            };
            if word.is("[") {
                languages = until("]").iter().map(|it| it.text.to_ascii_lowercase()).collect();
                // These two stand for every language, so they take the place of the others.
                if let Some(general) =
                    languages.iter().rposition(|it| matches!(&**it, "*" | "default"))
                {
                    languages = vec![languages.swap_remove(general)];
                }
            } else if word.is("$") {
                is_for_game = until(")").last().is_some_and(|game| self.is_game(game.text));
            } else {
                let value: String = until(";").iter().skip(1).map(|it| it.text).collect();
                if std::mem::replace(&mut is_for_game, true) {
                    languages
                        .iter()
                        .for_each(|language| self.set(package, language, word.text, Some(&value)));
                }
            }
        }
    }

    fn read_table(&mut self, package: usize, text: &str) {
        let rows = rows(text);
        let Some((headings, rows)) = rows.split_first() else { return };
        let headings: Vec<String> = headings.iter().map(|it| it.to_ascii_lowercase()).collect();
        for row in rows {
            let cells = || headings.iter().zip(row);
            let cell = |wanted| {
                cells().find(|(heading, _)| *heading == wanted).map_or("", |(_, cell)| cell.trim())
            };
            if cell("filter").is_empty() || cell("filter").split(' ').any(|game| self.is_game(game))
            {
                for (language, value) in cells()
                    .flat_map(|(heading, value)| heading.split(' ').map(move |it| (it, value)))
                {
                    self.set(
                        package,
                        language,
                        cell("identifier"),
                        Some(&**value).filter(|it| !it.is_empty()),
                    );
                }
            }
        }
    }

    fn is_game(&self, name: &str) -> bool {
        game_info::family(self.sources).eq_ignore_ascii_case(name)
    }

    fn set(&mut self, package: usize, language: &str, label: &str, value: Option<&str>) {
        let Some(table) = TABLES.iter().position(|&it| it == language) else { return };
        let value = value.map(|it| (package, unescaped(&self.expanded(it))));
        let entry = self.entries.entry(label.to_ascii_lowercase()).or_default();
        // A new default outdates the translations of earlier packages.
        if language == "default" {
            entry.iter_mut().for_each(|it| _ = it.take_if(|(from, _)| *from < package));
        }
        entry[table] = value;
    }

    /// With each `@[name]` replaced by its form for a male player.
    fn expanded(&self, text: &str) -> String {
        let mut parts = text.split("@[");
        let start = parts.next().unwrap_or_default().to_owned();
        parts.fold(start, |done, part| match part.split_once(']') {
            Some((name, rest)) => {
                done + self.macros.get(&name.to_lowercase()).map_or("", |it| it) + rest
            }
            None => done + "@[" + part,
        })
    }
}

fn unescaped(text: &str) -> Vec<u8> {
    let (mut bytes, mut done) = (text.bytes().peekable(), Vec::new());
    while let Some(byte) = bytes.next() {
        done.extend(match (byte, bytes.next_if(|_| byte == b'\\')) {
            (_, None) => Some(byte),
            (_, Some(b'n')) => Some(b'\n'),
            (_, Some(b'r')) => Some(b'\r'),
            (_, Some(b't')) => Some(b'\t'),
            (_, Some(b'c')) => Some(0x1c),
            (_, Some(b'\n')) => None,
            (_, Some(b'x')) => {
                let digits = (0..2)
                    .map_while(|_| char::from(bytes.next_if(u8::is_ascii_hexdigit)?).to_digit(16));
                Some(digits.fold(0, |code, digit| code << 4 | digit as u8))
                    .filter(|&code| code != 0)
            }
            (_, other) => other,
        });
    }
    done
}

/// The cells of each row. Unlike in standard CSV, a quote inside a plain cell is dropped.
fn rows(text: &str) -> Vec<Vec<String>> {
    let (mut rows, mut row, mut cell, mut is_quoted) =
        (Vec::new(), Vec::new(), String::new(), false);
    let mut chars = text.chars().chain((!text.ends_with('\n')).then_some('\n')).peekable();
    while let Some(next) = chars.next() {
        match next {
            '"' if is_quoted && chars.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' => is_quoted = !is_quoted && cell.is_empty(),
            '\r' => {}
            ',' | '\n' if !is_quoted => {
                row.push(std::mem::take(&mut cell));
                rows.extend((next == '\n').then(|| std::mem::take(&mut row)));
            }
            _ => cell.push(next),
        }
    }
    rows
}
