//! Writes random programs that are well typed and end.
//!
//! Each line of a file in `grammars` is a letter and one way to write it. There, `$X` stands for the
//! letter `X` in turn, and `¶` for a line end. A program is a `P`. `$N` is the name of a new function,
//! which `$F` may call once its `D` is finished.

use fastrand::Rng;
use pentad_compiler::Language;

/// Below this many levels, only the ways that lead no deeper are taken.
const DEPTH: usize = 5;

struct Writer {
    grammar: &'static str,
    random: Rng,
    functions: usize,
    text: String,
}

pub(crate) fn program(language: Language, seed: u64) -> String {
    let grammar = match language {
        Language::ZScript => include_str!("grammars/zscript.txt"),
        Language::Monkey2 => include_str!("grammars/monkey2.txt"),
        Language::Joao => include_str!("grammars/joao.txt"),
        Language::Butter => include_str!("grammars/butter.txt"),
        _ => include_str!("grammars/jflat.txt"),
    };
    let mut writer =
        Writer { grammar, random: Rng::with_seed(seed), functions: 1, text: String::new() };
    writer.write("P", 0);
    writer.text.replace('¶', "\n")
}

impl Writer {
    fn write(&mut self, letter: &str, depth: usize) {
        let is_deep = depth + self.random.usize(..3) >= DEPTH;
        let may_take = |way: &&str| {
            !is_deep || !["$E", "$S", "$R", "$W", "$B"].iter().any(|it| way.contains(it))
        };
        let ways =
            self.grammar.lines().filter_map(|line| line.strip_prefix(letter)?.strip_prefix(' '));
        let way = match letter {
            "N" => return self.text += &format!("f{}", self.functions),
            "F" => return self.text += &format!("f{}", self.random.usize(..self.functions)),
            _ => self.random.choice(ways.filter(may_take).collect::<Vec<_>>()).unwrap(),
        };
        let mut pieces = way.split('$');
        self.text.extend(pieces.next());
        for piece in pieces {
            self.write(&piece[..1], depth + 1);
            self.text += &piece[1..];
        }
        self.functions += usize::from(letter == "D");
    }
}
