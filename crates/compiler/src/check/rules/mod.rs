//! What the checker asks a language.
//!
//! The checker owns scopes, classes, calls, places and control flow. Where languages differ by a
//! plain choice, it reads their [`Policy`]. Otherwise it asks one of the traits here, which answers by
//! building typed nodes through the checker's [interface](super::interface).
//!
//! No operand that a rule is given has the type `Error` or `Void`. A method with a default is one
//! that only some languages have a use for.

mod bodies;
mod border;
mod conversions;
mod declarations;
mod events;
mod expressions;
mod messages;
mod operators;
mod policy;
mod program;
mod session;
mod types;

pub(crate) use bodies::{BodyRules, Iteration};
pub(crate) use border::{BorderRules, Crossing, DynamicExport, Subject};
pub(crate) use conversions::ConversionRules;
pub(crate) use declarations::{DeclarationRules, ImplicitParameters};
pub(crate) use events::{Call, Event, Mention, Route};
pub(crate) use expressions::ExpressionRules;
pub(crate) use messages::MessageRules;
pub(crate) use operators::OperatorRules;
pub(crate) use policy::{
    ArrayClass, ConstantCondition, Construction, Dispatch, ErrorLine, Fields, Lookup, Members,
    Namespaces, NullCall, Overloading, Overriding, Policy, Receivers, RepeatedCase, Shadowing,
    Units,
};
pub(crate) use program::{MissingEntryPoint, ProgramRules};
pub(crate) use session::{Contents, SessionRules};
pub(crate) use types::{TypeRules, Usage};

/// All that the checker knows of a language.
pub(crate) trait Rules:
    TypeRules
    + DeclarationRules
    + ConversionRules
    + OperatorRules
    + ExpressionRules
    + BodyRules
    + MessageRules
    + ProgramRules
    + BorderRules
    + SessionRules
{
    fn policy(&self) -> &'static Policy;
}
