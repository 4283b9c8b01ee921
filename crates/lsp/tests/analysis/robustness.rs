//! No text and no position makes the analysis panic.

use crate::*;

/// More can be asked for with the variable `CUTS`.
const CUTS: usize = 40;

fn programs(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            programs(&path, found);
        } else if Language::from_path(&path).is_some() && path.metadata().unwrap().len() < 20_000 {
            found.push(path);
        }
    }
}

#[test]
fn spec_programs_may_be_cut_off_anywhere() {
    let (mut all, mut random) = (Vec::new(), fastrand::Rng::with_seed(21));
    programs(&spec_tests(), &mut all);
    all.sort();
    let mut answers = 0;
    for _ in 0..std::env::var("CUTS").map_or(CUTS, |it| it.parse().unwrap()) {
        let path = random.choice(&all).unwrap();
        let text: Vec<char> = pentad_compiler::decode(&fs::read(path).unwrap()).chars().collect();
        let cut = random.usize(..=text.len());
        // Half of them lose only the rest of that line.
        let tail = text[cut..].iter().skip_while(|&&it| it != '\n').filter(|_| cut % 2 == 0);
        let cut_text: String = text[..cut].iter().chain(&['‸']).chain(tail).collect();
        println!("{} at {cut}", path.display());
        let mut editor = Editor::new(&path.file_name().unwrap().to_string_lossy(), &cut_text);
        if path.starts_with(spec_tests().join("world")) {
            editor.workspace.configure(Settings {
                engine: Some(spec_tests().join("engine")),
                ..Settings::default()
            });
        }
        let (Editor { workspace, path, cursor, .. }, end) =
            (&mut editor, Position { line: u32::MAX, character: u32::MAX });
        let earlier = end_of(&text[..random.usize(..=cut)].iter().collect::<String>());
        answers += workspace.diagnostics(&|| false).unwrap().len() + workspace.tokens(path).len();
        answers += workspace.document_symbols(path).len() + workspace.workspace_symbols("a").len();
        answers += workspace.inlay_hints(path, Range { end, ..Range::default() }).len();
        for position in [*cursor, earlier] {
            answers += workspace.completions(path, position).len()
                + workspace.references(path, position).len();
            answers += usize::from(workspace.hover(path, position).is_some());
            answers += usize::from(workspace.definition(path, position).is_some());
            answers += usize::from(workspace.signature_help(path, position).is_some());
            answers += usize::from(workspace.rename(path, position, "renamed").is_ok());
        }
    }
    assert!(answers > 100 * CUTS);
}
