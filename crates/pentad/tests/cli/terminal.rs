//! `pentad repl` in a pseudo-terminal.

use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::sandbox::*;

const LEFT: &str = "\x1b[D";
const UP: &str = "\x1b[A";
const CTRL_C: &str = "\x03";

struct Terminal(PtySession);

impl Terminal {
    fn open(sandbox: &Sandbox) -> Self {
        let mut command = std::process::Command::new(PENTAD);
        command.args(["repl", "--lang", "butter"]);
        command.env("TERM", "xterm").env("XDG_STATE_HOME", sandbox.path("state"));
        let options = Options::new().timeout_ms(Some(120_000)).strip_ansi_escape_codes(true);
        let mut terminal = Self(spawn_with_options(command, options).unwrap());
        terminal.press("", "butter> ");
        terminal
    }

    /// Gives what is shown before `awaited`.
    #[track_caller]
    fn press(&mut self, keys: &str, awaited: &str) -> String {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self.0.exp_string(awaited).unwrap()
    }

    /// Presses the keys and Enter; gives what is shown between that line and the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"), "\n");
        let shown = self.press("", "> ");
        shown.rsplit_once('\n').map_or("", |(lines, _)| lines).trim().into()
    }

    fn leave(mut self) {
        self.0.send_control('d').unwrap();
        self.0.exp_eof().unwrap();
        let status = self.0.process().wait().unwrap();
        assert!(matches!(status, rexpect::process::WaitStatus::Exited(_, 0)));
    }
}

#[test]
fn lines_can_be_edited_and_recalled_also_in_a_later_session() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    assert_eq!(terminal.enter(&format!("10 + 3{LEFT}2")), "33");
    assert_eq!(terminal.enter(&format!("{UP} + 100")), "133");
    terminal.leave();

    let mut terminal = Terminal::open(&sandbox);
    assert_eq!(terminal.enter(UP), "133");
    terminal.leave();
}

#[test]
fn an_entry_goes_on_until_it_is_whole_or_dropped() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.press("int twice (int n) {\r", "......> ");
    assert_eq!(["\treturn 2 * n;", "", "}"].map(|line| terminal.enter(line)), [""; 3]);
    terminal.press("int twice (int n) {\r", "......> ");
    terminal.press(CTRL_C, "butter> ");
    assert_eq!(terminal.enter("pri (twice (21))"), "42");
    // A paste is one entry, so this `else` finds its `if`.
    terminal.press("\x1b[200~if (0) pri (1);\relse pri (70 + 7);\x1b[201~\r", "77");
    terminal.press("", "butter> ");
    terminal.leave();
}

#[test]
fn ctrl_c_stops_an_entry_and_keeps_what_it_did() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.enter("int x = 1");
    terminal.press("x = 2; pri (600 + 66); prs (\"\\n\"); while (1) ;\r", "666");
    terminal.press(CTRL_C, "interrupted");
    terminal.press("", "butter> ");
    assert_eq!(terminal.enter("for (int i = 0; i < 100000; i += 1) x += 1; x"), "100002");
    terminal.leave();
}

#[test]
fn tab_completes_names_and_members() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.enter("struct box { int weight; }");
    terminal.enter("box parcel = new box ()");
    terminal.enter("parcel.weight = 42");
    assert_eq!(terminal.enter("parc\t.wei\t"), "42");
    terminal.leave();
}
