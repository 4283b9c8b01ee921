//! `pentad repl`: reads inputs and commands, and answers each.

mod completion;
mod console;
mod streams;
mod workspace;

use std::path::Path;
use std::process::ExitCode;

use pentad_bytecode::{Listing, Printable};
use pentad_compiler::{
    Arena, Compilation, Environment, Language, Loader, NoFiles, Optimisation, Root,
};

use crate::arguments::{self, Reading, Symbols, WorldOptions};
use crate::input::Input;
use crate::output::print;
use crate::shared::{Failure, LimitOptions, Outcome};
use crate::{disasm, explain, messages};
use console::Console;
use workspace::Workspace;

const HELP: &str = "\
Enter declarations, statements or expressions. An expression's value is printed.
An entry that is unfinished goes on at the next line, and its last `;` may be left out.

:type EXPR      the type of an expression, which is not run
:explain EXPR   how it groups, converts and compiles, and its value
:disasm NAME    the bytecode of a function, or of a class's methods
:disasm EXPR    the bytecode of an expression
:help           this text
:quit           leave; so does Ctrl-D

Tab completes a name. Ctrl-C drops the entry that is being typed, or stops the one that is running.
";

/// What to do after an input.
enum Next {
    Prompt,
    Exit(ExitCode),
}

pub(crate) fn run(
    file: Option<&Path>,
    language: Option<Language>,
    world: &WorldOptions,
    symbols: &Symbols,
    limits: LimitOptions,
) -> Outcome {
    let named = file.filter(|it| !it.exists()).and_then(|it| arguments::named(it.to_str()?));
    let (file, language) = (file.filter(|_| named.is_none()), language.or(named));
    let input = file.map(Input::open).transpose()?;
    let start = input
        .as_ref()
        .zip(file)
        .map(|(it, path)| it.root(path, world.game.language(it, language)))
        .transpose()?;
    let language = start.map(|(root, _)| root.language()).or(language);
    // Without a file or a language, clap has asked for an engine.
    let language = language.unwrap_or(Language::ZScript);
    let game = world.open(file.unwrap_or(".".as_ref()), language)?;

    let (arena, mut console) = (Arena::new(), Console::open(language)?);
    let mut workspace = Workspace::new(&arena, language, limits, console.interrupt());
    let environment = Environment { symbols: &symbols.defined, ..game.environment() };
    let has_packages = environment.host.is_some() || !environment.earlier.is_empty();
    let blank = (has_packages || !world.is_empty() || !symbols.defined.is_empty())
        .then(|| (workspace.session.input("<start>", ""), &NoFiles as &dyn Loader));
    if let Some((root, loader)) = start.or(blank)
        && let Next::Exit(status) = workspace.enter(&environment, root, loader)?
    {
        return Ok(status);
    }
    let mut worst = None;
    while let Some(text) = console.read(&workspace.session)? {
        let next = match text.trim().strip_prefix(':') {
            Some(command) => obey(command, &mut workspace),
            None => workspace.enter_text(&text),
        };
        match next {
            Ok(Next::Prompt) => {}
            Ok(Next::Exit(status)) => return Ok(status),
            Err(failure) => worst = worst.max(Some(failure)),
        }
    }
    // Whoever was at a terminal has seen the errors; a script that feeds us needs the status.
    worst.filter(|_| !console.is_interactive()).map_or(Ok(ExitCode::SUCCESS), Err)
}

/// Any start of a command's name will do.
fn obey(command: &str, workspace: &mut Workspace) -> Outcome<Next> {
    let (word, text) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    let text = text.trim().trim_end_matches(';');
    let names = ["help", "quit", "type", "explain", "disasm"];
    match names.into_iter().find(|name| name.starts_with(word)) {
        Some("help") => print(HELP),
        Some("quit") => return Ok(Next::Exit(ExitCode::SUCCESS)),
        Some(name) if text.is_empty() => {
            Err(Failure::Usage.report(format_args!("`:{name}` needs an expression after it")))
        }
        Some("type") => show_type(workspace.session.inspect(text, Optimisation::Off)),
        Some("explain") => {
            let root = Root::expression(text, &[], workspace.session.language());
            let compilation = workspace.session.inspect(text, Optimisation::Off);
            explain::show(compilation, || workspace.value_of(root))
        }
        Some(_) => {
            let named = Some(workspace.session.functions(text)).filter(|it| !it.exports.is_empty());
            list(named.unwrap_or_else(|| workspace.session.inspect(text, Optimisation::On)))
        }
        None => Err(Failure::Usage
            .report(format_args!("there is no command `:{}`; try `:help`", Printable(word)))),
    }
    .map(|()| Next::Prompt)
}

fn show_type(compilation: Compilation) -> Outcome<()> {
    let explanation = messages::report(compilation, Reading::default())?.explanation;
    print(format_args!("{}\n", explanation.ok_or(Failure::Program)?.nodes[0].ty))
}

fn list(compilation: Compilation) -> Outcome<()> {
    let Compilation { module, exports, sources, .. } =
        messages::report(compilation, Reading::default())?;
    let source_line = |file, line| disasm::source_line(&sources, file, line);
    let listing = Listing { module: &module.ok_or(Failure::Program)?, source_line: &source_line };
    print(exports.into_iter().map(|it| listing.of(it)).collect::<String>().trim_start())
}
