//! The options that limit a run.

use std::time::Duration;

use clap::Args;
use pentad_vm::{CommandAccess, FileAccess, Jit, Limits};

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitOptions {
    /// Stop after this much work: a call, a backward jump, or 64 bytes handled is 1
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Stop after this long, such as 2.5 or 500ms
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The most that the heap may hold, such as 64M or 1.5G [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// The most calls in progress at once [default: 200000]
    #[arg(long, value_name = "N")]
    max_depth: Option<u32>,
    /// Hide all files, folders and environment variables from the program
    #[arg(long)]
    no_files: bool,
    /// Let the program run other programs, as Monkey2's libc.system does
    #[arg(long, conflicts_with = "no_files")]
    allow_commands: bool,
    /// Stay in the interpreter: compile nothing to machine code
    #[arg(long)]
    no_jit: bool,
}

impl LimitOptions {
    pub(crate) fn limits(self) -> Limits {
        let mut limits = Limits::default();
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.time = self.timeout;
        limits.heap_bytes = self.max_memory.unwrap_or(limits.heap_bytes);
        limits.call_depth = self.max_depth.unwrap_or(limits.call_depth);
        limits.jit = if self.no_jit { Jit::Off } else { Jit::On };
        limits
    }

    pub(crate) fn commands(self) -> CommandAccess {
        if self.allow_commands { CommandAccess::Allowed } else { CommandAccess::Denied }
    }

    pub(crate) fn files(self) -> FileAccess {
        if self.no_files { FileAccess::Denied } else { FileAccess::Allowed }
    }
}

/// Splits `1.5G` before its `G`.
fn number_and_unit(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = number_and_unit(text);
    let units = [("", 1.0), ("s", 1.0), ("ms", 0.001), ("m", 60.0), ("h", 3600.0)];
    let scale = units.into_iter().find(|&(name, _)| name == unit);
    (number.parse::<f64>().ok().zip(scale))
        .and_then(|(count, (_, scale))| Duration::try_from_secs_f64(count * scale).ok())
        .ok_or("expected a number of seconds, such as 2.5, or one followed by ms, s, m or h")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = number_and_unit(text);
    let unit = unit.to_ascii_uppercase();
    let power = ["", "K", "M", "G"]
        .iter()
        .position(|&it| it == unit.trim_end_matches('B').trim_end_matches('I'));
    let bytes = power.and_then(|power| {
        let scale = 1_usize << (10 * power);
        if let Ok(count) = number.parse::<usize>() {
            return count.checked_mul(scale);
        }
        let bytes = number.parse::<f64>().ok()? * scale as f64;
        (power > 0 && (0.0..usize::MAX as f64).contains(&bytes)).then_some(bytes as usize)
    });
    bytes.ok_or("expected a whole number of bytes, or a number followed by K, M or G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_may_have_a_unit() {
        let times = ["2", "2s", "2e0", "2000ms", "0.5m", "1h"].map(|it| seconds(it).unwrap());
        assert_eq!(times, [2, 2, 2, 2, 30, 3600].map(Duration::from_secs));
        assert!(["", "s", "-1", "2x", "inf", "2 s"].iter().all(|it| seconds(it).is_err()));
    }

    #[test]
    fn a_size_may_have_a_fraction_if_it_has_a_unit() {
        let sizes = ["7", "2k", "64MiB", "1.5G", "0.5kB"].map(|it| size(it).unwrap());
        assert_eq!(sizes, [7, 2048, 64 << 20, 3 << 29, 512]);
        assert!(["", "G", "1.5", "-1M", "1e30G", "3X"].iter().all(|it| size(it).is_err()));
    }
}
