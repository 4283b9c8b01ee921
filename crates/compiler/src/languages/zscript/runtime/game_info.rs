//! Reads what the blank world needs of MAPINFO and KEYCONF.
//!
//! The result is a table of settings. Those of `GameInfo` have their own keys, such as `gibfactor`.
//! Those of the first map start with `map.`, and those of a type of damage with `damagetype.NAME.`.
//! The values of a list are joined by spaces.

use std::collections::BTreeMap;

use foldhash::HashSet;
use pentad_parser::zscript::{self, Lexeme};

use crate::languages::zscript::files;
use crate::languages::zscript::runtime::lumps;
use crate::source::{PackagedFile, Sources};

/// `doom`, `heretic`, `hexen`, `strife` or `chex`.
pub(super) fn family(sources: &Sources) -> &'static str {
    match game(sources).split('.').next() {
        Some("heretic" | "blasphemer") => "heretic",
        Some("hexen") => "hexen",
        Some("strife") => "strife",
        Some("chex") => "chex",
        _ => "doom",
    }
}

fn game(sources: &Sources) -> String {
    sources.variant.as_deref().unwrap_or(files::USUAL_GAME).to_ascii_lowercase()
}

struct Reader<'s> {
    sources: &'s Sources,
    first_map: &'static str,
    settings: BTreeMap<String, String>,
    /// The files that have been included. None is read twice, so a cycle ends.
    included: HashSet<(usize, &'s str)>,
}

pub(super) fn settings(sources: &Sources) -> BTreeMap<String, Vec<u8>> {
    let (base, first_map) = match family(sources) {
        "doom" if game(sources).contains("doom1") => ("doom1", "E1M1"),
        "doom" => ("doom2", "MAP01"),
        family @ ("heretic" | "chex") => (family, "E1M1"),
        family => (family, "MAP01"),
    };
    let own = [("game", family(sources)), ("map.name", first_map)]
        .map(|(key, value)| (key.into(), value.into()));
    let mut reader =
        Reader { sources, first_map, settings: own.into(), included: HashSet::default() };
    let mut pending: Vec<&PackagedFile> =
        reader.find(0, &format!("mapinfo/{base}.txt")).into_iter().collect();
    let newer: Vec<_> = lumps::named(sources, "zmapinfo").collect();
    let older = lumps::named(sources, "mapinfo")
        .filter(|it| newer.iter().all(|other| other.package != it.package));
    pending.extend(older.chain(newer.iter().copied()));
    pending.sort_by_key(|it| it.package);
    pending.into_iter().for_each(|file| reader.read(file));
    lumps::named(sources, "keyconf").for_each(|file| reader.read_commands(&lumps::text_of(file)));
    reader.settings.into_iter().map(|(key, value)| (key, value.into_bytes())).collect()
}

impl<'s> Reader<'s> {
    /// The file at this path in the package, or else in the last that has one.
    fn find(&mut self, package: usize, path: &str) -> Option<&'s PackagedFile> {
        let path = path.replace('\\', "/");
        let found = self.sources.inventory.iter().filter(|it| it.name.eq_ignore_ascii_case(&path));
        let found = found
            .max_by_key(|it| it.package == package)
            .or_else(|| lumps::named(self.sources, &path).next_back());
        found.filter(|it| self.included.insert((it.package, &it.name)))
    }

    fn read(&mut self, file: &PackagedFile) {
        let text = lumps::text_of(file);
        let mut words = zscript::lexemes(&text);
        let mut heading = Vec::new();
        while let Some(word) = words.next() {
            if word.is("include") {
                let included = words.next().and_then(|path| self.find(file.package, path.text));
                stacker::maybe_grow(1 << 16, 1 << 20, || included.inspect(|it| self.read(it)));
            } else if word.is("{") {
                let mut depth = 1;
                let inside = |it: &Lexeme| {
                    depth += i32::from(it.is("{")) - i32::from(it.is("}"));
                    depth > 0
                };
                let block: Vec<_> = words.by_ref().take_while(inside).collect();
                self.prefix(&std::mem::take(&mut heading))
                    .inspect(|prefix| self.read_block(prefix, &block));
            } else {
                heading.push(word);
            }
        }
    }

    /// `None` for a block that is of no interest.
    fn prefix(&self, heading: &[Lexeme]) -> Option<String> {
        match heading {
            [.., last] if last.is("gameinfo") => Some(String::new()),
            [.., last]
                if last.is("defaultmap") || last.is("adddefaultmap") || last.is("gamedefaults") =>
            {
                Some("map.".into())
            }
            [.., kind, name] if kind.is("damagetype") => {
                Some(format!("damagetype.{}.", name.text.to_ascii_lowercase()))
            }
            _ => heading
                .windows(2)
                .any(|it| it[0].is("map") && it[1].text.eq_ignore_ascii_case(self.first_map))
                .then(|| "map.".into()),
        }
    }

    fn read_block(&mut self, prefix: &str, mut words: &[Lexeme]) {
        while let Some(key) = words.split_off_first() {
            let mut values = Vec::new();
            while let [mark, value, rest @ ..] = words
                && (mark.is("=") || mark.is(","))
            {
                values.push(value.text);
                words = rest;
            }
            let key = format!("{prefix}{}", key.text.to_ascii_lowercase());
            match &*key {
                "addeventhandlers" | "eventhandlers" => self.append("eventhandlers", &values),
                "map.eventhandlers" => self.append(&key, &values),
                "addplayerclasses" => self.append("playerclasses", &values),
                _ => _ = self.settings.insert(key, values.join(" ")),
            }
        }
    }

    fn read_commands(&mut self, text: &str) {
        for line in text.lines() {
            match zscript::lexemes(line).collect::<Vec<_>>()[..] {
                [command, ..] if command.is("clearplayerclasses") => {
                    _ = self.settings.remove("playerclasses")
                }
                [command, class, ..] if command.is("addplayerclass") => {
                    self.append("playerclasses", &[class.text])
                }
                _ => {}
            }
        }
    }

    fn append(&mut self, key: &str, values: &[&str]) {
        let list = self.settings.entry(key.into()).or_default();
        values.iter().for_each(|value| list.extend([" ", value]));
    }
}
