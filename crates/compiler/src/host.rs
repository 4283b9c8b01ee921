//! What the embedder lends to a program: functions and classes, described apart from any language.

use pentad_bytecode::Scalar;

/// The type of a Rust value, as far as a script can have one like it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueType {
    Nothing,
    Scalar(Scalar),
    Text,
    Optional(Box<ValueType>),
    List(Box<ValueType>),
    /// A list of this length.
    Vector(Box<ValueType>, usize),
    /// Its keys are text.
    Map(Box<ValueType>),
    /// Any object of the script's.
    Object,
    /// With its parameters and its result.
    Function(Vec<ValueType>, Box<ValueType>),
    /// The host's class, or the script's struct, that has this name.
    Named(&'static str),
    /// Only a value can tell.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct HostFunction {
    pub name: String,
    /// A member's object is not among them.
    pub params: Vec<ValueType>,
    pub result: ValueType,
    pub role: HostRole,
}

/// Each but the first has the name of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostRole {
    Function,
    Method(&'static str),
    Getter(&'static str),
    Setter(&'static str),
}

#[derive(Clone, Debug, Default)]
pub struct HostDeclarations {
    pub classes: Vec<&'static str>,
    pub functions: Vec<HostFunction>,
}

impl HostFunction {
    pub(crate) fn class(&self) -> Option<&'static str> {
        match self.role {
            HostRole::Function => None,
            HostRole::Method(class) | HostRole::Getter(class) | HostRole::Setter(class) => {
                Some(class)
            }
        }
    }

    pub(crate) fn is_accessor(&self) -> bool {
        matches!(self.role, HostRole::Getter(_) | HostRole::Setter(_))
    }

    /// The name that a module imports it by, after the [prefix](pentad_bytecode::HOST_PREFIX).
    pub fn import_name(&self) -> String {
        match self.role {
            HostRole::Function => self.name.clone(),
            HostRole::Method(class) => format!("{class}.{}", self.name),
            HostRole::Getter(class) => format!("{class}.{}.get", self.name),
            HostRole::Setter(class) => format!("{class}.{}.set", self.name),
        }
    }
}
