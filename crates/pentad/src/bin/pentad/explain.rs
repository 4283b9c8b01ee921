//! `pentad explain`: what the compiler and the VM make of an expression.

use std::process::ExitCode;
use std::time::Duration;

use pentad_bytecode::Printable;
use pentad_compiler::{Compilation, Goal, Language, Node, Optimisation};
use pentad_vm::{Host, Limits, RuntimeError};

use crate::arguments::{Formula, Reading};
use crate::formula::Linked;
use crate::messages;
use crate::output::{print, table};
use crate::shared::{Failure, Outcome};

/// What a run that prints a value has printed, or why it failed.
pub(crate) fn printed(output: &[u8], error: Option<RuntimeError>) -> String {
    let text = match error {
        Some(error) => format!("fails: {}", error.trap),
        None => String::from_utf8_lossy(output).trim_end_matches('\n').into(),
    };
    Printable(&text).to_string()
}

pub(crate) fn first_error(compilation: &Compilation) -> Option<String> {
    let error = compilation.diagnostics.iter().find(|it| it.is_error())?;
    Some(Printable(&error.message).to_string())
}

/// The value as the language prints it, or why there is none.
fn value(formula: &Formula, language: Language) -> String {
    let compilation = formula.compile(language, Goal::Print, Optimisation::On);
    first_error(&compilation).unwrap_or_else(|| {
        let (mut output, mut limits) = (Vec::new(), Limits::default());
        limits.time = Some(Duration::from_secs(5));
        let linked = Linked::new(compilation).ok();
        let error = linked.and_then(|it| it.print(Host::default(), &mut output, limits).err());
        printed(&output, error)
    })
}

fn tree(nodes: &[Node]) -> String {
    let row = |node: &Node| {
        let conversion =
            node.conversion.as_ref().map(|it| format!("becomes {}: {}", it.to, it.rule));
        [
            "  ".repeat(node.depth + 1) + &Printable(&node.text).to_string(),
            node.ty.clone(),
            conversion.unwrap_or_default(),
        ]
    };
    table(&nodes.iter().map(row).collect::<Vec<_>>(), 3)
}

/// Explains what was compiled for [`Goal::Evaluate`]. The value is asked for only if that succeeded.
pub(crate) fn show(compilation: Compilation, value: impl FnOnce() -> String) -> Outcome<()> {
    let compilation = messages::report(compilation, Reading::default())?;
    let (module, explanation) =
        compilation.module.zip(compilation.explanation).ok_or(Failure::Program)?;
    let module = module.module();
    let listed = |&op| format!("  {}\n", module.show_op(op));
    let code: String = module.functions[compilation.exports[0]].code.iter().map(listed).collect();
    let (grouping, tree, value) =
        (Printable(&explanation.grouping), tree(&explanation.nodes), value());
    print(format_args!(
        "Grouping\n  {grouping}\n\nTypes\n{tree}\nValue\n  {value}\n\nBytecode\n{code}"
    ))
}

pub(crate) fn in_one(formula: &Formula, language: Language) -> Outcome {
    let compilation = formula.compile(language, Goal::Evaluate, Optimisation::Off);
    show(compilation, || value(formula, language)).map(|()| ExitCode::SUCCESS)
}

pub(crate) fn in_all(formula: &Formula) -> Outcome {
    let mut rows = vec![["Language", "Grouping", "Type", "Value"].map(String::from)];
    let mut is_accepted = false;
    for &language in Language::ALL {
        let compilation = formula.compile(language, Goal::Evaluate, Optimisation::Off);
        let (grouping, ty) = compilation
            .explanation
            .as_ref()
            .map_or(("", ""), |it| (&it.grouping, it.nodes.first().map_or("", |whole| &whole.ty)));
        let refusal = first_error(&compilation).map(|error| format!("refused: {error}"));
        is_accepted |= refusal.is_none();
        rows.push([
            language.name().into(),
            Printable(grouping).to_string(),
            ty.into(),
            refusal.unwrap_or_else(|| value(formula, language)),
        ]);
    }
    print(table(&rows, 4))?;
    if is_accepted { Ok(ExitCode::SUCCESS) } else { Err(Failure::Program) }
}
