//! Turns syntax trees into a typed [`Program`], by one language's [`Rules`].
//!
//! Nothing is checked before something needs it: not a function, nor a signature, nor a field's
//! type. [`driver`] says what is needed first. Checking goes on after an error: what is wrong gets
//! the type `Error`, which fits everywhere, so that one mistake is reported once.
//!
//! The [`Checker`] is made of parts. Each is declared in the folder that looks after it, and only
//! that folder can touch its private fields. Languages can touch none; they have the [`interface`].

mod body;
mod border;
mod declarations;
mod driver;
mod expressions;
mod index;
mod interface;
mod reports;
mod rules;
mod session;
mod statements;
mod worklist;

use std::rc::Rc;

use pentad_parser::Span;

use crate::ir::{Program, Site};
use crate::source::Sources;
use body::BodyContext;
use border::Border;
use declarations::{Declarations, ScopeId};
pub(crate) use declarations::{Declared, Denotation, SymbolKind};
pub(crate) use driver::{Checked, check};
use expressions::Generated;
pub(crate) use expressions::{Argument, Entity, ReadOnly};
use index::Index;
pub(crate) use index::analyse;
pub(crate) use interface::{arithmetic_op, bitwise_op, comparison_op, shift_op};
pub(crate) use reports::NODE;
use reports::Reports;
pub(crate) use rules::{
    ArrayClass, BodyRules, BorderRules, Call, ConstantCondition, Construction, Contents,
    ConversionRules, Crossing, DeclarationRules, Dispatch, DynamicExport, ErrorLine, Event,
    ExpressionRules, Fields, ImplicitParameters, Iteration, Lookup, Members, Mention, MessageRules,
    MissingEntryPoint, Namespaces, NullCall, OperatorRules, Overloading, Overriding, Policy,
    ProgramRules, Receivers, RepeatedCase, Route, Rules, SessionRules, Shadowing, Subject,
    TypeRules, Units, Usage,
};
use session::SessionState;
pub(crate) use session::{Plan, ReplInput, SessionChecker};
use worklist::Worklist;

#[derive(Clone)]
pub(crate) struct Checker<'a> {
    rules: Rc<dyn Rules>,
    policy: &'static Policy,
    sources: Sources,
    /// What is being made.
    program: Program,
    /// Where the nodes that are built now come from.
    site: Site,

    declarations: Declarations<'a>,
    body: BodyContext<'a>,
    generated: Generated,
    border: Border,
    worklist: Worklist,
    reports: Reports,
    session: SessionState,
    /// Only for an editor.
    index: Option<Box<Index<'a>>>,
}

impl Checker<'_> {
    pub(crate) fn new(rules: Rc<dyn Rules>, sources: Sources) -> Self {
        Self {
            policy: rules.policy(),
            rules,
            program: Program::default(),
            site: Site::start_of(Span::start_of(Sources::ROOT)),
            declarations: Declarations::new(),
            body: BodyContext::new(ScopeId::GLOBAL),
            generated: Generated::default(),
            border: Border::default(),
            worklist: Worklist::default(),
            reports: Reports::new(&sources),
            session: SessionState::new(),
            index: None,
            sources,
        }
    }

    /// They are not borrowed from the checker, since they take it to work on.
    fn rules(&self) -> Rc<dyn Rules> {
        self.rules.clone()
    }
}
