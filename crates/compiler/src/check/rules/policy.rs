//! The differences between languages that are plain choices, and need no code of the language's own.

use pentad_bytecode::LetterCase;

use crate::check::SymbolKind;
use crate::ir::Ty;

pub(crate) struct Policy {
    /// The type names that need no declaration, by key.
    pub(crate) built_in_types: &'static [(&'static str, Ty)],
    /// The key of the library class that a class extends if it names none.
    pub(crate) root_class: Option<&'static str>,
    /// `None` if a program cannot extend all arrays at once.
    pub(crate) array_class: Option<ArrayClass>,
    /// Of names.
    pub(crate) letter_case: LetterCase,
    /// How the language writes a method's own object.
    pub(crate) this: &'static str,
    pub(crate) members: Members,
    /// What a name may stand for, in order of preference: in an expression, and when it is called.
    pub(crate) operand_kinds: &'static [SymbolKind],
    pub(crate) callee_kinds: &'static [SymbolKind],
    pub(crate) shadowing: Shadowing,
    pub(crate) fields: Fields,
    pub(crate) dispatch: Dispatch,
    pub(crate) overriding: Overriding,
    pub(crate) units: Units,
    /// Whether a host application declares names that a program may use.
    pub(crate) is_embedded: bool,
    pub(crate) repeated_case: RepeatedCase,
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
    pub(crate) constant_condition: ConstantCondition,
    pub(crate) null_call: NullCall,
    /// The key of the library class of all that may be thrown; `None` if any value may be.
    pub(crate) throwable_class: Option<&'static str>,
    /// The key of the library function that gets what was thrown if nothing catches it.
    pub(crate) uncaught_handler: Option<&'static str>,
    /// How the key of a test starts. A test is static, and takes and gives nothing.
    pub(crate) test_prefix: Option<&'static str>,
}

impl Policy {
    /// The choices of a language with one global scope, and no overloading but of constructors.
    pub(crate) const PLAIN: Self = Self {
        built_in_types: &[],
        root_class: None,
        array_class: None,
        letter_case: LetterCase::Matters,
        this: "this",
        members: Members::ThroughObject,
        operand_kinds: &[SymbolKind::Value],
        callee_kinds: &[SymbolKind::Function],
        shadowing: Shadowing::Outer,
        fields: Fields::Distinct,
        dispatch: Dispatch::MarkedAndChecked,
        overriding: Overriding::ByName,
        units: Units::Merged,
        is_embedded: false,
        repeated_case: RepeatedCase::Refused,
        error_line: ErrorLine::OfOperation,
        overloading: Overloading::Constructors,
        construction: Construction::Alone,
        receivers: Receivers::Variables,
        has_void_arms: false,
        forbids_skipping: false,
        namespaces: None,
        lookup: Lookup::Static,
        constant_condition: ConstantCondition::Ordinary,
        null_call: NullCall::Fails,
        throwable_class: None,
        uncaught_handler: None,
        test_prefix: None,
    };

    /// The first name that the table has for a type.
    pub(crate) fn built_in_name(&self, ty: Ty) -> &'static str {
        self.built_in_types.iter().find(|&&(_, known)| known == ty).map_or("?", |&(name, _)| name)
    }
}

/// When the language finds what a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookup {
    Static,
    /// As if at run time, so a session checks all its definitions anew for each input. No value may
    /// then depend on the number of a class or of a function of the typed program.
    Dynamic,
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Members {
    /// A bare name is never a member.
    ThroughObject,
    InScope,
}

/// The library's generic class of the members of arrays.
#[derive(Clone, Copy)]
pub(crate) struct ArrayClass {
    pub(crate) key: &'static str,
    /// What an extension calls it.
    pub(crate) keyword: &'static str,
}

/// How a field's name relates to those that its class inherits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fields {
    Distinct,
    /// Both fields then exist.
    MayHideInherited,
}

/// Which locals a new one may hide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shadowing {
    None,
    /// Those of outer blocks. Parameters belong to the outermost.
    Outer,
    /// Those of outer blocks, and parameters. Of two parameters with one name, it means the first.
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

/// What a conditional expression gives if its condition is a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstantCondition {
    /// The chosen arm, in the common type of the two.
    Ordinary,
    /// The chosen arm as it is.
    SelectsArm,
}

/// What a call of a null function value does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NullCall {
    Fails,
    /// It gives what a variable of the result's type starts as.
    GivesDefault,
}

/// Which inherited virtual method a method takes the place of, where there is no overloading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overriding {
    /// The nearest of its name, which it must then match.
    ByName,
    /// The one that it matches, where it may leave out the last parameters if they have defaults.
    /// Any other of its name it merely hides.
    BySignature,
}

/// How the names of translation units relate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    /// As if there were one.
    Merged,
    /// A unit's global names and fields may hide those of earlier units.
    Layered,
}

/// What becomes of a `case` whose value an earlier one has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RepeatedCase {
    Refused,
    /// It takes the earlier one's place.
    Replaces,
}
