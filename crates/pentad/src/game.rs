//! What a ZScript mod is loaded into: an engine, a game, and other mods.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::PathBuf;

use pentad_compiler::{Environment, Loader};

use crate::{Archive, Disk};

/// A folder or an archive of files, such as a mod or `gzdoom.pk3`.
pub struct Package {
    path: PathBuf,
    loader: Box<dyn Loader>,
}

impl Package {
    /// Opens a folder or an [`Archive`] on the disk.
    pub fn open(path: impl Into<PathBuf>) -> io::Result<Self> {
        let path = path.into();
        if path.metadata()?.is_dir() {
            return Ok(Self::new(path, Disk));
        }
        let archive = Archive::open(&path, BufReader::new(File::open(&path)?))?;
        Ok(Self::new(path, archive))
    }

    /// The folder that a loader has at this path.
    pub fn new(path: impl Into<PathBuf>, loader: impl Loader + 'static) -> Self {
        Self { path: path.into(), loader: Box::new(loader) }
    }

    fn borrowed(&self) -> pentad_compiler::Package<'_> {
        pentad_compiler::Package { path: &self.path, loader: &*self.loader }
    }
}

/// What is loaded before a ZScript mod. By default that is nothing, and the game is Doom II.
///
/// ```no_run
/// use pentad::{Disk, Engine, Game, Language, Package, Root};
///
/// let game = Game::new().engine(Package::open("gzdoom.pk3")?).with(Package::open("base.pk3")?);
/// let report = Engine::new().check_in(&game, Root::folder("mymod", Language::ZScript), &Disk);
/// print!("{report}");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Default)]
pub struct Game {
    engine: Option<Package>,
    mods: Vec<Package>,
    name: Option<String>,
    seed: u32,
}

impl Game {
    pub fn new() -> Self {
        Self::default()
    }

    /// Loads the engine's own scripts, so that the verdict on a mod is the engine's, and a mod can run
    /// in a blank world.
    #[must_use]
    pub fn engine(self, scripts: Package) -> Self {
        Self { engine: Some(scripts), ..self }
    }

    /// Loads a mod, after those that were added before. Its own code is trusted.
    #[must_use]
    pub fn with(mut self, earlier: Package) -> Self {
        self.mods.push(earlier);
        self
    }

    /// Chooses the `filter/` folders that count, by a name such as `heretic` or `doom.id.doom1`.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets what `Random` and its relatives start from. By default that is 0.
    #[must_use]
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// For Pentad's own tools.
    #[doc(hidden)]
    pub fn environment(&self) -> Environment<'_> {
        Environment {
            host: self.engine.as_ref().map(Package::borrowed),
            earlier: self.mods.iter().map(Package::borrowed).collect(),
            variant: self.name.as_deref(),
            seed: self.seed,
            symbols: &[],
        }
    }
}
