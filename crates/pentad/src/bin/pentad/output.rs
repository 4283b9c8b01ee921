//! Writes what the commands produce.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::shared::{self, Failure, Outcome};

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

/// Writes a file whole or not at all; `-` is standard output. It must not be one of the `inputs`.
pub(crate) fn write_file(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Outcome<()> {
    if path == Path::new("-") {
        return to_standard_output(bytes);
    }
    // Resolving links first means that we replace what the name leads to, not the link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
        return Err(Failure::Usage.at(path, "the output would overwrite a source file"));
    }
    replace(&target, bytes)
        .map_err(|error| Failure::Usage.at(path, format_args!("cannot write it: {error}")))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::metadata(target).is_ok_and(|existing| !existing.is_file()) {
        // A device such as /dev/null is written to, never replaced.
        return fs::write(target, bytes);
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    // An ordinary file, rather than the owner-only one that `tempfile` would make.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    draft.persist(target)?;
    Ok(())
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
