//! Hints for what programmers bring from other languages.

use crate::syntax::{Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: Habits = &[
    ("print printf puts println cout", "`prs` prints a string, and `pri` an `int`"),
    ("bool boolean char long short unsigned", "the number types are `int` and `float`"),
    ("double", "the type is `float`"),
    ("true", "write `1`"),
    ("false", "write `0`"),
    ("nil None nullptr NULL", "write `null`"),
    ("class", "write `struct`"),
    ("def fn func function", "a function starts with its result type: `void main () { }`"),
    ("var let local auto", "declare a variable with its type: `int x = 1;`"),
    ("elif elseif", "write `else if`"),
    ("malloc calloc", "write `new`"),
    ("free", "write `delete`"),
];

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    Some(match () {
        _ if m.is_at("+") && m.before.ends_with('+') => "there is no `++`; write `+= 1`",
        _ if m.follows("--") => "there is no `--`; write `-= 1`",
        _ if m.is_at("~") => "to complement, write `x ^ -1`",
        _ if m.is_at(">") && m.before.ends_with('-') => "members are reached with `.`",
        _ if m.is_at("'") => "there are no character literals",
        _ if m.is_at("<") && m.follows("#include") => {
            "there are no system headers, and the library needs no `#include`"
        }
        _ if m.follows("(")
            && ["int", "float"].contains(&m.word())
            && m.wanted == Some("an expression") =>
        {
            "there are no casts; assign the value to a variable of that type"
        }
        _ if m.is_at("=") && m.follows("]") => {
            "an array takes no list of values; assign each element"
        }
        _ => return None,
    })
}
