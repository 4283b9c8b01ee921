//! The options that limit a run.

use std::time::Duration;

use clap::Args;
use pentad_vm::{FileAccess, Limits};

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitOptions {
    /// Stop after this much work: a call, a jump, or 64 bytes handled is 1
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The most that the heap may hold, such as 64M [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// The most calls in progress at once [default: 200000]
    #[arg(long, value_name = "N")]
    max_depth: Option<u32>,
    /// Make every attempt to open a file fail
    #[arg(long)]
    no_files: bool,
}

impl LimitOptions {
    pub(crate) fn limits(self) -> Limits {
        let mut limits = Limits::default();
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.time = self.timeout;
        limits.heap_bytes = self.max_memory.unwrap_or(limits.heap_bytes);
        limits.call_depth = self.max_depth.unwrap_or(limits.call_depth);
        limits
    }

    pub(crate) fn files(self) -> FileAccess {
        if self.no_files { FileAccess::Denied } else { FileAccess::Allowed }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or("expected a number of seconds, such as 2.5")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let power = ["", "K", "M", "G"]
        .iter()
        .position(|&it| it == unit.trim_end_matches('B').trim_end_matches('I'));
    let bytes = digits
        .parse()
        .ok()
        .zip(power)
        .and_then(|(count, power): (usize, _)| count.checked_mul(1 << (10 * power)));
    bytes.ok_or("expected a whole number, perhaps followed by K, M or G")
}
