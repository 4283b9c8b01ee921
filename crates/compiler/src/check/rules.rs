//! What the checker asks a language.
//!
//! The checker owns scopes, classes, calls, places and control flow. Wherever languages disagree it
//! asks [`Rules`], which answers by building typed nodes with the checker's own tools. No operand
//! that a rule is given has the type `Error` or `Void`. A method with a default is one that only
//! some languages have a use for.

use std::rc::Rc;

use pentad_bytecode::Op;
use pentad_parser::ast::{self, BinaryOp, Literal, Name, UnaryOp};
use pentad_parser::{Diagnostic, Span};

use super::{Argument, Checker, Entity, Sort};
use crate::program::{Body, ClassId, FunctionId};
use crate::tree::{Callee, Expr, Kind, LocalId};
use crate::types::{Ty, Types};

/// The differences that are plain choices.
pub(crate) struct Policy {
    /// The type names that need no declaration, by key.
    pub(crate) built_in_types: &'static [(&'static str, Ty)],
    /// The key of the library class that a class extends if it names none.
    pub(crate) root_class: Option<&'static str>,
    /// How the language writes a method's own object.
    pub(crate) this: &'static str,
    pub(crate) members: Members,
    /// What a name may stand for, in order of preference: in an expression, and when it is called.
    pub(crate) operand_sorts: &'static [Sort],
    pub(crate) callee_sorts: &'static [Sort],
    pub(crate) shadowing: Shadowing,
    pub(crate) dispatch: Dispatch,
    pub(crate) error_line: ErrorLine,
    pub(crate) overloading: Overloading,
    pub(crate) construction: Construction,
    pub(crate) receivers: Receivers,
    /// Whether a conditional's arms may be without a value.
    pub(crate) has_void_arms: bool,
    /// Whether a `switch`, like a `goto`, may not jump past a declaration.
    pub(crate) forbids_skipping: bool,
    /// `None` if all declarations are global.
    pub(crate) namespaces: Option<Namespaces>,
    pub(crate) lookup: Lookup,
}

impl Policy {
    /// The choices of a language with one global scope, and no overloading but of constructors.
    pub(crate) const PLAIN: Self = Self {
        built_in_types: &[],
        root_class: None,
        this: "this",
        members: Members::ThroughObject,
        operand_sorts: &[Sort::Value],
        callee_sorts: &[Sort::Function],
        shadowing: Shadowing::Outer,
        dispatch: Dispatch::MarkedAndChecked,
        error_line: ErrorLine::OfOperation,
        overloading: Overloading::Constructors,
        construction: Construction::Alone,
        receivers: Receivers::Variables,
        has_void_arms: false,
        forbids_skipping: false,
        namespaces: None,
        lookup: Lookup::Early,
    };
}

/// When the language finds what a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookup {
    Early,
    /// As if at run time, so a session checks all its definitions anew for each entry. No value may
    /// then depend on the number of a class or of a function of the typed program.
    Late,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overloading {
    /// An exact match wins; failing that, exactly one must take the arguments.
    Constructors,
    /// Any function may be overloaded, also across classes, and the nearest in every argument wins.
    /// Those with this key may differ in their results alone.
    Nearest { conversions: &'static str },
    /// Functions may share a name. The rules choose among them, or object.
    Unchecked,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construction {
    /// One constructor runs, after the fields' initial values. Without arguments, none need exist.
    Alone,
    /// Likewise, but if there is a constructor, it must take the arguments.
    Required,
    /// The base's constructor runs first, then the fields' initial values, then the body. A
    /// constructor may start by calling another, by this key.
    Chained { key: &'static str },
}

/// How a method relates to the value that it is called on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Receivers {
    /// One that may change a value needs a variable. As a value, a method takes its object first.
    Variables,
    /// A struct's method may change any value, if only a copy. As a value, a method keeps its object.
    Bound,
}

/// Within one file, nothing is private.
#[derive(Clone, Copy)]
pub(crate) struct Namespaces {
    /// The namespace of a file that names none.
    pub(crate) default: &'static str,
    /// Every file uses this one and all below it.
    pub(crate) always_open: &'static str,
}

impl Policy {
    /// The first name that the table has for a type.
    pub(crate) fn built_in_name(&self, ty: Ty) -> &'static str {
        self.built_in_types.iter().find(|&&(_, known)| known == ty).map_or("?", |&(name, _)| name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Members {
    /// A bare name is never a member.
    ThroughObject,
    InScope,
}

/// Which locals a new one may hide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shadowing {
    None,
    /// Those of outer blocks. Parameters belong to the outermost.
    Outer,
    /// Those of outer blocks, and parameters.
    OuterAndParameters,
    /// Even those of its own block.
    All,
}

/// Which methods are virtual.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dispatch {
    All,
    /// Those that say so; an override must say so too.
    Marked,
    /// Likewise, but even the others cannot be called on null.
    MarkedAndChecked,
}

/// Which line a run-time error names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ErrorLine {
    OfOperation,
    OfStatement,
}

/// What a type is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Field,
    Local,
    /// A local that takes the type of its initial value.
    Inferred,
    Parameter,
    Result,
}

/// Something that the checker has just accepted, and that a language may object to.
#[derive(Clone, Copy)]
pub(crate) enum Event<'e> {
    /// A local was declared inside a loop, without a value.
    BlankInLoop(LocalId),
    Read(&'e Expr),
    Written(&'e Expr),
    /// A place was passed by reference.
    Lent(&'e Expr),
    Called(FunctionId),
    /// The call has these named arguments: each one's name, and the position of its parameter.
    Named(FunctionId, &'e [(Span, usize)]),
    Switched(&'e Expr),
    /// A `return` gave fewer values than its function has results.
    ShortReturn,
}

/// How to walk a collection.
pub(crate) struct Iteration {
    pub(crate) start: Vec<Expr>,
    pub(crate) condition: Expr,
    /// One for each of the loop's variables.
    pub(crate) values: Vec<Expr>,
    pub(crate) step: Expr,
}

pub(crate) trait Rules {
    fn policy(&self) -> &'static Policy;

    // Types.

    /// Enters the language's branded types, before anything else is done.
    fn start(&self, _types: &mut Types) {}

    /// A type as the language writes it.
    fn type_name(&self, c: &Checker, ty: Ty) -> String;

    /// A written type that has a meaning of the language's own.
    fn special_type<'a>(&self, _c: &mut Checker<'a>, _written: &ast::Type<'a>) -> Option<Ty> {
        None
    }

    /// The type that a variable really gets. Reports a type that cannot be used so.
    fn type_for(&self, _c: &mut Checker, ty: Ty, _usage: Usage, _written: Span) -> Ty {
        ty
    }

    /// The library class that declares the members of a built-in type.
    fn members_of(&self, _c: &mut Checker, _ty: Ty) -> Option<ClassId> {
        None
    }

    /// The opposite: the type whose members a class declares, if that is not the class itself.
    fn described_type(&self, _c: &mut Checker, _class: ClassId) -> Option<Ty> {
        None
    }

    /// Whether variables of this type own an object that is made with them. Such a variable is
    /// passed by reference as it is.
    fn is_aggregate(&self, _c: &Checker, _ty: Ty) -> bool {
        false
    }

    // Declarations.

    /// A look at the whole program, once everything is declared and before anything is checked.
    fn survey(&self, _c: &mut Checker) {}

    /// The first value of a variable, where that is not simply `written`, or else zero.
    fn initial_value<'a>(
        &self,
        _c: &mut Checker<'a>,
        _ty: Ty,
        _written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        None
    }

    /// Whether a local with no written value keeps its contents when its declaration runs again.
    fn persists(&self, _c: &Checker, _ty: Ty) -> bool {
        false
    }

    /// Reports a value that a named constant cannot have; else gives what its name stands for.
    fn named_constant(&self, _c: &mut Checker, value: Expr) -> Expr {
        value
    }

    /// Reports what else is wrong with one of the program's own classes.
    fn audit_class(&self, _c: &mut Checker, _class: ClassId) {}

    /// Whether a function with a result may have this body. If not: where to say so, and how to
    /// mend it.
    fn always_returns(
        &self,
        _function: &ast::Function,
        _body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        Ok(())
    }

    /// Whether a generic's condition holds of the types that the current scope gives its names.
    fn holds<'a>(&self, _c: &mut Checker<'a>, _condition: &ast::Expr<'a>) -> bool {
        true
    }

    /// Improves the report of an unknown name.
    fn unknown(&self, _c: &Checker, _name: Name, report: Diagnostic) -> Diagnostic {
        report
    }

    // Expressions.

    /// An expression that has a meaning of the language's own.
    fn special<'a>(&self, _c: &mut Checker<'a>, _expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        None
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr;

    /// Converts implicitly to another type, or gives the value back.
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr>;

    /// How to write a conversion that is not implicit.
    fn conversion_hint(&self, _c: &Checker, _from: Ty, _to: Ty) -> Option<String> {
        None
    }

    /// An explicit conversion, written as a cast or as a call of the type; `None` if there is none.
    fn cast(&self, _c: &mut Checker, _arguments: Vec<Expr>, _to: Ty) -> Option<Expr> {
        None
    }

    /// A value as the test of a branch or loop.
    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        c.coerce(value, Ty::BOOL)
    }

    /// `None` if the operator does not take this type.
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr>;

    /// `None` if the operator does not take these types.
    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr>;

    /// The value that `op=` assigns.
    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        self.binary(c, op, current, right)
    }

    /// The key of the method that performs `op=` in place, where the target's type has it.
    fn assigning_method(&self, _op: BinaryOp) -> Option<&'static str> {
        None
    }

    fn binary_hint(&self, _c: &Checker, _op: BinaryOp, _left: Ty, _right: Ty) -> Option<String> {
        None
    }

    /// `None` if the arms do not go together.
    fn conditional(
        &self,
        _c: &mut Checker,
        _condition: Expr,
        _then: Expr,
        _otherwise: Expr,
    ) -> Option<Expr> {
        None
    }

    /// A member that no class declares, such as an array's length. Else gives the subject back.
    fn member<'a>(
        &self,
        _c: &mut Checker<'a>,
        subject: Entity<'a>,
        _name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        Err(subject)
    }

    /// An element of something other than a plain array. Else gives the subject back.
    fn index<'a>(
        &self,
        _c: &mut Checker<'a>,
        subject: Entity<'a>,
        _indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        Err(subject)
    }

    /// The value that reading a place gives.
    fn load(&self, _c: &mut Checker, place: Expr) -> Expr {
        place
    }

    /// Assigns to an [aggregate](Self::is_aggregate).
    fn assign_aggregate(&self, c: &mut Checker, _target: Expr, _value: Expr) -> Expr {
        c.poison()
    }

    /// A call of a function that the library declares as `"built-in"`, because no signature could
    /// describe it.
    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        _function: FunctionId,
        _receiver: Option<Entity<'a>>,
        _arguments: Vec<Argument<'a>>,
    ) -> Expr {
        c.poison()
    }

    /// Calls a function value, which is the first operand.
    fn call_value(&self, c: &mut Checker, operands: Vec<Expr>, result: Ty) -> Expr {
        c.node(result, Kind::Call(Callee::Value, operands))
    }

    // Statements.

    /// `None` if the collection cannot be walked with this many variables.
    fn iterate(&self, _c: &mut Checker, _collection: Expr, _variables: usize) -> Option<Iteration> {
        None
    }

    /// The type that a `switch` on a value of this type compares in. It is stored as an `i32`.
    fn switch_type(&self, _c: &mut Checker, _ty: Ty) -> Ty {
        Ty::I32
    }

    /// What a `break` or `continue` without enough loops does, once it has left every `try` of its
    /// function. `None` if it is an error.
    fn stray_jump(&self, _c: &mut Checker) -> Option<Expr> {
        None
    }

    /// The type of what may be thrown.
    fn throwable(&self, _c: &mut Checker) -> Ty {
        Ty::Any
    }

    /// What ends a run when nothing catches the `Any` that was thrown.
    fn uncaught(&self, c: &mut Checker, thrown: Expr) -> Expr {
        c.apply(Op::Rethrow, [thrown], Ty::Void)
    }

    fn observe(&self, _c: &mut Checker, _event: Event) {}

    /// A last look at a function's tree.
    fn finish_body(&self, _body: &mut Body, _types: &mut Types) {}

    // Programs.

    /// The function that a run starts with. `Err` holds how to write the missing entry point. If the
    /// language has set-up to do, it does so even without one, where the program is open.
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str>;

    /// Writes a value and ends the line, as the language would; `None` if it has no way to.
    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr>;

    /// The usual types for a truth value, an integer, a real and text.
    fn usual_types(&self, c: &mut Checker) -> [Ty; 4];

    /// Why an operator converts an operand of one type to another.
    fn conversion_rule(&self, c: &Checker, op: BinaryOp, from: Ty, to: Ty) -> &'static str;

    /// Whether `pentad test` runs this function, which is static and takes and gives nothing.
    fn is_test(&self, _function: &ast::Function) -> bool {
        false
    }

    /// Defines the library functions whose code depends on the whole program. It is called each
    /// time that all the functions needed so far have been checked.
    fn complete(&self, _c: &mut Checker) {}

    // Sessions.

    /// The rules for a further entry. These stay as they are, in case it is refused.
    fn successor(&self) -> Rc<dyn Rules>;

    /// What must run before an entry's statements, besides the initialisers of globals.
    fn set_up(&self, _c: &mut Checker) -> Vec<FunctionId> {
        Vec::new()
    }

    /// Stores a variable where later entries will find it, if the language has a place of its own
    /// for that. Else gives the value back.
    fn keep_variable(&self, _c: &mut Checker, _name: Name, value: Expr) -> Result<Expr, Expr> {
        Err(value)
    }

    /// A function that gives, as text, what an entry's run has settled that the compiler must know.
    fn journal(&self, _c: &mut Checker) -> Option<FunctionId> {
        None
    }

    /// Takes in that text.
    fn read_journal(&self, _text: &str) {}
}
