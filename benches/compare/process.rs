//! Measures whole processes.

use std::ffi::OsStr;
use std::io::Read;
use std::process::{Command, Stdio};

use wait4::Wait4;

/// A command, and what it must print.
pub(crate) struct Job {
    command: Command,
    output: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// CPU time.
    pub(crate) seconds: f64,
    /// The peak of resident memory.
    pub(crate) bytes: f64,
}

impl Job {
    pub(crate) fn new(words: &[&OsStr], output: &[u8]) -> Self {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).stdin(Stdio::null()).stdout(Stdio::piped());
        Self { command, output: output.into() }
    }

    pub(crate) fn run(&mut self) -> Cost {
        let (mut child, mut output) = (self.command.spawn().expect("it starts"), Vec::new());
        child.stdout.take().expect("it is piped").read_to_end(&mut output).expect("it is readable");
        let ended = child.wait4().expect("it ends");
        assert!(ended.status.success() && output == self.output, "{:?} went wrong", self.command);
        Cost {
            seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            bytes: ended.rusage.maxrss as f64,
        }
    }
}

/// Runs the jobs in turn, again and again, so that a noisy spell hits all alike. Gives the medians.
pub(crate) fn interleave(mut jobs: Vec<Option<Job>>, rounds: usize) -> Vec<Option<Cost>> {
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
pub(crate) fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("-v").output().is_ok();
    if !found {
        eprintln!("{program} is not installed, so it is skipped");
    }
    found
}
