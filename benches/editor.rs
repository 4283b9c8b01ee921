//! Times the language server on a real mod, as an editor meets it. The arguments are absolute paths:
//! `cargo bench --bench editor -- ENGINE FILE`, where the file is one of the mod's.

use std::io::{self, BufReader};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use lsp_server::{Message, Notification, Request};
use pentad_benches::process::release_binaries;
use serde_json::{Value, json};
use wait4::Wait4;

const EDITS: usize = 200;
/// How many of the edits are followed by a pause, in which the whole mod is checked.
const PAUSES: usize = 5;

struct Client {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn tell(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input)
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> io::Result<Value> {
        loop {
            let message =
                json!(Message::read(&mut self.output)?.ok_or(io::ErrorKind::UnexpectedEof)?);
            if is_wanted(&message) {
                return Ok(message);
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> io::Result<Value> {
        Message::from(Request::new(1.into(), method.into(), params)).write(&mut self.input)?;
        Ok(self.wait_for(|message| message["id"] == 1)?["result"].take())
    }
}

fn timed(times: &mut Vec<f64>, work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let start = Instant::now();
    work().map(|()| times.push(start.elapsed().as_secs_f64() * 1e3))
}

fn main() -> io::Result<()> {
    let paths: Vec<String> = env::args().skip(1).filter(|it| it != "--bench").collect();
    let [engine, file] = &paths[..] else {
        eprintln!("skipped: name gzdoom.pk3 and a file of a mod");
        return Ok(());
    };
    let (text, uri) = (fs::read_to_string(file)?, format!("file://{file}"));
    // The edits are made at the start of the file's last override.
    let start = text.rfind("override ").and_then(|at| Some(at + text[at..].find('{')? + 1));
    let (before, after) =
        text.split_at(start.ok_or_else(|| io::Error::other("the file has no override"))?);
    let mut server = Command::new(release_binaries().join("pentad"));
    let mut server = server.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (Some(input), Some(output)) = (server.stdin.take(), server.stdout.take()) else {
        unreachable!("both are piped")
    };
    let client = &mut Client { input, output: BufReader::new(output) };
    let change = |line: &str| json!({ "textDocument": { "uri": uri }, "contentChanges": [{ "text": format!("{before}\n{line}\n{after}") }] });
    let at = |character: usize| json!({ "textDocument": { "uri": uri }, "position": { "line": before.lines().count(), "character": character } });

    let [mut opening, mut diagnostics, mut hovers, mut completions, mut wholes] =
        Default::default();
    client.ask("initialize", json!({ "initializationOptions": { "engine": engine } }))?;
    timed(&mut opening, || {
        client.tell(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "text": text } }),
        )?;
        client.wait_for(|it| it["params"]["uri"] == uri).map(drop)
    })?;
    for edit in 0..EDITS {
        let unknown = format!("absent{edit}x");
        timed(&mut diagnostics, || {
            client.tell(
                "textDocument/didChange",
                change(&format!("self.GetClass(); {unknown}++;")),
            )?;
            client
                .wait_for(|it| it["params"]["diagnostics"].to_string().contains(&unknown))
                .map(drop)
        })?;
        timed(&mut completions, || {
            client.tell("textDocument/didChange", change("self."))?;
            client.ask("textDocument/completion", at(5)).map(|it| assert!(it[1].is_object()))
        })?;
        timed(&mut hovers, || {
            client.tell("textDocument/didChange", change("self.GetClass();"))?;
            client.ask("textDocument/hover", at(7)).map(|it| assert!(it.is_object()))
        })?;
        if edit % (EDITS / PAUSES) == 0 {
            timed(&mut wholes, || {
                client.ask("textDocument/references", at(7)).map(|it| assert!(it[1].is_object()))
            })?;
        }
    }
    client.tell("exit", Value::Null)?;
    let all = [
        ("opening", opening),
        ("diagnostics", diagnostics),
        ("completion", completions),
        ("hover", hovers),
        ("references", wholes),
    ];
    for (what, mut times) in all {
        times.sort_by(f64::total_cmp);
        println!(
            "{what}: median {:.0} ms, 9 in 10 within {:.0} ms",
            times[times.len() / 2],
            times[times.len() * 9 / 10]
        );
    }
    println!("peak memory: {} MB", server.wait4()?.rusage.maxrss / 1_000_000);
    Ok(())
}
