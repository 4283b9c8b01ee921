//! Runs the binaries in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(crate) const PENTAD: &str = env!("CARGO_BIN_EXE_pentad");
pub(crate) const PENTAD_VM: &str = env!("CARGO_BIN_EXE_pentad-vm");

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) output: String,
    pub(crate) errors: String,
}

impl Ran {
    pub(crate) fn of(command: &mut Command) -> Self {
        let ran = command.output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Self {
            status: ran.status.code().expect("killed by a signal"),
            output: text(ran.stdout),
            errors: text(ran.stderr),
        }
    }

    /// The output of a run that must succeed in silence.
    #[track_caller]
    pub(crate) fn succeeds(self) -> String {
        assert_eq!((self.status, &*self.errors), (0, ""));
        self.output
    }

    #[track_caller]
    pub(crate) fn fails(self, status: i32, complaint: &str) {
        assert!(self.status == status && self.errors.contains(complaint), "{self:#?}");
    }
}

pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Holds a file of `faults/`, renamed to `a` with the same extension.
    pub(crate) fn with_fault(name: &str) -> Self {
        let original = repository().join("crates/pentad/tests/cli/faults").join(name);
        let dir = Self::new();
        fs::copy(&original, dir.path("a").with_extension(original.extension().unwrap())).unwrap();
        dir
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// `arguments` are separated by spaces.
    pub(crate) fn command(&self, binary: &str, arguments: &str) -> Command {
        let mut command = Command::new(binary);
        command.args(arguments.split(' ')).current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("PENTAD_ENGINE");
        command
    }

    pub(crate) fn pentad(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(PENTAD, arguments))
    }

    pub(crate) fn vm(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(PENTAD_VM, arguments))
    }
}

/// A JFlat program whose `main` is these statements, on line 1.
pub(crate) fn jflat_main(statements: &str) -> String {
    format!("class Main {{ public void main(char[][] args) {{ {statements} }} }}\n")
}
