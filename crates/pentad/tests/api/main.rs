//! Tests of the Rust API, and of what is easiest to test through it.

mod archives;
mod compile_limits;
mod embedding;
mod expressions;
mod grammar;
mod inlining;
mod old_files;
mod programs;
mod run_limits;
mod saved_files;

use pentad_compiler::{Compilation, Language, NoFiles, Options, Root};
use pentad_vm::{Fusion, Host, Limits, Program};

fn compile(language: Language, source: impl AsRef<[u8]>) -> Compilation {
    pentad_compiler::compile(
        Root::file("test", source.as_ref(), language),
        &NoFiles,
        Options::default(),
    )
}

/// What a program prints, followed by its trap; or else the first error's message.
fn outcome(compilation: Compilation, limits: Limits) -> String {
    let Some(module) = compilation.module else {
        return compilation.diagnostics[0].message.clone();
    };
    let (program, mut output, mut host) =
        (Program::link(module, Fusion::On, &[]).unwrap(), Vec::new(), Host::default());
    host.output = &mut output;
    let trap = program.run(host, limits).err().map(|error| error.trap.to_string());
    String::from_utf8(output).unwrap() + &trap.unwrap_or_default()
}

fn run(language: Language, source: impl AsRef<[u8]>) -> String {
    outcome(compile(language, source), Limits::default())
}

const LANGUAGES: [Language; 5] =
    [Language::JFlat, Language::ZScript, Language::Monkey2, Language::Joao, Language::Butter];

/// A program of these statements, which start on line 2.
fn program(language: Language, statements: &str) -> String {
    let [start, end] = match language {
        Language::ZScript => ["class A { static void Main() {", "} }"],
        Language::Monkey2 => ["Function Main()", "End"],
        Language::Joao => ["/main() {", "}"],
        Language::Butter => ["void main () {", "}"],
        _ => ["class A { public void main(char[][] args) {", "} }"],
    };
    format!("{start}\n{statements}\n{end}\n")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}
