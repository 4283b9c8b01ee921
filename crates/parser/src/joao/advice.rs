//! Hints for what programmers bring from other languages.

use super::lexer::starts_name;
use crate::syntax::{Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: Habits = &[
    ("def fn func function void", "a function is declared by its path: `/main() { }`"),
    ("var let int float double auto", "declare a variable as `Value x = 1;`"),
    ("elif", "write `elseif`"),
    ("nil None undefined", "write `null`"),
    ("and", "logical and is written `&&`"),
    ("or", "logical or is written `||`"),
    ("not", "logical not is written `!`"),
    ("class struct", "a class is declared by its path: `/dog { }`"),
    ("import require", "write `include \"file.jao\"`"),
    ("then do end", "a block is written in braces"),
    ("foreach", "write `for(key, value in table)`"),
];

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts_definition =
        (m.before.is_empty() || m.before.ends_with('\n')) && !m.word().is_empty();
    Some(match () {
        _ if m.word() == "if" && m.follows("else") => "write `elseif` as one word",
        _ if m
            .found
            .strip_prefix('/')
            .is_some_and(|it| it.bytes().next().is_some_and(starts_name)) =>
        {
            "`/name` is a path; to divide, write `a / b`"
        }
        _ if m.is_at("//") || m.is_at("/*") => "a comment starts with `##`",
        _ if m.is_at("+") && m.before.ends_with('+') => "there is no `++`; write `+= 1`",
        _ if m.is_at("=") && m.before.ends_with('%') => "there is no `%=`",
        _ if m.is_at("}") && m.follows("{") => "a block cannot be empty",
        _ if m.is_at("'") => "a string takes double quotes",
        _ if m.word() == "in" && m.line().contains("for") => {
            "this loop takes two names: `for(key, value in table)`"
        }
        _ if starts_definition && m.rest_of_line().contains('(') => {
            "a function is declared by its path, as `/main() { }`, and statements go inside it"
        }
        _ => return None,
    })
}
