use std::ops::BitOr;

/// A word that qualifies a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    /// Visible only in the declaring class.
    Private,
    /// Visible in the declaring class and its descendants.
    Protected,
    /// Belongs to no object.
    Static,
    /// Stands for a value that is known at compile time.
    Constant,
    ReadOnly,
    /// A parameter that is another name for its argument.
    ByReference,
    Virtual,
    Override,
    Abstract,
    Final,
    /// A method that does not change its receiver.
    Pure,
    /// A method that is called by naming it, or by assigning to it.
    Property,
    /// A property that is found where a field would be, for languages that have no others.
    Accessor,
    /// An array that is made with the length in its declaration.
    Sized,
    /// Adds members to a type that is declared elsewhere.
    Extension,
    /// Defined by the application that the language is embedded in.
    Foreign,
    /// Runs in the simulation's half of that application.
    Simulation,
    /// Runs in its presentation half.
    Presentation,
    /// Runs in either half, and changes neither.
    Neutral,
    /// Runs in the half of whichever object it is called on.
    Adaptive,
    /// Weakens the modifier beside it: that is promised, but not checked.
    Unchecked,
    /// A read-only variable that the package which declares it may change; or a type that only that
    /// package may name.
    Internal,
    /// A field that has one value for each class.
    PerClass,
    /// A method that may run on behalf of another object.
    Action,
    /// A function that takes any number of arguments after its last.
    Variadic,
    /// A field that another declaration brings with it, and that gives way to one that is written.
    Implied,
    /// A constant that is a member of an enumeration.
    Enumerator,
    /// A type whose value is stored where its variable is, though it is usually a reference.
    InPlace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers(u32);

impl Modifiers {
    pub const NONE: Self = Self(0);

    pub const fn of(modifier: Modifier) -> Self {
        Self(1 << modifier as u32)
    }

    pub const fn has(self, modifier: Modifier) -> bool {
        self.0 & Self::of(modifier).0 != 0
    }
}

impl From<Modifier> for Modifiers {
    fn from(modifier: Modifier) -> Self {
        Self::of(modifier)
    }
}

impl<T: Into<Modifiers>> BitOr<T> for Modifiers {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}
