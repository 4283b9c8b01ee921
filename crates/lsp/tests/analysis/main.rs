//! Tests of the analysis, without the protocol. In a source, `‸` marks the cursor.

mod completion;
mod diagnostics;
mod navigation;
mod rename;
mod robustness;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use pentad_compiler::{Environment, Language, Loader, Package};
use pentad_lsp::analysis::{Game, Position, Range, Settings, System, Workspace};
use tempfile::TempDir;

struct Disk;

impl Loader for Disk {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
    }
}

struct Engine(Option<PathBuf>);

impl Game for Engine {
    fn environment(&self) -> Environment<'_> {
        let host = self.0.as_deref().map(|path| Package { path, loader: &Disk });
        Environment { host, ..Environment::default() }
    }
}

impl System for Disk {
    fn disk(&self) -> &dyn Loader {
        self
    }

    fn open_game(
        &self,
        _: &Path,
        _: Language,
        settings: &Settings,
    ) -> Result<Box<dyn Game>, String> {
        Ok(Box::new(Engine(settings.engine.clone())))
    }
}

fn spec_tests() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../spec-tests")
}

/// A folder with one open file, which is never saved.
struct Editor {
    workspace: Workspace,
    _folder: TempDir,
    path: PathBuf,
    text: String,
    cursor: Position,
}

impl Editor {
    fn new(name: &str, text: &str) -> Self {
        Self::among(&[], name, text)
    }

    fn among(saved: &[(&str, &str)], name: &str, text: &str) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in saved {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), text).unwrap();
        }
        let (path, mut workspace) = (folder.path().join(name), Workspace::new(Disk));
        workspace.open(&path, None, String::new());
        let mut editor = Self {
            workspace,
            _folder: folder,
            path,
            text: String::new(),
            cursor: Position::default(),
        };
        editor.write(text);
        editor
    }

    fn with_engine(text: &str) -> Self {
        let mut editor = Self::new("a.zs", &format!("version \"4.10\"\n{text}"));
        let engine = Some(spec_tests().join("engine"));
        editor.workspace.configure(Settings { engine, ..Settings::default() });
        editor
    }

    fn write(&mut self, text: &str) {
        self.cursor = end_of(text.split('‸').next().unwrap());
        self.text = text.replace('‸', "");
        self.workspace.change(&self.path, self.text.clone());
    }

    fn text_at(&self, range: Range) -> String {
        text_at(&self.text, range)
    }

    /// Each with the text that it is at.
    fn errors(&mut self) -> Vec<(String, String)> {
        let found = self.workspace.diagnostics(&|| false).unwrap().into_values().flatten();
        found.map(|it| (it.code, self.text_at(it.range))).collect()
    }
}

fn end_of(text: &str) -> Position {
    let last = text.rsplit('\n').next().unwrap();
    Position {
        line: text.matches('\n').count() as u32,
        character: last.encode_utf16().count() as u32,
    }
}

fn text_at(text: &str, Range { start, end }: Range) -> String {
    let line: Vec<u16> =
        text.lines().nth(start.line as usize).unwrap_or_default().encode_utf16().collect();
    let end = if end.line == start.line { end.character as usize } else { line.len() };
    String::from_utf16_lossy(&line[(start.character as usize).min(line.len())..end.min(line.len())])
}

/// The same program in each language: a `Box` with a `width` and `grow(amount, times)`, and a function
/// that makes a `box` and a `count`, and then has one more line.
const PROGRAMS: [(&str, &str); 5] = [
    (
        "a.jf",
        "class Box {\n(* How wide it is. *)\npublic int width;\n(* Makes it wider. *)
public int grow(int amount, int times) { return this.width += amount * times; }\n}
class Main { public void main(char[][] args) {\nclass Box box = new Box();\nint count = 1;\nLINE\n} }\n",
    ),
    (
        "a.zs",
        "class Box {\n// How wide it is.\nint width;\n/* Makes it wider. */
int grow(int amount, int times) { return width += amount * times; }\n}
class App { static void Main() {\nBox box = new('Box');\nint count = 1;\nLINE\n} }\n",
    ),
    (
        "a.monkey2",
        "Class Box\n' How wide it is.\nField width:Int\n#rem monkeydoc Makes it wider.\n#end
Method grow:Int( amount:Int,times:Int )\nwidth+=amount*times\nReturn width\nEnd\nEnd
Function Main()\nLocal box:=New Box\nLocal count:=1\nLINE\nEnd\n",
    ),
    (
        "a.jao",
        "/Box {\n## How wide it is.\nValue width = 0;\n}\n## Makes it wider.
/Box/grow(amount, times) { width += amount * times; return width; }
/main() {\nValue box = /Box/New();\nValue count = 1;\nLINE\n}\n",
    ),
    (
        "a.butter",
        "struct Box {\n// How wide it is.\nint width;\n// Makes it wider.
int grow (int amount, int times) { return this.width += amount * times; }\n}
void main () {\nBox box = new Box ();\nint count = 1;\nLINE\n}\n",
    ),
];

fn each(line: &str) -> impl Iterator<Item = (&'static str, Editor)> {
    PROGRAMS
        .into_iter()
        .map(move |(name, text)| (name, Editor::new(name, &text.replace("LINE", line))))
}

fn each_typed(line: &str) -> impl Iterator<Item = (&'static str, Editor)> {
    each(line).filter(|&(name, _)| name != "a.jao")
}
