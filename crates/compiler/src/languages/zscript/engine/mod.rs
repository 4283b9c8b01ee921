//! What exists only beside the engine's own scripts: its types, its intrinsics and its console
//! variables. Whatever those scripts declare comes from the user's copy of them. Only what the
//! engine's C++ knows is here.

mod absent;
mod console;
mod conversions;
mod declarations;
mod intrinsics;
mod iterators;
mod names;
mod resources;
pub(super) mod tables;

use pentad_parser::ast::{Name, Version};
use pentad_parser::zscript::LATEST;
use pentad_parser::{Code, Diagnostic, FileId};

use super::files;
use crate::check::Checker;
use crate::ir::ClassId;
use crate::source::Provenance;
pub(super) use absent::{is_well_known_class, needs_engine};
pub(super) use console::{ConsoleVariables, Variable};
pub(super) use declarations::{adapt, library};
pub(super) use intrinsics::is_special;
pub(super) use iterators::IteratorKind;
pub(super) use names::described_receiver;
pub(super) use resources::{check_colour, named_colours};

pub(super) fn is_present(c: &Checker) -> bool {
    c.sources().has_host
}

/// The engine's own class or struct of this name.
pub(super) fn class(c: &Checker, key: &str) -> Option<ClassId> {
    let mut named = is_present(c).then(|| c.classes_named(key))?;
    named.find(|&class| c.unit_of(c.class_ast(class).name.span).origin == Provenance::Host)
}

/// Whether a class is the engine's of this name, or descends from it.
pub(super) fn is_a(c: &Checker, class: ClassId, ancestor: &str) -> bool {
    self::class(c, ancestor).is_some_and(|ancestor| c.is_a(class, ancestor))
}

pub(super) fn version(c: &Checker) -> Option<Version> {
    let root = c.sources().iter().position(|it| it.unit.origin == Provenance::Host)?;
    Some(files::version(c.sources(), FileId(root as u32)))
}

/// Whether the engine may have built-in flags and properties that our tables lack.
pub(super) fn is_newer_than_tables(c: &Checker) -> bool {
    version(c).is_some_and(|version| version > LATEST)
}

/// Improves the report of an unknown name.
pub(super) fn explain(c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
    if !is_present(c) {
        return absent::explain(c, name, report);
    } else if report.help.is_some()
        || report.code != Code::UnknownName
        || c.current_function().is_none()
    {
        return report;
    }
    let specials = tables::SPECIALS.values().map(|special| special.name);
    let known = || {
        intrinsics::NAMES.into_iter().chain(specials).chain(tables::cvars().map(|[name, ..]| name))
    };
    report.maybe_help(c.did_you_mean(name, known))
}
