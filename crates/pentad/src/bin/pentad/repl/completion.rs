//! What Tab does: it completes the name before the cursor, and otherwise indents.

use pentad_compiler::{Reach, Session};
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

pub(super) struct Names {
    alone: Vec<String>,
    /// Those of every class: the type of what precedes the dot is not worked out.
    members: Vec<String>,
}

impl Names {
    pub(super) fn of(session: &Session) -> Self {
        Self { alone: session.names(Reach::Alone), members: session.names(Reach::Member) }
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..at].trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
        let (start, is_member) = (line[before.len()..at].to_lowercase(), before.ends_with('.'));
        if start.is_empty() && !is_member {
            return Ok((at, vec!["    ".into()]));
        }
        let names = if is_member { &self.members } else { &self.alone };
        let found = names.iter().filter(|name| name.to_lowercase().starts_with(&start));
        Ok((before.len(), found.cloned().collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
