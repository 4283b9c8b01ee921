//! The Language Server Protocol: the order of messages, and when diagnostics are sent.

mod json;
mod requests;
mod uri;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use pentad_compiler::Language;
use serde_json::{Value, json};

use crate::analysis::{Diagnostic, Settings, System, Workspace};

/// How long typing must pause before a slow program is checked whole.
const PAUSE: Duration = Duration::from_millis(400);

type Refusal = (ErrorCode, String);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

/// The messages that have come and have not been handled. `Err` is one that could not be read.
struct Inbox {
    source: Receiver<io::Result<Message>>,
    waiting: RefCell<VecDeque<io::Result<Message>>>,
}

impl Inbox {
    fn is_empty(&self) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        waiting.extend(self.source.try_iter());
        waiting.is_empty()
    }

    /// Waits this long for a message, at most.
    fn stays_empty(&self, time: Duration) -> bool {
        if self.is_empty() {
            self.waiting.borrow_mut().extend(self.source.recv_timeout(time));
        }
        self.is_empty()
    }

    fn next(&self) -> Option<io::Result<Message>> {
        if self.is_empty() {
            self.source.recv().ok()
        } else {
            self.waiting.borrow_mut().pop_front()
        }
    }

    /// Why a request is no longer worth answering, if a later message says so.
    fn objection(&self, request: &Request) -> Option<Refusal> {
        self.is_empty();
        self.waiting.borrow().iter().find_map(|message| {
            let Ok(Message::Notification(Notification { method, params })) = message else {
                return None;
            };
            let document =
                |params: &Value| params["textDocument"]["uri"].as_str().map(str::to_owned);
            match &**method {
                "$/cancelRequest" if params["id"] == json!(request.id) => {
                    Some((ErrorCode::RequestCanceled, "cancelled".into()))
                }
                "textDocument/didChange"
                    if document(params).is_some()
                        && document(params) == document(&request.params) =>
                {
                    Some((ErrorCode::ContentModified, "the file has changed".into()))
                }
                _ => None,
            }
        })
    }
}

struct Server<W> {
    output: W,
    workspace: Workspace,
    stage: Stage,
    /// What relative paths in the settings start at.
    folder: PathBuf,
    /// The editor's own spelling, for each open file.
    uris: HashMap<PathBuf, String>,
    published: BTreeMap<PathBuf, Vec<Diagnostic>>,
    /// The files that have changed since their diagnostics were sent.
    edited: BTreeSet<PathBuf>,
    /// Whether the diagnostics of any file may be out of date.
    is_due: bool,
}

/// Serves one editor until it says `exit` or the input ends. Gives whether it asked to shut down first.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    output: impl Write,
    system: impl System + 'static,
) -> io::Result<bool> {
    let (sender, source) = mpsc::channel();
    std::thread::spawn(move || {
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_last = message.as_ref().is_err_and(|it| it.kind() != io::ErrorKind::InvalidData);
            if is_last || sender.send(message).is_err() {
                break;
            }
        }
    });
    let inbox = Inbox { source, waiting: RefCell::default() };
    let (uris, published, edited, folder) = Default::default();
    let workspace = Workspace::new(system);
    let mut server = Server {
        output,
        workspace,
        stage: Stage::Starting,
        folder,
        uris,
        published,
        edited,
        is_due: false,
    };
    while let Some(message) = inbox.next() {
        match message {
            Ok(Message::Request(request)) => {
                let objection =
                    inbox.objection(&request).filter(|_| server.stage == Stage::Running);
                let answer = objection.map_or_else(|| server.answer(&request), Err);
                server.respond(request.id, answer)?;
            }
            Ok(Message::Notification(it)) if it.method == "exit" => break,
            Ok(Message::Notification(it)) if server.stage == Stage::Running => {
                _ = server.guarded(|server| server.heed(it))
            }
            Ok(_) => {}
            Err(_) => {
                let error = json!({ "code": ErrorCode::ParseError as i32, "message": "that is no message of the protocol" });
                let text = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
                write!(server.output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
                server.output.flush()?;
            }
        }
        if server.is_due && server.stage == Stage::Running && inbox.is_empty() {
            let outcome = server.guarded(|server| server.send_diagnostics(&inbox));
            // What has failed once would only fail again.
            server.is_due &= outcome.is_some();
            outcome.transpose()?;
        }
    }
    Ok(server.stage == Stage::ShutDown)
}

impl<W: Write> Server<W> {
    /// `None` after a panic, which costs only what has been read.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).inspect_err(|_| self.workspace.reload()).ok()
    }

    fn answer(&mut self, request: &Request) -> Result<Value, Refusal> {
        match (self.stage, &*request.method) {
            (Stage::Starting, "initialize") => {
                self.stage = Stage::Running;
                let params = &request.params;
                let folder =
                    params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str());
                self.folder = folder.map(uri::to_path).unwrap_or_default();
                self.configure(&params["initializationOptions"]);
                Ok(json::capabilities())
            }
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, "it is too late for that".into()))
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, method) => {
                self.guarded(|server| server.handle(method, &request.params)).unwrap_or_else(|| {
                    Err((ErrorCode::InternalError, "Pentad has failed; please report it".into()))
                })
            }
        }
    }

    fn respond(&mut self, id: RequestId, answer: Result<Value, Refusal>) -> io::Result<()> {
        let response = match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        };
        Message::from(response).write(&mut self.output)
    }

    /// One that is malformed is ignored, as it has no answer.
    fn heed(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let document = &params["textDocument"];
        let path = || document["uri"].as_str().map(uri::to_path);
        match &*method {
            "textDocument/didOpen" => {
                let language =
                    Language::ALL.iter().copied().find(|it| document["languageId"] == it.name());
                self.workspace.open(&path()?, language, document["text"].as_str()?.into());
                self.uris.insert(path()?, document["uri"].as_str()?.into());
            }
            "textDocument/didChange" => {
                let change = params["contentChanges"]
                    .as_array()?
                    .last()
                    .filter(|it| it["range"].is_null())?;
                self.workspace.change(&path()?, change["text"].as_str()?.into());
                self.edited.insert(path()?);
            }
            "textDocument/didSave" => self.workspace.note_saved(),
            "textDocument/didClose" => {
                self.workspace.close(&path()?);
                self.uris.remove(&path()?);
            }
            "workspace/didChangeWatchedFiles" => {
                let mut changed =
                    params["changes"].as_array()?.iter().filter_map(|it| it["uri"].as_str());
                changed.find(|it| !self.uris.contains_key(&uri::to_path(it)))?;
                self.workspace.reload();
            }
            "workspace/didChangeConfiguration" => self.configure(params["settings"].get("pentad")?),
            _ => return None,
        }
        self.is_due = true;
        Some(())
    }

    fn configure(&mut self, settings: &Value) {
        let Settings { engine, with, game } =
            serde_json::from_value(settings.clone()).unwrap_or_default();
        let resolve = |path: PathBuf| (path != Path::new("")).then(|| self.folder.join(path));
        let with = with.into_iter().filter_map(resolve).collect();
        self.workspace.configure(Settings {
            engine: engine.and_then(resolve),
            with,
            game: game.filter(|it| !it.is_empty()),
        });
    }

    /// It gives way to any message that comes meanwhile.
    fn send_diagnostics(&mut self, inbox: &Inbox) -> io::Result<()> {
        let edited = std::mem::take(&mut self.edited);
        if self.workspace.is_slow() {
            for path in edited {
                let found = self.workspace.file_diagnostics(&path);
                self.publish(path, found)?;
            }
            if !inbox.stays_empty(PAUSE) {
                return Ok(());
            }
        }
        let Some(mut all) = self.workspace.diagnostics(&|| !inbox.is_empty()) else {
            return Ok(());
        };
        self.is_due = false;
        for path in self.published.keys().chain(self.uris.keys()) {
            all.entry(path.clone()).or_default();
        }
        all.retain(|path, found| self.published.get(path) != Some(found));
        all.into_iter().try_for_each(|(path, found)| self.publish(path, found))?;
        self.published.retain(|path, found| !found.is_empty() || self.uris.contains_key(path));
        Ok(())
    }

    fn publish(&mut self, path: PathBuf, found: Vec<Diagnostic>) -> io::Result<()> {
        let diagnostics: Vec<Value> = found.iter().map(|it| self.diagnostic(it)).collect();
        let params = json!({ "uri": self.uri(&path), "diagnostics": diagnostics });
        self.published.insert(path, found);
        Message::from(Notification::new("textDocument/publishDiagnostics".into(), params))
            .write(&mut self.output)
    }

    fn uri(&self, path: &Path) -> String {
        self.uris.get(path).cloned().unwrap_or_else(|| uri::from_path(path))
    }
}
