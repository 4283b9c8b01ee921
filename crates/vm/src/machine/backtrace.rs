//! Describes the calls in progress, in memory that does not grow with their number.

use std::collections::VecDeque;

use foldhash::HashMap;
use pentad_bytecode::{FileId, FunctionId, Line, Origin};

use crate::exec::Position;
use crate::{CallSite, Program};

/// How many entries of a long stack are kept at each end.
const INNERMOST: usize = 16;
const OUTERMOST: usize = 4;

/// A function's name, a file and a line.
type Call<'a> = (&'a str, FileId, u32);

/// Runs of equal calls, each with its length, but for those in the middle of a long stack.
#[derive(Clone, Default)]
struct Runs<'a> {
    kept: VecDeque<(Call<'a>, usize)>,
    omitted: usize,
}

impl<'a> Runs<'a> {
    /// Equal names must have one address.
    fn push(&mut self, call: Call<'a>) {
        match self.kept.back_mut() {
            Some(((name, file, line), repeats))
                if std::ptr::eq(*name, call.0) && (*file, *line) == (call.1, call.2) =>
            {
                *repeats += 1;
            }
            _ => self.kept.push_back((call, 1)),
        }
        if self.kept.len() > INNERMOST + OUTERMOST {
            self.omitted += self.kept.remove(INNERMOST).map_or(0, |(_, repeats)| repeats);
        }
    }
}

pub(super) fn capture(program: &Program, frames: impl Iterator<Item = Position>) -> Vec<CallSite> {
    let module = program.verified.module();
    let mut lines = HashMap::<FunctionId, Vec<Line>>::default();
    let calls_in = |frame: Position| {
        let (id, op) = program.source_of(frame.ip);
        let function = &module.functions[id];
        function.calls_at(
            lines.entry(id).or_insert_with(|| function.source_lines().collect())[op.index()],
        )
    };
    // A name may be long, so each is read once.
    let (mut by_address, mut by_content) = (HashMap::default(), HashMap::default());
    // What lies outside the program's outermost call is start-up code, of no use to its author.
    let (mut runs, mut within_program, mut was_in_program) = (Runs::default(), None, false);
    for (name, file, line) in frames.flat_map(calls_in) {
        let first_of_its_content = || *by_content.entry(name).or_insert(name);
        let name = *by_address.entry(name.as_ptr()).or_insert_with(first_of_its_content);
        let is_in_program = module.files[file].origin == Origin::Program;
        if was_in_program && !is_in_program {
            within_program = Some(runs.clone());
        }
        was_in_program = is_in_program;
        runs.push((name, file, line));
    }

    let Runs { kept, omitted } = within_program.filter(|_| !was_in_program).unwrap_or(runs);
    let describe =
        |(position, ((function, file, line), repeats)): (usize, (Call, usize))| CallSite {
            function: function.into(),
            file: module.files[file].name.clone(),
            line,
            origin: module.files[file].origin,
            repeats,
            omitted_after: if position + 1 == INNERMOST { omitted } else { 0 },
        };
    kept.into_iter().enumerate().map(describe).collect()
}
