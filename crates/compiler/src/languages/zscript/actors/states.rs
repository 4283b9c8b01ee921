//! Builds a class's table of states and labels from its `States` blocks.

use super::labels::note_label;
use std::collections::BTreeMap;
use std::rc::Rc;

use pentad_parser::ast::{Flow, HostItem, Name, SettingValue, StateLine};
use pentad_parser::{Code, Diagnostic, Span};

use super::defaults::{effective_parent, settings_of};
use super::frames::Frame;
use super::state_code::StateCode;
use super::state_rules::check_frames;
use super::uses::Uses;
use super::{integer, joined, span_of};
use crate::check::{Checker, NODE};
use crate::ir::{ClassId, FunctionId};
use crate::languages::zscript::types::find_class;
use crate::languages::zscript::{ZScript, engine};

/// The state at this position among a class's own. A `Goto` may point past the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StateId {
    pub(super) class: ClassId,
    pub(super) position: usize,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) uses: Uses,
    pub(super) next: Option<StateId>,
    pub(super) span: Span,
    /// All zero unless the program is to run.
    pub(super) frame: Frame,
    pub(super) action: Option<FunctionId>,
}

/// Each label that a class has or inherits, by its dotted key; `None` where `Stop` has removed one.
pub(super) type Labels = BTreeMap<String, Option<StateId>>;

#[derive(Default)]
pub(super) struct StateTable {
    pub(super) states: Vec<State>,
    pub(super) labels: Labels,
    /// The states of all classes are numbered together. This is the number of the first.
    pub(super) first: usize,
}

/// The key of a label, with the old names of some kinds of death written out.
pub(super) fn label_key(label: &str) -> String {
    let key = label.to_ascii_lowercase();
    let mut parts: Vec<&str> = key.split('.').filter(|part| !part.is_empty()).collect();
    if let Some(first) = parts.first_mut() {
        *first = match *first {
            "xdeath" => "death.extreme",
            "burn" => "death.fire",
            "ice" => "death.ice",
            "disintegrate" => "death.disintegrate",
            other => other,
        };
    }
    parts.join(".")
}

/// A flow of control whose target is settled once all labels are known.
struct Jump<'a> {
    /// The state that it follows, if there is one.
    from: Option<usize>,
    /// The labels that stand right before it.
    labels: Vec<String>,
    flow: Flow<'a>,
    span: Span,
}

struct Builder<'r, 'a> {
    rules: &'r ZScript,
    class: ClassId,
    table: StateTable,
    jumps: Vec<Jump<'a>>,
    /// The labels since the last state.
    open_labels: Vec<String>,
    /// The position that the last label stands for.
    last_label: Option<usize>,
    /// The last state, unless a `Stop` or `Goto` has ended its sequence.
    last_state: Option<usize>,
}

impl ZScript {
    pub(super) fn state_table(&self, c: &mut Checker, class: ClassId) -> Rc<StateTable> {
        if let Some(known) = self.actors.borrow().tables.get(&class) {
            return known.clone();
        }
        let inherited = effective_parent(c, class).map(|it| self.state_table(c, it).labels.clone());
        let table =
            StateTable { states: Vec::new(), labels: inherited.unwrap_or_default(), first: 0 };
        c.spend(table.labels.len());
        let (jumps, open_labels) = Default::default();
        let mut builder = Builder {
            rules: self,
            class,
            table,
            jumps,
            open_labels,
            last_label: None,
            last_state: None,
        };
        for item in c.host_items(class) {
            if let HostItem::States { uses, lines, .. } = *item {
                uses.inspect(|names| Uses::check_list(c, names));
                let uses = uses.map_or_else(|| default_uses(c, class), Uses::listed);
                lines.iter().for_each(|line| builder.add(c, line, uses));
            }
        }
        let table = builder.finish(c);
        let actors = &mut *self.actors.borrow_mut();
        let table = Rc::new(StateTable { first: actors.state_count, ..table });
        actors.state_count += table.states.len();
        actors.tables.insert(class, table.clone());
        table
    }
}

/// Those of a `States` block that lists none.
fn default_uses(c: &mut Checker, class: ClassId) -> Uses {
    let lineage: Vec<ClassId> = c.lineage(class).collect();
    let stated = lineage.into_iter().find_map(|class| {
        settings_of(c, class).rev().find_map(|setting| match (setting.path, setting.value) {
            ([Name { key: "defaultstateusage", .. }], SettingValue::Constants([value])) => {
                integer(c, class, value)
            }
            _ => None,
        })
    });
    stated.map_or(Uses::ACTOR, Uses)
}

impl<'a> Builder<'_, 'a> {
    fn id(&self, position: usize) -> Option<StateId> {
        Some(StateId { class: self.class, position })
    }

    fn add(&mut self, c: &mut Checker<'a>, line: &StateLine<'a>, uses: Uses) {
        let count = self.table.states.len();
        c.spend(NODE);
        match *line {
            StateLine::Label(label) => {
                let key = label_key(label.text);
                c.spend(self.jumps.len());
                self.jumps.iter_mut().for_each(|jump| jump.labels.retain(|it| *it != key));
                self.table.labels.insert(key.clone(), self.id(count));
                self.open_labels.push(key);
                self.last_label = Some(count);
            }
            StateLine::Frames(frames) => {
                let (letters, span) = (frames.letters.text.len(), frames.sprite.span);
                if c.is_program(span) {
                    let starts_spawn = self.table.labels.get("spawn") == Some(&self.id(count));
                    check_frames(c, self.class, frames, starts_spawn);
                }
                let action = frames.action.and_then(|action| {
                    let code = StateCode {
                        uses,
                        first: count,
                        count: letters,
                        call: action.call.map(|it| (it.name.span, it.arguments.len())),
                    };
                    self.rules.declare_state_code(c, self.class, action, code)
                });
                let frame = if c.will_run() {
                    self.rules.frame_of(c, self.class, frames)
                } else {
                    Frame::default()
                };
                c.spend(letters);
                let states: Vec<_> = (count + 1..)
                    .zip(frames.letters.text.bytes())
                    .map(|(next, letter)| State {
                        uses,
                        next: self.id(next),
                        span,
                        frame: frame.with_letter(letter),
                        action,
                    })
                    .collect();
                self.table.states.extend(states);
                self.open_labels.clear();
                self.last_state = self.table.states.len().checked_sub(1);
            }
            StateLine::Flow(flow, span) => self.add_flow(c, flow, span),
        }
    }

    fn add_flow(&mut self, c: &mut Checker, flow: Flow<'a>, span: Span) {
        let follows_label = self.last_label == Some(self.table.states.len());
        match (flow, self.table.states.len().checked_sub(1).filter(|_| !follows_label)) {
            (Flow::Wait, Some(last)) => self.table.states[last].next = self.id(last),
            (Flow::Loop, Some(last)) => {
                self.table.states[last].next = self.last_label.and_then(|it| self.id(it))
            }
            (Flow::Stop | Flow::Goto { .. }, last) if follows_label || last.is_some() => {
                let from = last.or(self.last_state);
                self.jumps.push(Jump {
                    from,
                    labels: std::mem::take(&mut self.open_labels),
                    flow,
                    span,
                });
            }
            _ => {
                return c.report(Diagnostic::new(
                    Code::MisplacedJump,
                    span,
                    "this must follow a state",
                ));
            }
        }
        self.last_state = None;
    }

    fn finish(mut self, c: &mut Checker<'a>) -> StateTable {
        let (first, count) = (self.id(0), self.table.states.len());
        if let Some(last) =
            self.table.states.last_mut().filter(|it| it.next.is_some_and(|it| it.position == count))
        {
            last.next = first;
        }
        // Labels come first, since the other jumps may go through them.
        let (redirects, others): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.jumps).into_iter().partition(|it| !it.labels.is_empty());
        for jump in redirects.into_iter().chain(others) {
            let target = self.target(c, &jump);
            jump.from.inspect(|&from| self.table.states[from].next = target);
            self.table.labels.extend(jump.labels.into_iter().map(|label| (label, target)));
        }
        self.table
    }

    fn target(&self, c: &mut Checker<'a>, jump: &Jump<'a>) -> Option<StateId> {
        let Flow::Goto { class: qualifier, label, offset } = jump.flow else { return None };
        let heading = c.class_ast(self.class).name.span;
        let report = |c: &mut Checker, it: Diagnostic| {
            if c.is_program(jump.span) {
                c.report(it.here("this jump").label(heading, "in this class"));
            }
        };
        let owner =
            match qualifier.map_or(Ok(self.class), |name| ancestor_named(c, self.class, name)) {
                Ok(owner) => owner,
                Err(error) => {
                    report(c, error);
                    return None;
                }
            };
        let distance = offset.and_then(|offset| integer(c, self.class, offset)).unwrap_or(0);
        let Ok(distance) = usize::try_from(distance) else {
            report(
                c,
                Diagnostic::new(Code::MisplacedJump, jump.span, "a `Goto` cannot count backwards"),
            );
            return None;
        };
        let inherited = (owner != self.class).then(|| self.rules.state_table(c, owner));
        let labels = inherited.as_ref().map_or(&self.table.labels, |it| &it.labels);
        let text = joined(label, |it| it.text);
        note_label(c, owner, Name { text: &text, key: &text, span: span_of(label) });
        let found = labels.get(&label_key(&text)).copied().flatten();
        if found.is_none() {
            let code = if distance > 0 { Code::UnknownName } else { Code::Doubtful };
            let message = format!("`{}` has no state `{text}`", c.class_name(owner));
            let known = labels.iter().filter(|(_, state)| state.is_some()).map(|(key, _)| &**key);
            let help = c.did_you_mean(Name { text: &text, ..label[0] }, || known);
            let missing = Diagnostic::new(code, span_of(label), message)
                .help("as it is, the actor is removed there");
            report(c, missing.maybe_help(help));
        }
        found.map(|it| StateId { position: it.position + distance, ..it })
    }
}

/// The class before a `::`.
pub(super) fn ancestor_named(
    c: &Checker,
    class: ClassId,
    name: Name,
) -> Result<ClassId, Diagnostic> {
    let found = if name.key == "super" { c.base_class(class) } else { find_class(c, name.key) };
    found.filter(|&it| c.is_a(class, it) && engine::is_a(c, it, "actor")).ok_or_else(|| {
        let message =
            format!("`{}` is no actor that `{}` inherits from", name.text, c.class_name(class));
        let help = c.did_you_mean(name, || c.lineage(class).map(|it| c.class_name(it)));
        Diagnostic::new(Code::Inheritance, name.span, message).maybe_help(help)
    })
}
