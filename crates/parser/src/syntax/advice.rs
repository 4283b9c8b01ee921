//! What a syntax error can teach: this language's spelling of another language's habit.

/// Words from other languages, separated by spaces, and what this language has instead.
pub type Habits = &'static [(&'static str, &'static str)];

/// What to write instead of `word`.
pub fn instead_of(habits: Habits, word: &str) -> Option<&'static str> {
    let is_listed = |words: &str| words.split(' ').any(|it| it.eq_ignore_ascii_case(word));
    habits.iter().find(|(words, _)| is_listed(words)).map(|&(_, advice)| advice)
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

    pub(crate) fn first_word(self) -> &'a str {
        self.line().split(|it| !is_in_word(it)).next().unwrap_or_default()
    }

    /// The line from the mistake on.
    pub(crate) fn rest_of_line(self) -> &'a str {
        self.found.lines().next().unwrap_or_default()
    }
}
