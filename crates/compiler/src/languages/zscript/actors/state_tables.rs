//! The states of all classes as the library reads them: a table for each of their properties, by the
//! state's number, and one function that runs any state's action.

use std::collections::BTreeSet;

use pentad_bytecode::Op;

use super::actor_classes;
use super::states::{State, StateTable};
use crate::check::Checker;
use crate::ir::{Build, ClassId, Expr, FunctionId, Kind, Ty};
use crate::languages::zscript::runtime::tables;
use crate::languages::zscript::types::BOOL;
use crate::languages::zscript::{ZScript, classes, engine};

type Column = fn(&State) -> i32;

const COLUMNS: [(&str, Column); 8] = [
    ("#statesprites", |it| it.frame.sprite),
    ("#stateletters", |it| it.frame.letter),
    ("#statetics", |it| it.frame.tics),
    ("#stateticranges", |it| it.frame.tic_range),
    ("#stateoptions", |it| it.frame.options),
    ("#statexoffsets", |it| it.frame.offset[0]),
    ("#stateyoffsets", |it| it.frame.offset[1]),
    ("#stateuses", |it| it.uses.0),
];

impl ZScript {
    pub(crate) fn define_state_tables(&self, c: &mut Checker) {
        if !["#stateowners", "#labelstarts", "#spritenamed"]
            .iter()
            .any(|key| c.is_needed(c.helper(key)))
        {
            return;
        }
        let actors = actor_classes(c);
        let mut all: Vec<_> =
            actors.iter().map(|&class| (class, self.state_table(c, class))).collect();
        all.sort_by_key(|(_, table)| table.first);
        // No state has the number 0.
        let column = |value: &mut dyn FnMut(ClassId, &State) -> i32| {
            let states = all
                .iter()
                .flat_map(|(class, table)| table.states.iter().map(|state| (*class, state)));
            std::iter::once(0)
                .chain(states.map(|(class, state)| value(class, state)))
                .collect::<Vec<_>>()
        };
        let edition = actors.len();
        for (key, value) in COLUMNS {
            self.define_once(c, key, edition, |c, _| {
                tables::integers(c, column(&mut |_, state| value(state)))
            });
        }
        self.define_once(c, "#stateowners", edition, |c, _| {
            tables::integers(c, column(&mut |class, _| classes::number(class)))
        });
        self.define_once(c, "#statesuccessors", edition, |c, _| {
            let successors = column(&mut |_, state| self.state_number(c, state.next));
            tables::integers(c, successors)
        });
        self.define_once(c, "#stateactions", edition, |c, _| {
            tables::integers(c, column(&mut |_, state| state.action.map_or(0, action_number)))
        });
        self.define_once(c, "#runaction", edition, |c, params| {
            let with_actions =
                all.iter().filter(|(_, table)| table.states.iter().any(|it| it.action.is_some()));
            let mut cases: Vec<_> = with_actions
                .map(|(class, table)| (classes::number(*class), dispatcher(c, *class, table)))
                .collect();
            cases.sort();
            let calls: Vec<_> = cases
                .into_iter()
                .map(|(class, it)| (class, c.call(it, params[1..].into())))
                .collect();
            let nothing = c.zero(state_type(c));
            c.search(&params[0], &calls, &|_, call| call.clone(), &nothing)
        });
        self.define_once(c, "#spritenamed", edition, |c, key| {
            let actors = self.actors.borrow();
            tables::look_up(c, actors.sprites.names().map(str::as_bytes).zip(0..), key)
        });
        self.define_label_tables(c, &actors);
    }

    /// Each class's labels are a run of pairs: the name, and the state.
    fn define_label_tables(&self, c: &mut Checker, actors: &[ClassId]) {
        let mut starts = Vec::new();
        self.define_once(c, "#labels", actors.len(), |c, _| {
            let mut pairs = Vec::new();
            for &class in actors {
                starts.resize(classes::number(class) as usize + 1, pairs.len() as i32);
                for (label, &state) in &self.state_table(c, class).labels {
                    pairs.extend([self.label_name(label), self.state_number(c, state)]);
                }
            }
            starts.push(pairs.len() as i32);
            tables::integers(c, pairs)
        });
        self.define_once(c, "#labelstarts", actors.len(), |c, _| tables::integers(c, starts));
    }
}

fn action_number(code: FunctionId) -> i32 {
    code.raw() as i32
}

fn state_type(c: &Checker) -> Ty {
    Ty::Class(engine::class(c, "state").expect("an engine declares it"))
}

/// A function that runs one of a class's actions, given its number, the actor, the invoker and the
/// `stateinfo`.
fn dispatcher(c: &mut Checker, class: ClassId, table: &StateTable) -> FunctionId {
    let mut signature = c.signature(c.helper("#runaction")).clone();
    signature.params.remove(0);
    let result = signature.result;
    c.synthesise("action", c.library_span(), signature, |c, params| {
        let mut steps = Vec::new();
        let mut as_owner = |object: &Expr| {
            c.save(
                object.clone().wrap(Ty::Class(class), |it| Kind::Downcast(Box::new(it))),
                &mut steps,
            )
        };
        let (actor, invoker) = (as_owner(&params[1]), as_owner(&params[2]));
        let message = format!(
            "this state's action is for a `{}`, and another kind of actor has entered it",
            c.class_name(class)
        );
        let failure = c.abort(&message, Ty::Void);
        steps.push(c.when(c.apply(Op::IsNull, [invoker.clone()], BOOL), failure));
        let actions: BTreeSet<FunctionId> =
            table.states.iter().filter_map(|it| it.action).collect();
        let call = |code| {
            let wanted = c.signature(code).params.clone();
            let receiver = if wanted[0] == Ty::Class(class) { &actor } else { &params[1] };
            let arguments =
                [receiver, &invoker, &params[3]].into_iter().take(wanted.len()).cloned().collect();
            (action_number(code), c.call(code, arguments))
        };
        let calls: Vec<_> = actions.into_iter().map(call).collect();
        c.after(steps, c.search(&params[0], &calls, &|_, call| call.clone(), &c.zero(result)))
    })
}
