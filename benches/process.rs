//! Measures whole processes.

use std::env;
use std::ffi::OsStr;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use wait4::Wait4;

/// A command that must succeed, and what it must print if that is always the same.
pub struct Job {
    command: Command,
    output: Option<Vec<u8>>,
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// CPU time.
    pub seconds: f64,
    /// The peak of resident memory.
    pub bytes: f64,
}

impl Job {
    pub fn new(words: &[&OsStr], output: &[u8]) -> Self {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).stdin(Stdio::null()).stdout(Stdio::piped());
        Self { command, output: Some(output.into()) }
    }

    /// Its warnings are not shown.
    pub fn with_any_output(words: &[&OsStr]) -> Self {
        let mut job = Self { output: None, ..Self::new(words, &[]) };
        job.command.stderr(Stdio::null());
        job
    }

    pub fn run(&mut self) -> Cost {
        let (mut child, mut output) = (self.command.spawn().expect("it starts"), Vec::new());
        child.stdout.take().expect("it is piped").read_to_end(&mut output).expect("it is readable");
        let ended = child.wait4().expect("it ends");
        assert!(
            ended.status.success() && self.output.as_ref().is_none_or(|wanted| output == *wanted),
            "{:?} went wrong",
            self.command
        );
        Cost {
            seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            bytes: ended.rusage.maxrss as f64,
        }
    }
}

/// Runs the jobs in turn, again and again, so that a noisy spell hits all alike. Gives the medians.
pub fn interleave(mut jobs: Vec<Option<Job>>, rounds: usize) -> Vec<Option<Cost>> {
    let mut costs = vec![Vec::new(); jobs.len()];
    for _ in 0..rounds {
        jobs.iter_mut()
            .zip(&mut costs)
            .for_each(|(job, costs)| costs.extend(job.as_mut().map(Job::run)));
    }
    let median = |costs: &[Cost], part: fn(&Cost) -> f64| {
        let mut values: Vec<f64> = costs.iter().map(part).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    costs
        .iter()
        .map(|costs| {
            Some(Cost {
                seconds: median(costs, |it| it.seconds)?,
                bytes: median(costs, |it| it.bytes)?,
            })
        })
        .collect()
}

/// Says so if it is not.
pub fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("-v").output().is_ok();
    if !found {
        eprintln!("{program} is not installed, so it is skipped");
    }
    found
}

/// Builds the release binaries, and gives their folder.
pub fn release_binaries() -> PathBuf {
    let built = Command::new(env!("CARGO")).args(["build", "--release", "--workspace"]).status();
    assert!(built.is_ok_and(|status| status.success()), "the binaries do not build");
    let this = env::current_exe().expect("we have a path");
    this.ancestors().nth(2).expect("we are in the release folder's `deps`").into()
}
