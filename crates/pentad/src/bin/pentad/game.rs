//! Finds the engine and the other mods that a ZScript mod is loaded with.
//!
//! A flag comes before the environment, and that before the mod's `pentad.toml`: the file is shared
//! among a mod's authors, whose engines lie in different places.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use pentad::{Game, Language, Package};
use toml::de::{DeTable, DeValue};

use crate::arguments::{GameOptions, WorldOptions};
use crate::input::Input;
use crate::shared::{Failure, Outcome};

const SETTINGS_FILE: &str = "pentad.toml";
const ENGINE_VARIABLE: &str = "PENTAD_ENGINE";

/// A file, and what is wrong with it.
type Problem = (PathBuf, String);

impl WorldOptions {
    pub(crate) fn is_empty(&self) -> bool {
        self.game.is_empty() && self.seed.is_none()
    }

    pub(crate) fn open(&self, program: &Path, language: Language) -> Outcome<Game> {
        if self.seed.is_some() && language != Language::ZScript {
            return Err(Failure::Usage.at(program, "--seed is for ZScript"));
        }
        Ok(self.game.open(program, language)?.seed(self.seed.unwrap_or(0)))
    }
}

impl GameOptions {
    fn is_empty(&self) -> bool {
        self.engine.is_none() && self.with.is_empty() && self.game.is_none()
    }

    /// A mod's only root file may lie in the filter folder of another game than the usual one.
    pub(crate) fn language(&self, input: &Input, chosen: Option<Language>) -> Option<Language> {
        chosen
            .or((matches!(input, Input::Folder(_)) && self.game.is_some())
                .then_some(Language::ZScript))
    }

    /// `program` is the path of a file, a folder or an archive.
    pub(crate) fn open(&self, program: &Path, language: Language) -> Outcome<Game> {
        if language != Language::ZScript {
            let problem = "--engine, --with and --game are for ZScript";
            return if self.is_empty() {
                Ok(Game::new())
            } else {
                Err(Failure::Usage.at(program, problem))
            };
        }
        self.find(program).map_err(|(path, problem)| Failure::Usage.at(&path, problem))
    }

    /// For a ZScript program.
    pub(crate) fn find(&self, program: &Path) -> Result<Game, Problem> {
        let saved = Self::saved_for(program)?;
        let from_environment =
            env::var_os(ENGINE_VARIABLE).filter(|it| !it.is_empty()).map(PathBuf::from);
        let open = |role: &str, path: &PathBuf| {
            Package::open(path)
                .map_err(|error| (path.clone(), format!("cannot open {role}: {error}")))
        };
        let mut game = Game::new();
        if let Some(engine) =
            self.engine.as_ref().or(from_environment.as_ref()).or(saved.engine.as_ref())
        {
            game = game.engine(open("the engine", engine)?);
        }
        for earlier in if self.with.is_empty() { &saved.with } else { &self.with } {
            game = game.with(open("the mod", earlier)?);
        }
        Ok(self.game.iter().chain(&saved.game).take(1).fold(game, Game::name))
    }

    /// The settings in a mod's folder, or beside its root file.
    fn saved_for(program: &Path) -> Result<Self, Problem> {
        let folder = match program.parent() {
            Some(parent) if Language::from_path(program).is_some() && !program.is_dir() => parent,
            _ if program.is_dir() => program,
            _ => return Ok(Self::default()),
        };
        let path = folder.join(SETTINGS_FILE);
        match fs::read_to_string(&path) {
            Ok(text) => Self::parse(&text, folder).map_err(|problem| (path, problem)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err((path, error.to_string())),
        }
    }

    /// Paths start at `folder`.
    fn parse(text: &str, folder: &Path) -> Result<Self, String> {
        let at = |offset: usize, problem: &str| {
            format!("line {}: {problem}", text[..offset].split('\n').count())
        };
        let table = DeTable::parse(text)
            .map_err(|error| at(error.span().map_or(0, |it| it.start), error.message()))?;
        let mut options = Self::default();
        for (key, value) in table.get_ref() {
            let wrong = |problem| at(key.span().start, problem);
            let path = |value: &DeValue| value.as_str().map(|path| folder.join(path));
            match (&**key.get_ref(), value.get_ref()) {
                ("engine", value) => {
                    options.engine =
                        Some(path(value).ok_or_else(|| wrong("`engine` is a path in quotes"))?)
                }
                ("game", value) => {
                    options.game = Some(
                        value.as_str().ok_or_else(|| wrong("`game` is a name in quotes"))?.into(),
                    )
                }
                ("with", value) => {
                    let paths = value
                        .as_array()
                        .and_then(|all| all.iter().map(|it| path(it.get_ref())).collect());
                    options.with = paths.ok_or_else(|| {
                        wrong("`with` is a list of paths, such as [\"base.pk3\"]")
                    })?;
                }
                _ => return Err(wrong("the settings are `engine`, `with` and `game`")),
            }
        }
        Ok(options)
    }
}
