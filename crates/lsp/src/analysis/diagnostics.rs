//! Errors and warnings, and the rewrites that they offer.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use pentad_compiler::analysis::Findings;
use pentad_compiler::{Code, Severity, Sources};

use super::positions::Locator;
use super::{Location, Range, View, Workspace};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub range: Range,
    pub severity: Severity,
    pub code: String,
    /// With the help on a line of its own.
    pub message: String,
    pub related: Vec<(Location, String)>,
    /// Each is an alternative to the others.
    pub fixes: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    pub location: Location,
    pub text: String,
}

pub(super) type ByFile = BTreeMap<PathBuf, Vec<Diagnostic>>;

impl Workspace {
    /// Those of every program that has an open file. `None` if `is_cancelled` has said so meanwhile.
    pub fn diagnostics(&mut self, is_cancelled: &dyn Fn() -> bool) -> Option<ByFile> {
        self.refresh();
        let (mut all, copies) = (ByFile::new(), self.copies.as_ref().map(|it| it.path()));
        for program in &mut self.programs {
            let findings = program.check_all(is_cancelled)?;
            let mut view = View { program, files: &self.files, copies, file: Sources::ROOT };
            for (path, diagnostic) in view.describe(&findings) {
                let known = all.entry(path).or_default();
                // Two programs may share a file.
                if !known.contains(&diagnostic) {
                    known.push(diagnostic);
                }
            }
        }
        Some(all)
    }

    /// Whether [`Self::diagnostics`] takes too long to wait for at every key.
    pub fn is_slow(&self) -> bool {
        self.programs.iter().any(|program| program.is_slow())
    }

    /// Those of one file, without checking the functions of any other.
    pub fn file_diagnostics(&mut self, path: &Path) -> Vec<Diagnostic> {
        let Some(mut view) = self.view(path).filter(|it| it.program.project.is_own(it.file)) else {
            return Vec::new();
        };
        let (findings, own) = (view.program.check_file(view.file), view.lines().path);
        view.describe(&findings)
            .into_iter()
            .filter(|(path, _)| *path == own)
            .map(|(_, it)| it)
            .collect()
    }
}

impl View<'_> {
    fn describe(&mut self, findings: &Findings) -> Vec<(PathBuf, Diagnostic)> {
        let (mut locator, start) =
            (Locator::default(), pentad_compiler::Span::start_of(Sources::ROOT));
        let problem = self.program.start.game.as_ref().err();
        let problem = problem.map(|it| pentad_compiler::Diagnostic::new(Code::Include, start, it));
        let describe = |found: &pentad_compiler::Diagnostic| {
            let mut locate = |span| locator.locate(self, span);
            let Location { path, range } = locate(found.span);
            let others = found.labels.iter().filter(|label| label.span != found.span);
            let diagnostic = Diagnostic {
                range,
                severity: found.code.severity(),
                code: found.code.to_string(),
                message: found
                    .help
                    .iter()
                    .fold(found.message.clone(), |text, help| format!("{text}\n{help}")),
                related: others.map(|label| (locate(label.span), label.message.clone())).collect(),
                fixes: found
                    .fixes
                    .iter()
                    .map(|fix| Edit { location: locate(fix.span), text: fix.text.clone() })
                    .collect(),
            };
            (path, diagnostic)
        };
        problem.iter().chain(&findings.diagnostics).map(describe).collect()
    }
}
