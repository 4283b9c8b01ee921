//! Hints for what programmers bring from other languages.

use super::lexer::starts_name;
use crate::syntax::{Construct, Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: &Habits = &Habits {
    words: &[
        ("def fn func function void", "a function is declared by its path: `/main() { }`"),
        ("elif", "write `elseif`"),
        ("nil None undefined", "write `null`"),
        ("and", "logical and is written `&&`"),
        ("or", "logical or is written `||`"),
        ("not", "logical not is written `!`"),
        ("class struct", "a class is declared by its path: `/dog { }`"),
        ("import require", "write `include \"file.jao\"`"),
        ("then do end", "a block is written in braces"),
        ("foreach", "write `for(key, value in table)`"),
        ("var let local int float double auto", "declare a variable as `Value x = 1;`"),
        ("True", "write `true`"),
        ("False", "write `false`"),
        ("this self", "a method's own object is `./`"),
        ("new", "write `/dog/New()`"),
        ("len strlen", "write `#value`"),
        ("str", "write `tostring(value)`"),
        ("printf puts cout System console", "to print, write `print(value)`"),
        ("pow", "write `a ^ b`"),
        ("switch", "there is no `switch`; write `if` and `elseif`"),
    ],
    members: &[
        ("length len size count", "write `#value`"),
        ("append push add", "to add to a list, write `list[#list] = value;`"),
        ("join", "write `implode`"),
    ],
    symbols: &[
        ("++", "there is no `++`; write `+= 1`"),
        ("--", "there is no `--`; write `-= 1`"),
        ("%=", "there is no `%=`"),
        ("**", "a power is written `^`"),
        ("~= <>", "inequality is written `!=`"),
        ("===", "equality is written `==`"),
        ("'", "a string takes double quotes"),
        (":=", "declare a variable as `Value x = 1;`"),
        (":", "an entry of a table is written `{key = value}`"),
    ],
    constructs: &[
        (Construct::Comment, "a comment starts with `##`"),
        (Construct::Conditional, "there is no `? :`; write `if` and `else`"),
        (Construct::ForEach, "this loop takes two names: `for(key, value in table)`"),
        (Construct::List, "a list is written in braces: `{1, 2, 3}`"),
        (Construct::BareCondition, "the condition goes in parentheses"),
    ],
};

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts_definition = m.wanted == Some("a path") && !m.word().is_empty();
    Some(match () {
        _ if m.word() == "if" && m.follows("else") => "write `elseif` as one word",
        _ if m
            .found
            .strip_prefix('/')
            .is_some_and(|it| it.bytes().next().is_some_and(starts_name)) =>
        {
            "`/name` is a path; to divide, write `a / b`"
        }
        _ if m.is_at("}") && m.follows("{") => "a block cannot be empty",
        _ if starts_definition && m.rest_of_line().contains('(') => {
            "a function is declared by its path, as `/main() { }`, and statements go inside it"
        }
        _ if m.follows(")") && ["if", "elseif", "while", "for"].contains(&m.first_word()) => {
            "a body always goes in braces"
        }
        _ => return None,
    })
}
