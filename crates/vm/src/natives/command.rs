//! Runs other programs, if the host allows it.

use std::process::{Child, Command};
use std::time::Duration;

use super::System;
use super::abi::{NativeInfo, table};
use crate::error::Stop;
use crate::{CommandAccess, Trap};

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "process.run" (&[u8], &[u8], &[u8]) -> i32,
        "Has the shell run a command, in a folder unless that is empty, with further variables as `NAME=VALUE`, each followed by a 0. Gives its exit status, or -1. Traps unless commands are allowed.",
        run;
};

/// No system takes a longer command or environment.
const MAX_BYTES: usize = 2 << 20;
const LONGEST_NAP: Duration = Duration::from_millis(10);

fn run(system: &mut System, line: &[u8], folder: &[u8], variables: &[u8]) -> Result<i32, Stop> {
    if system.commands == CommandAccess::Denied {
        return Err(Trap::CommandDenied.into());
    } else if line.len() + folder.len() + variables.len() > MAX_BYTES {
        return Ok(-1);
    }
    system.flush()?;
    let [line, folder, variables] = [line, folder, variables].map(String::from_utf8_lossy);
    let mut command = shell(&line);
    command.envs(variables.split('\0').filter_map(|it| it.split_once('=')));
    if !folder.is_empty() {
        command.current_dir(&*folder);
    }
    let Ok(mut child) = command.spawn() else { return Ok(-1) };
    let status = wait(system, &mut child);
    if status.is_err() {
        _ = child.kill().and_then(|()| child.wait());
    }
    Ok(status?)
}

#[cfg(not(windows))]
fn shell(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line]);
    command
}

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    command.arg("/C").raw_arg(line);
    command
}

fn wait(system: &System, child: &mut Child) -> Result<i32, Trap> {
    let mut nap = Duration::from_micros(200);
    loop {
        match child.try_wait() {
            Ok(None) => system.sleep(nap)?,
            ended => return Ok(ended.ok().flatten().and_then(|it| it.code()).unwrap_or(-1)),
        }
        nap = LONGEST_NAP.min(2 * nap);
    }
}
