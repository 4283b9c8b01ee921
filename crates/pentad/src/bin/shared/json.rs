//! The JSON form of the messages that are not the compiler's.

use std::env;
use std::path::Path;

use pentad_vm::{CallSite, RuntimeError};
use serde_json::{Value, json};

/// Reads the command line for itself, since a complaint about the rest of that must be JSON too.
pub(crate) fn is_wanted() -> bool {
    let words: Vec<_> = env::args_os().take_while(|word| word != "--").collect();
    words.iter().any(|word| word == "--message-format=json")
        || words.windows(2).any(|pair| pair == ["--message-format", "json"])
}

/// It has the fields of a compiler's error, with null for what is not known.
pub(super) fn failure(message: String, file: Option<&Path>, line: Option<u32>) -> Value {
    let place = |file: &Path| {
        json!({
            "file": file.to_string_lossy(),
            "line": line,
            "column": null,
            "end_line": line,
            "end_column": null,
        })
    };
    json!({
        "severity": "error",
        "code": null,
        "message": message,
        "place": file.map(place),
        "labels": [],
        "help": null,
    })
}

pub(super) fn runtime_error(error: &RuntimeError) -> Value {
    let (file, line) = error.place().map(|it| (Path::new(&it.file), it.line)).unzip();
    let call = |it: &CallSite| {
        json!({
            "function": it.function,
            "file": it.file,
            "line": it.line,
            "repeats": it.repeats,
            "omitted_after": it.omitted_after,
        })
    };
    let mut object = failure(error.trap.to_string(), file, line);
    object["stack"] = error.stack.iter().map(call).collect();
    object
}
