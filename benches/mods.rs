//! Times the release binary on a real mod and a real engine, which the arguments name by their
//! absolute paths: `cargo bench --bench mods -- ENGINE MOD`.

use std::ffi::{OsStr, OsString};
use std::{env, fs, io};

use pentad_benches::process::{Job, interleave, release_binaries};

const ROUNDS: usize = 9;
const FURTHER_TESTS: usize = 100;

/// Each has the world made, with the mod's handlers and its player, and then spawns and hurts a monster.
fn tests(count: usize) -> String {
    let test = |number| {
        format!(
            r#"static void Test{number}() {{
                Actor.Spawn("DoomImp", (64, 0, 0), ALLOW_REPLACE).DamageMobj(null, players[0].mo, 1, 'None');
            }}"#
        )
    };
    format!(
        "version \"4.10\" class BenchmarkTests play {{ {} }}",
        (0..count).map(test).collect::<String>()
    )
}

fn main() -> io::Result<()> {
    let paths: Vec<OsString> = env::args_os().skip(1).filter(|it| it != "--bench").collect();
    let [engine, subject] = &paths[..] else {
        eprintln!("skipped: name gzdoom.pk3 and a mod");
        return Ok(());
    };
    let (pentad, folder) = (release_binaries().join("pentad"), tempfile::tempdir()?);
    let job = |command: &str, rest: &[&OsStr]| {
        let start = [pentad.as_os_str(), command.as_ref(), "--engine".as_ref(), engine];
        Some(Job::with_any_output(&[&start, rest].concat()))
    };
    let mut jobs = vec![job("check", &[subject])];
    for count in [1, 1 + FURTHER_TESTS] {
        let file = folder.path().join(format!("{count}.zs"));
        fs::write(&file, tests(count))?;
        jobs.push(job("test", &["--with".as_ref(), subject, file.as_os_str()]));
    }
    if let [Some(check), Some(one), Some(many)] = &interleave(jobs, ROUNDS)[..] {
        for (what, cost) in [("check", check), ("first test", one)] {
            println!("{what}: {:.2} s of CPU, {:.0} MB", cost.seconds, cost.bytes / 1e6);
        }
        println!(
            "each further test: {:.1} ms",
            1e3 * (many.seconds - one.seconds) / FURTHER_TESTS as f64
        );
    }
    Ok(())
}
