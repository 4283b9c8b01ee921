//! `StateLabel` values. A positive one is a name. A negative one stands for one state: -1 for the first
//! of all, and so on.

use crate::analysis::Category;
use crate::ir::ClassId;
use pentad_parser::ast::Name;
use pentad_parser::ast::{HostItem, StateLine, Word};
use pentad_parser::{Code, Diagnostic, Span};

use super::states::{StateId, ancestor_named, label_key};
use crate::check::Checker;
use crate::ir::{Build, Expr};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine, runtime};

impl ZScript {
    /// `value` is a constant string or name. Only one with a class in front is looked up now.
    pub(crate) fn named_label(&self, c: &mut Checker, value: Expr) -> Expr {
        let span = value.span();
        let name = c.coerce(value, STRING);
        let text =
            String::from_utf8_lossy(c.string_constant(&name).unwrap_or_default()).into_owned();
        let class = c.enclosing_classes().next();
        class.inspect(|&class| note_label(c, class, Name { text: &text, key: &text, span }));
        let number = match text.split_once("::") {
            _ if text.is_empty() => {
                Err(Diagnostic::new(Code::BadLiteral, span, "a label cannot be empty")
                    .help("for none, write `null`"))
            }
            Some((qualifier, label)) => self
                .find_qualified(c, qualifier, label, span)
                .map(|state| -self.state_number(c, Some(state))),
            None => Ok(self.label_name(&label_key(&text))),
        };
        match number {
            Ok(number) => c.constant(number).retyped(LABEL),
            Err(error) => c.fail(error),
        }
    }

    /// The colon keeps a label from deciding how an ordinary name is spelt.
    pub(super) fn label_name(&self, key: &str) -> i32 {
        self.names.borrow_mut().intern(format!(":{key}").as_bytes())
    }

    /// Counting from 1, among the states of all classes; 0 if there is no such state.
    pub(super) fn state_number(&self, c: &mut Checker, state: Option<StateId>) -> i32 {
        let Some(StateId { class, position }) = state else { return 0 };
        let table = self.state_table(c, class);
        if position < table.states.len() { (table.first + position + 1) as i32 } else { 0 }
    }

    fn find_qualified(
        &self,
        c: &mut Checker,
        qualifier: &str,
        label: &str,
        span: Span,
    ) -> Result<StateId, Diagnostic> {
        let here = c.enclosing_classes().next().filter(|&class| engine::is_a(c, class, "actor"));
        let here = here.ok_or_else(|| {
            Diagnostic::new(
                Code::Inheritance,
                span,
                "only an actor's code can name a class in a label",
            )
        })?;
        let class = ancestor_named(
            c,
            here,
            Name { text: qualifier, key: &qualifier.to_ascii_lowercase(), span },
        )?;
        let (table, key) = (self.state_table(c, class), label_key(label));
        // A label stands in for those below it that the class lacks.
        let mut prefixes = std::iter::successors(Some(&*key), |it| Some(it.rsplit_once('.')?.0));
        prefixes.find_map(|it| table.labels.get(it).copied()).flatten().ok_or_else(|| {
            Diagnostic::new(
                Code::UnknownName,
                span,
                format!("`{}` has no state `{label}`", c.class_name(class)),
            )
        })
    }

    pub(crate) fn relative_label(&self, c: &mut Checker, distance: Expr) -> Expr {
        let (span, distance) = (distance.span(), self.number(c, distance, INT));
        let owner = c.current_function().and_then(|function| c.owner(function));
        let problem = match (
            self.current_state_code(c).zip(owner),
            distance.constant().map(|it| it.get::<i32>()),
        ) {
            (None, _) => "only a state's own code can jump by a number",
            (Some((code, _)), _) if code.count != 1 => {
                "a line of several frames cannot jump by a number"
            }
            (_, Some(..=0)) => "a jump by a number goes forward, by 1 or more",
            (Some((code, class)), Some(ahead))
                if code.first + ahead as usize >= self.state_table(c, class).states.len() =>
            {
                "this jumps past the class's last state"
            }
            (Some((code, class)), ahead) => {
                let here = self.state_number(c, Some(StateId { class, position: code.first }));
                return match ahead {
                    Some(ahead) => c.constant(-here - ahead).retyped(LABEL),
                    None => runtime::call(c, "#labelafter", [c.constant(here), distance], LABEL),
                };
            }
        };
        c.fail(Diagnostic::new(Code::MisplacedJump, span, problem).help("name a label instead"))
    }
}

/// Tells an editor which of a class's labels a name is, or could become.
pub(super) fn note_label(c: &mut Checker, class: ClassId, name: Name) {
    if !c.is_indexing(name.span) {
        return;
    }
    let lineage: Vec<ClassId> = c.lineage(class).collect();
    let items: Vec<_> = lineage.into_iter().flat_map(|it| c.host_items(it)).collect();
    let lines = items
        .into_iter()
        .flat_map(|it| if let HostItem::States { lines, .. } = it { *lines } else { &[] });
    let mut labels =
        lines.filter_map(|line| if let &StateLine::Label(word) = line { Some(word) } else { None });
    if c.is_completing(name.span) {
        labels.for_each(|label| c.offer(label.text, Category::Label, None));
    } else if let Some(Word { text, span }) =
        labels.find(|it| it.text.eq_ignore_ascii_case(name.text))
    {
        c.note_likely_reference(name, Name { text, key: text, span }, Category::Label);
    }
}
