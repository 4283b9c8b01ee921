//! The contexts in which a state, or an action function, may run.

use std::fmt;

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic};

use crate::check::Checker;

/// A set of them, with the bits that the engine's `SUF_` constants have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Uses(pub(super) i32);

impl Uses {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ACTOR: Self = Self(1);
    pub(super) const OVERLAY: Self = Self(2);
    pub(super) const WEAPON: Self = Self(4);
    pub(super) const ITEM: Self = Self(8);
    pub(super) const ALL: Self = Self(15);

    const NAMED: [(&str, Self); 4] = [
        ("Actor", Self::ACTOR),
        ("Overlay", Self::OVERLAY),
        ("Weapon", Self::WEAPON),
        ("Item", Self::ITEM),
    ];

    fn named(name: &Name) -> Option<Self> {
        Self::NAMED.iter().find(|(word, _)| word.eq_ignore_ascii_case(name.key)).map(|&(_, it)| it)
    }

    pub(super) fn listed(names: &[Name]) -> Self {
        Self(names.iter().filter_map(Self::named).fold(0, |all, it| all | it.0))
    }

    pub(super) fn check_list(c: &mut Checker, names: &[Name]) {
        for name in names.iter().filter(|name| Self::named(name).is_none()) {
            let error = Diagnostic::new(
                Code::UnknownName,
                name.span,
                format!("unknown use `{}`", name.text),
            );
            c.report(error.help(format!("the uses are {}", Self::ALL)));
        }
    }

    pub(super) fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether `self` may then be another actor than the one that has the state.
    pub(super) fn is_on_behalf(self) -> bool {
        self.contains(Self::WEAPON) || self.contains(Self::ITEM)
    }

    pub(super) fn has_invoker(self) -> bool {
        self.is_on_behalf() || self.contains(Self::OVERLAY)
    }
}

impl fmt::Display for Uses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words: Vec<_> = Self::NAMED
            .iter()
            .filter(|(_, it)| self.contains(*it))
            .map(|&(word, _)| word)
            .collect();
        write!(f, "`({})`", words.join(", "))
    }
}
