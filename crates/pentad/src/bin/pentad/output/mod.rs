//! Writes what the commands produce.

mod destination;
mod spill;

use std::fmt::Display;
use std::io::Write;

use crate::shared::{self, Failure, Outcome};
pub(crate) use destination::write_file;
pub(crate) use spill::Spill;

pub(crate) fn print(text: impl Display) -> Outcome<()> {
    to_standard_output(text.to_string().as_bytes())
}

pub(crate) fn to_standard_output(bytes: &[u8]) -> Outcome<()> {
    let mut output = shared::standard_output();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if !shared::is_closed_pipe(&error) => {
            Err(Failure::Usage.report(format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Lines up columns: the first `left` of them on the left, and the others on the right.
pub(crate) fn table<const N: usize>(rows: &[[String; N]], left: usize) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cell = |(column, width): (usize, usize)| {
            if column < left {
                format!("{:<width$}", row[column])
            } else {
                format!("{:>width$}", row[column])
            }
        };
        widths
            .into_iter()
            .enumerate()
            .map(cell)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
            + "\n"
    };
    rows.iter().map(line).collect()
}
