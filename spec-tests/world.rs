//! Runs the programs in `world/` with the tests' own engine. See the README.

use std::path::Path;
use std::{fs, io};

use libtest_mimic::{Arguments, Failed, Trial};
use pentad::{
    Disk, Engine, Entry, Game, Host, Jit, Language, Limits, Optimisation, Options, Package, Root,
    Script,
};

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> io::Result<()> {
    let mut trials = Vec::new();
    for folder in ["world", "world/recorded"] {
        for entry in fs::read_dir(Path::new(FOLDER).join(folder))? {
            let expected = entry?.path();
            for optimisation in [Optimisation::On, Optimisation::Off] {
                let (name, expected) =
                    (expected.file_stem().unwrap_or_default().display(), expected.clone());
                if expected.extension().is_some_and(|it| it == "out") {
                    trials.push(Trial::test(format!("{name}/{optimisation:?}"), move || {
                        case(&expected, optimisation)
                    }));
                }
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}

fn case(expected: &Path, optimisation: Optimisation) -> Result<(), Failed> {
    let (folder, file) = (expected.with_extension(""), expected.with_extension("zs"));
    let text = if folder.is_dir() { Vec::new() } else { fs::read(&file)? };
    let root = match folder.is_dir() {
        true => Root::folder(&folder, Language::ZScript),
        false => Root::file(&file, &text, Language::ZScript),
    };
    let game = Game::new().engine(Package::open(Path::new(FOLDER).join("engine"))?);
    let mut options = Options::default();
    (options.entry, options.optimisation) = (Entry::Required, optimisation);
    // The bytes must hold all that the run needs of the game.
    let script =
        Engine::new().load(&Engine::new().compile_in(&game, root, &Disk, options)?.to_bytes())?;

    let tiers = [Jit::Off, Jit::Hasty, Jit::AtOnce];
    let tiers = if optimisation == Optimisation::On { &tiers } else { &tiers[..1] };
    tiers.iter().try_for_each(|&jit| run(&script, jit, expected))
}

fn run(script: &Script, jit: Jit, expected: &Path) -> Result<(), Failed> {
    let (mut output, mut host, mut limits) = (Vec::new(), Host::default(), Limits::default());
    (host.output, limits.jit) = (&mut output, jit);
    let error = script.start(host, limits).err().map(|it| it.to_string());
    let (output, wanted) = (String::from_utf8(output)?, fs::read_to_string(expected)?);
    let ends_rightly = match (&error, fs::read_to_string(expected.with_extension("err")).ok()) {
        (Some(error), Some(message)) => error.contains(message.trim()),
        (error, message) => error.is_none() && message.is_none(),
    };
    match output == wanted && ends_rightly {
        true => Ok(()),
        false => {
            Err(format!("{jit:?}: wanted:\n{wanted}got:\n{output}{}", error.unwrap_or_default())
                .into())
        }
    }
}
