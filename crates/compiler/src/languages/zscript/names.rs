//! `Name` values. A name is a number: those in the source get theirs here, and the prelude goes on
//! from there for strings that are converted at run time.

use foldhash::HashMap;
use pentad_parser::{Arena, FileId, zscript};

use super::types::*;
use super::{ZScript, engine, files};
use crate::check::Checker;
use crate::ir::{Build, Expr, Interner, ids};
use crate::languages::zscript::runtime::tables;
use crate::source::{Provenance, Sources};

ids!(NameId);

#[derive(Clone)]
pub(super) struct Names {
    /// In lower case.
    keys: Interner<NameId, Vec<u8>>,
    /// How each was first met, which counts only if the source does not spell it.
    met_as: Vec<Vec<u8>>,
    in_source: Spellings,
}

/// The first spelling of every identifier and name literal.
#[derive(Clone, Default)]
struct Spellings {
    /// How many files have been read for them. None is until something needs a spelling.
    files: usize,
    in_order: Vec<Vec<u8>>,
    by_key: HashMap<Vec<u8>, usize>,
}

/// The engine has these before any script is read. The first is a name's zero value.
const PREDEFINED: [&str; 2] = ["None", "Object"];

impl Default for Names {
    fn default() -> Self {
        let mut names =
            Self { keys: Interner::default(), met_as: Vec::new(), in_source: Spellings::default() };
        PREDEFINED.into_iter().for_each(|word| names.in_source.add(word.as_bytes()));
        names.intern(PREDEFINED[0].as_bytes());
        names
    }
}

impl Spellings {
    fn of(&mut self, sources: &Sources) -> &Self {
        if self.files == 0 && sources.has_host {
            engine::tables::names().for_each(|word| self.add(word.as_bytes()));
        }
        let mut unread: Vec<_> = (0..).map(FileId).zip(sources.iter()).skip(self.files).collect();
        self.files += unread.len();
        unread.retain(|(_, source)| {
            !matches!(source.unit.origin, Provenance::Library | Provenance::Companion)
        });
        unread.sort_by_key(|(_, source)| source.unit);
        for (file, source) in unread {
            let arena = Arena::new();
            zscript::spellings(source.input(&arena, file), files::version(sources, file))
                .for_each(|word| self.add(word.as_bytes()));
        }
        self
    }

    fn add(&mut self, word: &[u8]) {
        self.by_key.entry(word.to_ascii_lowercase()).or_insert_with(|| {
            self.in_order.push(word.into());
            self.in_order.len() - 1
        });
    }
}

impl Names {
    pub(super) fn intern(&mut self, text: &[u8]) -> i32 {
        let name = self.keys.intern(text.to_ascii_lowercase());
        if name == self.met_as.len() {
            self.met_as.push(text.into());
        }
        name.raw() as i32
    }

    /// Gives the names that a run has made the numbers that it gave them. Each is a line of its
    /// bytes, in decimal.
    pub(super) fn adopt(&mut self, listed: &str) {
        for line in listed.lines() {
            let text: Vec<u8> = line.split(' ').filter_map(|byte| byte.parse().ok()).collect();
            self.in_source.add(&text);
            self.intern(&text);
        }
    }

    fn spelling(&mut self, name: usize, sources: &Sources) -> &[u8] {
        let in_source = self.in_source.of(sources);
        let found = in_source.by_key.get(&self.keys[NameId::new(name)]);
        found.map_or(&self.met_as[name], |&position| &in_source.in_order[position])
    }
}

impl ZScript {
    pub(super) fn name_constant(&self, c: &Checker, text: &[u8]) -> Expr {
        c.constant(self.names.borrow_mut().intern(text)).retyped(NAME)
    }

    pub(super) fn name_from_string(&self, c: &mut Checker, string: Expr) -> Expr {
        match c.string_constant(&string) {
            Some([]) => c.constant(0).retyped(NAME),
            Some(text) => self.name_constant(c, text),
            None => c.call_helper("#nameof", [string]).retyped(NAME),
        }
    }

    pub(super) fn string_from_name(&self, c: &mut Checker, name: Expr) -> Expr {
        match name.constant() {
            Some(name) => c.string(
                STRING,
                self.names.borrow_mut().spelling(name.get::<u32>() as usize, c.sources()),
            ),
            None => c.call_helper("#nametext", [name.retyped(INT)]),
        }
    }

    pub(super) fn define_name_table(&self, c: &mut Checker) {
        let looks_up = c.is_needed(c.helper("#sourcenamed"));
        if !looks_up && !c.is_needed(c.helper("#sourcenamecount")) {
            return;
        }
        let mut names = self.names.borrow_mut();
        if looks_up {
            // A string may turn out to be any identifier, and must then take its spelling.
            let all = names.in_source.of(c.sources()).in_order.clone();
            all.iter().for_each(|word| _ = names.intern(word));
        }
        let count = names.met_as.len();
        self.define_once(c, "#sourcenamecount", count, |c, _| c.constant(count as i32));
        self.define_once(c, "#sourcename", count, |c, name| {
            let spellings: Vec<Vec<u8>> =
                (0..count).map(|name| names.spelling(name, c.sources()).into()).collect();
            tables::row(c, &spellings, name)
        });
        self.define_once(c, "#sourcenamed", count, |c, key| {
            tables::look_up(
                c,
                (0..count).map(|name| (&*names.keys[NameId::new(name)], name as i32)),
                key,
            )
        });
    }
}
