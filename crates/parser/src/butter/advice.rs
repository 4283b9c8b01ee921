//! Hints for what programmers bring from other languages.

use crate::syntax::{Construct, Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: &Habits = &Habits {
    words: &[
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
        ("and", "logical and is written `&&`"),
        ("or", "logical or is written `||`"),
        ("not", "logical not is written `!`"),
        ("const static", "leave the word out"),
        ("len strlen sizeof", "an array or a string does not know its length; keep that in a variable"),
        ("self", "write `this`"),
        ("import require", "write `#include \"file.butter\"`"),
    ],
    members: &[
        ("length len size count", "an array or a string does not know its length; keep that in a variable"),
    ],
    symbols: &[
        ("++", "there is no `++`; write `+= 1`"),
        ("--", "there is no `--`; write `-= 1`"),
        ("~= <>", "inequality is written `!=`"),
        ("~", "to complement, write `x ^ -1`"),
        ("->", "members are reached with `.`"),
        ("'", "there are no character literals"),
        ("#define", "there are no macros; declare a variable"),
        ("**", "there is no operator for powers"),
    ],
    constructs: &[
        (Construct::Comment, "a comment starts with `//`"),
        (Construct::Cast, "there are no casts; assign the value to a variable of that type"),
        (Construct::ForEach, "walk an array by its index: `for (int i = 0; i < count; i += 1)`"),
        (Construct::List, "an array takes no list of values; assign each element"),
        (Construct::BareCondition, "the condition goes in parentheses"),
    ],
};

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    Some(match () {
        _ if m.follows("--") => "there is no `--`; write `-= 1`",
        _ if m.is_at("<") && m.follows("#include") => {
            "there are no system headers, and the library needs no `#include`"
        }
        _ if m.is_at("=") && m.follows("]") => {
            "an array takes no list of values; assign each element"
        }
        _ if m.is_at("*") && m.statement().trim_end() == m.previous_word() => {
            "there are no pointers; an array or a struct is a reference already"
        }
        _ if m.is_at(")") && m.follows("void") => "without parameters, write `()`",
        _ => return None,
    })
}
