//! Members that only the host application gives a meaning to: properties, flags, default values and
//! state machines.

use super::{Expr, Function, Name};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub enum HostItem<'a> {
    /// A name by which [`Setting`]s reach these fields.
    Property {
        name: Name<'a>,
        fields: &'a [Name<'a>],
    },
    /// A name for one bit of a field.
    Flag {
        name: Name<'a>,
        field: Name<'a>,
        bit: u32,
    },
    /// What the class's objects start with. The span is that of the keyword.
    Defaults(Span, &'a [Setting<'a>]),
    States {
        keyword: Span,
        uses: Option<&'a [Name<'a>]>,
        lines: &'a [StateLine<'a>],
    },
    /// Something that Pentad's grammar passes over but the host's does not, and the host's rule.
    Irregular(Span, &'static str),
}

#[derive(Clone, Copy, Debug)]
pub struct Setting<'a> {
    /// The parts of a dotted name.
    pub path: &'a [Name<'a>],
    pub value: SettingValue<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum SettingValue<'a> {
    Flag(bool),
    Constants(&'a [Expr<'a>]),
    /// A method that computes the value anew each time.
    Computed(&'a Function<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum StateLine<'a> {
    Label(Word<'a>),
    Frames(&'a Frames<'a>),
    Flow(Flow<'a>, Span),
}

/// Text that need not be a name.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// One state for each letter.
#[derive(Clone, Copy, Debug)]
pub struct Frames<'a> {
    pub sprite: Word<'a>,
    pub letters: Word<'a>,
    pub duration: Expr<'a>,
    pub options: &'a [Invocation<'a>],
    pub action: Option<Action<'a>>,
}

/// A name, and its arguments if it has any.
#[derive(Clone, Copy, Debug)]
pub struct Invocation<'a> {
    pub name: Name<'a>,
    pub arguments: &'a [Expr<'a>],
}

/// What runs when a state is entered.
#[derive(Clone, Copy, Debug)]
pub struct Action<'a> {
    /// A method without a name of its own.
    pub code: &'a Function<'a>,
    /// The call that it returns the result of, if that was written instead of a block.
    pub call: Option<Invocation<'a>>,
}

/// Where the states before it lead.
#[derive(Clone, Copy, Debug)]
pub enum Flow<'a> {
    Stop,
    /// To the last state itself.
    Wait,
    /// To the last label.
    Loop,
    Goto {
        class: Option<Name<'a>>,
        label: &'a [Name<'a>],
        offset: Option<&'a Expr<'a>>,
    },
}
