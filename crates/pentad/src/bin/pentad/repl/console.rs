//! Reads inputs: at a terminal with editing and history, and otherwise line by line.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{env, fs};

use pentad::Language;
use pentad_compiler::Session;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Names;
use crate::output::print;
use crate::shared::{Failure, Outcome, signals};

const HISTORY_ENTRIES: usize = 1000;

pub(super) struct Console {
    editor: Editor<Names, DefaultHistory>,
    language: Language,
    /// Absent unless someone is typing.
    history: Option<PathBuf>,
    interrupt: Arc<AtomicBool>,
}

fn cannot_read(error: impl Into<ReadlineError>) -> Failure {
    Failure::Usage.report(format_args!("cannot read the input: {}", error.into()))
}

fn history_file(language: Language) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("pentad");
    fs::create_dir_all(&folder).ok().map(|()| folder.join(format!("{language}.history")))
}

impl Console {
    pub(super) fn open(language: Language) -> Outcome<Self> {
        let config = Config::builder().max_history_size(HISTORY_ENTRIES).map_err(cannot_read)?;
        let config = config.completion_type(CompletionType::List).build();
        let editor = Editor::with_config(config).map_err(cannot_read)?;
        let mut console = Self { editor, language, history: None, interrupt: Arc::default() };
        if console.is_interactive() {
            signals::system::on_control_c(console.interrupt()).map_err(cannot_read)?;
            // A history that cannot be read or written is no reason to refuse a session.
            console.history =
                history_file(language).inspect(|it| _ = console.editor.load_history(it));
            let version = env!("CARGO_PKG_VERSION");
            print(format_args!("Pentad {version}. `:help` explains; Ctrl-D leaves.\n"))?;
        }
        Ok(console)
    }

    pub(super) fn is_interactive(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// It is set by Ctrl-C.
    pub(super) fn interrupt(&self) -> Arc<AtomicBool> {
        self.interrupt.clone()
    }

    /// A stream is decoded as a source file is.
    fn read_line(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        if self.is_interactive() {
            return self.editor.readline(prompt);
        }
        let mut line = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut line)? == 0 {
            return Err(ReadlineError::Eof);
        }
        Ok(pentad_compiler::decode(&line).trim_end_matches('\n').into())
    }

    /// The next input or command; `None` at the end of the stream.
    pub(super) fn read(&mut self, session: &Session) -> Outcome<Option<String>> {
        self.editor.set_helper(self.is_interactive().then(|| Names::of(session)));
        let mut lines = Vec::new();
        let text = loop {
            let prompt = match lines[..] {
                [] => format!("{}> ", self.language),
                _ => format!("{}> ", ".".repeat(self.language.name().len())),
            };
            match self.read_line(&prompt) {
                Ok(line) if lines.is_empty() && line.trim().is_empty() => continue,
                Ok(line) => lines.push(line),
                Err(ReadlineError::Interrupted) => {
                    lines.clear();
                    continue;
                }
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    _ = Failure::Usage.report(
                        "the terminal sent a byte that is not UTF-8, so the line is dropped",
                    );
                    continue;
                }
                Err(ReadlineError::Eof) if lines.is_empty() => return Ok(None),
                // The compiler will say what is missing.
                Err(ReadlineError::Eof) => break lines.join("\n"),
                Err(error) => return Err(cannot_read(error)),
            }
            let text = lines.join("\n");
            if text.trim_start().starts_with(':') || !session.is_unfinished(&text) {
                break text;
            }
        };
        if let Some(history) = &self.history {
            _ = self
                .editor
                .add_history_entry(&text)
                .and_then(|_| self.editor.append_history(history));
        }
        Ok(Some(text))
    }
}
