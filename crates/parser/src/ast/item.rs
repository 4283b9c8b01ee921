use super::{Attribute, Expr, HostItem, Modifiers, Name, Stmt, Type, Variable};
use crate::Span;

/// A declaration, in a file or in a class.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Include(Include<'a>),
    /// The whole of an input that is only an expression.
    Expression(&'a Expr<'a>),
    /// A statement that stands among the declarations of REPL input, as a function of it alone.
    Statement(&'a Function<'a>),
    Class(&'a Class<'a>),
    Function(&'a Function<'a>),
    /// Announces a function that is defined elsewhere.
    Prototype(&'a Function<'a>),
    Variable(&'a Variable<'a>),
    /// Another name for a type.
    Alias(&'a Alias<'a>),
    /// The members of the [`ClassKind::Mixin`] of this name, as if they were written here.
    Mix(Name<'a>),
    /// The items that follow belong to this namespace.
    Namespace(&'a [Name<'a>]),
    /// Lets the file use a namespace's members by their bare names.
    Using(&'a [Name<'a>], Reach),
    Host(&'a HostItem<'a>),
    /// Something that parses but that Pentad does not implement, and what to call it.
    Unsupported(&'static str, Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Itself,
    Children,
    /// Itself and everything below it.
    Tree,
}

#[derive(Clone, Copy, Debug)]
pub struct Include<'a> {
    pub path: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Alias<'a> {
    pub name: Name<'a>,
    pub generics: Generics<'a>,
    pub ty: Type<'a>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Generics<'a> {
    pub params: &'a [Name<'a>],
    /// What must hold of the types, its own or its class's, for the declaration to exist.
    pub condition: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub attributes: &'a [Attribute<'a>],
    pub generics: Generics<'a>,
    pub base: Option<Type<'a>>,
    pub interfaces: &'a [Type<'a>],
    /// The only classes that may derive from it, if it names any.
    pub heirs: Option<&'a [Name<'a>]>,
    pub members: &'a [Item<'a>],
}

impl<'a> Class<'a> {
    pub const fn new(name: Name<'a>, kind: ClassKind, members: &'a [Item<'a>]) -> Self {
        Self {
            name,
            kind,
            modifiers: Modifiers::NONE,
            attributes: &[],
            generics: Generics { params: &[], condition: None },
            base: None,
            interfaces: &[],
            heirs: None,
            members,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Struct,
    Mixin,
    Interface,
    Enum,
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub role: Role,
    pub modifiers: Modifiers,
    pub attributes: &'a [Attribute<'a>],
    pub generics: Generics<'a>,
    pub params: &'a [Variable<'a>],
    /// Empty, or one `void`, for none.
    pub results: &'a [Type<'a>],
    pub body: Body<'a>,
    pub span: Span,
}

impl<'a> Function<'a> {
    /// With its body, which its own span need not take in.
    pub fn extent(&self) -> Span {
        match self.body {
            Body::Block(_, body) if body.end > self.span.end => self.span.to(body),
            _ => self.span,
        }
    }

    /// A static function that takes and gives nothing.
    pub fn new(name: Name<'a>, body: Body<'a>, span: Span) -> Self {
        Self {
            name,
            role: Role::Static,
            modifiers: Modifiers::NONE,
            attributes: &[],
            generics: Generics::default(),
            params: &[],
            results: &[],
            body,
            span,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Has no receiver.
    Static,
    Method,
    Constructor,
    /// Runs when its object is deleted.
    Destructor,
}

#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    Block(&'a [Stmt<'a>], Span),
    /// The name of one of the VM's natives or instructions. Only libraries can write this.
    Native(&'a str),
    /// Abstract or foreign.
    Missing,
}
