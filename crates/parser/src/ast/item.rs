use super::{Name, Stmt, Type, Variable};
use crate::Span;

/// A declaration, in a file or in a class.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Include(Include<'a>),
    Class(&'a Class<'a>),
    Function(&'a Function<'a>),
    Variable(Modifiers, &'a Variable<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Include<'a> {
    pub path: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub base: Option<Type<'a>>,
    pub members: &'a [Item<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub role: Role,
    pub modifiers: Modifiers,
    pub params: &'a [Variable<'a>],
    /// Empty, or one `void`, for none.
    pub results: &'a [Type<'a>],
    pub body: Body<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Has no receiver.
    Static,
    Method,
    Constructor,
}

#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    Block(&'a [Stmt<'a>]),
    /// The name of one of the VM's natives. Only libraries can write this.
    Native(&'a str),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Modifiers {
    pub visibility: Visibility,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Everywhere,
    /// In the declaring class and its descendants.
    Descendants,
}
