//! `pentad lsp`: the language server, on the standard streams.

use std::io::{self, BufReader};
use std::path::Path;
use std::process::ExitCode;

use pentad::{Disk, Game, Language, Loader};
use pentad_compiler::Environment;
use pentad_lsp::analysis::{self, Settings, System};

use crate::arguments::GameOptions;
use crate::shared::{Failure, Outcome};

struct Machine;

struct Opened(Game);

impl analysis::Game for Opened {
    fn environment(&self) -> Environment<'_> {
        self.0.environment()
    }
}

impl System for Machine {
    fn disk(&self) -> &dyn Loader {
        &Disk
    }

    fn open_game(
        &self,
        root: &Path,
        language: Language,
        settings: &Settings,
    ) -> Result<Box<dyn analysis::Game>, String> {
        let Settings { engine, with, game } = settings.clone();
        let game = match language {
            Language::ZScript => GameOptions { engine, with, game }.find(root),
            _ => Ok(Game::new()),
        };
        Ok(Box::new(Opened(
            game.map_err(|(path, problem)| format!("{}: {problem}", path.display()))?,
        )))
    }
}

pub(crate) fn run() -> Outcome {
    let served = pentad_lsp::serve(BufReader::new(io::stdin()), io::stdout().lock(), Machine);
    let was_shut_down =
        served.map_err(|error| Failure::Usage.at("the standard output".as_ref(), error))?;
    Ok(if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
