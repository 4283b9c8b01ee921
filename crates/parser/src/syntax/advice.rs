//! What a syntax error can teach: this language's spelling of another language's habit.

/// Spellings from other languages, separated by spaces, and what this language has instead.
type Table = &'static [(&'static str, &'static str)];

/// What programmers bring from other languages, and one language's hint for each.
pub struct Habits {
    /// Names and keywords, in any letter case.
    pub(crate) words: Table,
    /// Names that follow a dot.
    pub(crate) members: Table,
    pub(crate) symbols: Table,
    pub(crate) constructs: &'static [(Construct, &'static str)],
}

/// A form that is recognised by its shape.
#[derive(Clone, Copy)]
pub(crate) enum Construct {
    /// That of any other language.
    Comment,
    /// `(int) x`
    Cast,
    /// `c ? a : b`
    Conditional,
    /// `for x in xs` or `for (x : xs)`
    ForEach,
    /// `[1, 2]` or `{1, 2}`
    List,
    /// `if x`
    BareCondition,
}

fn look_up(table: Table, is_match: impl Fn(&str) -> bool) -> Option<&'static str> {
    table.iter().find(|(spellings, _)| spellings.split(' ').any(&is_match)).map(|row| row.1)
}

impl Habits {
    pub fn instead_of_word(&self, word: &str) -> Option<&'static str> {
        // The word may be this language's own, which differs from a listed one only in case.
        let is_news = |hint: &&str| *hint != format!("write `{word}`");
        look_up(self.words, |it| it.eq_ignore_ascii_case(word)).filter(is_news)
    }

    pub fn instead_of_member(&self, name: &str) -> Option<&'static str> {
        look_up(self.members, |it| it.eq_ignore_ascii_case(name))
    }

    /// For a mistake that is part of a foreign construct or symbol.
    pub(super) fn advise(&self, mistake: Mistake) -> Option<&'static str> {
        let construct = self.constructs.iter().find(|(construct, _)| mistake.is_in(*construct));
        construct.map(|row| row.1).or_else(|| look_up(self.symbols, |it| mistake.is_within(it)))
    }
}

/// The text on both sides of an unexpected token or character.
#[derive(Clone, Copy)]
pub(crate) struct Mistake<'a> {
    pub(crate) before: &'a str,
    pub(crate) found: &'a str,
    /// The construct that should have come, such as "an expression".
    pub(crate) wanted: Option<&'static str>,
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl<'a> Mistake<'a> {
    pub(crate) fn is_at(self, text: &str) -> bool {
        self.found.starts_with(text)
    }

    /// Whether it is at any character of this symbol.
    fn is_within(self, symbol: &str) -> bool {
        let mut halves = (0..symbol.len()).map(|at| symbol.split_at(at));
        halves.any(|(start, end)| self.before.ends_with(start) && self.is_at(end))
    }

    fn is_in(self, construct: Construct) -> bool {
        const NUMBER_TYPES: [&str; 5] = ["int", "float", "double", "char", "long"];
        match construct {
            Construct::Comment => {
                // A marker that passes for an operator is noticed only on the next line.
                let last_line = self.before.trim_end().rsplit('\n').next().unwrap_or_default();
                ["//", "/*", "# "].iter().any(|marker| self.is_within(marker))
                    || (self.line().is_empty() && self.is_at("-- "))
                    || last_line.trim_start().starts_with("-- ")
            }
            Construct::Cast => NUMBER_TYPES.iter().any(|name| {
                let starts_cast =
                    self.line().strip_suffix('(').is_some_and(|it| !it.ends_with(is_in_word));
                (starts_cast && self.is_at(&format!("{name})")))
                    || self.follows(&format!(" ({name})"))
            }),
            Construct::Conditional => {
                self.is_at("?")
                    || (self.line().contains('?') && (self.is_at(":") || self.follows(":")))
            }
            Construct::ForEach => {
                self.first_word().eq_ignore_ascii_case("for")
                    && (["in", "of"].iter().any(|it| it.eq_ignore_ascii_case(self.word()))
                        || self.is_at(": "))
            }
            Construct::List => {
                self.wanted == Some("an expression") && (self.is_at("[") || self.is_at("{"))
            }
            Construct::BareCondition => {
                ["if", "while", "for"].contains(&self.previous_word()) && !self.is_at("(")
            }
        }
    }

    pub(crate) fn follows(self, text: &str) -> bool {
        self.before.trim_end().ends_with(text)
    }

    /// The unexpected word; empty if it is a symbol.
    pub(crate) fn word(self) -> &'a str {
        self.found.split(|it| !is_in_word(it)).next().unwrap_or_default()
    }

    pub(crate) fn previous_word(self) -> &'a str {
        self.line().trim_end().rsplit(|it| !is_in_word(it)).next().unwrap_or_default()
    }

    /// The line up to the mistake, without its indentation.
    pub(crate) fn line(self) -> &'a str {
        self.before.rsplit('\n').next().unwrap_or_default().trim_start()
    }

    /// Likewise, but from the start of the last statement.
    pub(crate) fn statement(self) -> &'a str {
        self.line().rsplit([';', '{', '}']).next().unwrap_or_default().trim_start()
    }

    /// Of the statement.
    pub(crate) fn first_word(self) -> &'a str {
        self.statement().split(|it| !is_in_word(it)).next().unwrap_or_default()
    }

    /// The words that could be foreign keywords, nearest first, each with its place in the file.
    pub(super) fn earlier_words(self) -> [(usize, &'a str); 2] {
        let (previous, first) = (self.previous_word(), self.first_word());
        let end_of_previous = self.before.trim_end().len();
        [
            (end_of_previous - previous.len(), previous),
            (self.before.len() - self.statement().len(), first),
        ]
    }

    /// The line from the mistake on.
    pub(crate) fn rest_of_line(self) -> &'a str {
        self.found.lines().next().unwrap_or_default()
    }
}
