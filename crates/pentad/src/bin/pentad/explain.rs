//! `pentad explain`: what the compiler and the VM make of an expression.

use std::process::ExitCode;
use std::time::Duration;

use pentad::{Goal, Host, Language, Limits, Node, Optimisation};
use pentad_bytecode::Printable;

use crate::arguments::{Formula, Reading};
use crate::formula::Linked;
use crate::messages;
use crate::output::{print, table};
use crate::shared::{Failure, Outcome};

/// The value as the language prints it, or why there is none.
fn value(formula: &Formula, language: Language) -> String {
    let (compilation, mut printed, mut limits) =
        (formula.compile(language, Goal::Print, Optimisation::On), Vec::new(), Limits::default());
    limits.time = Some(Duration::from_secs(5));
    let text = match compilation.diagnostics.iter().find(|it| it.is_error()) {
        Some(error) => error.message.clone(),
        None => match Linked::new(compilation)
            .map(|it| it.print(Host::default(), &mut printed, limits))
        {
            Ok(Err(error)) => format!("fails: {}", error.trap),
            _ => String::from_utf8_lossy(&printed).trim_end_matches('\n').into(),
        },
    };
    Printable(&text).to_string()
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

pub(crate) fn in_one(formula: &Formula, language: Language) -> Outcome {
    let compilation = messages::report(
        formula.compile(language, Goal::Evaluate, Optimisation::Off),
        Reading::default(),
    )?;
    let linked = Linked::new(compilation)?;
    let module = linked.program.module().module();
    let code: String = module.functions[linked.exports[0]]
        .code
        .iter()
        .map(|&op| format!("  {}\n", module.show_op(op)))
        .collect();
    let (grouping, tree, value) = (
        Printable(&linked.explanation.grouping),
        tree(&linked.explanation.nodes),
        value(formula, language),
    );
    print(format_args!(
        "Grouping\n  {grouping}\n\nTypes\n{tree}\nValue\n  {value}\n\nBytecode\n{code}"
    ))?;
    Ok(ExitCode::SUCCESS)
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
        let refusal = compilation
            .diagnostics
            .iter()
            .find(|it| it.is_error())
            .map(|error| format!("refused: {}", Printable(&error.message)));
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
