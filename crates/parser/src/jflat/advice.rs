//! Hints for what programmers bring from other languages.

use crate::syntax::{Construct, Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: &Habits = &Habits {
    words: &[
        ("println printf puts cout System", "to print, write `print(value)`"),
        ("String", "text is a `char[]`"),
        ("boolean", "the type is `bool`"),
        ("double long", "the number types are `int` and `float`"),
        ("static", "there are no static members; leave the word out"),
        ("protected", "a member is `public` or `private`"),
        ("def fn func function", "a method is declared in a class: `public void f() { }`"),
        ("var let local auto", "declare a variable with its type: `int x = 1;`"),
        ("elif elseif", "write `else if`"),
        ("nil None nullptr", "write `null`"),
        ("self", "write `this`"),
        ("import require", "write `include(\"file.jf\");`"),
        ("switch", "there is no `switch`; write `if` and `else if`"),
        ("len strlen", "write `array.length`"),
        ("True", "write `true`"),
        ("False", "write `false`"),
        ("do", "there is no `do`; write `while`"),
        ("try catch throw", "there are no exceptions"),
        ("super", "there is no `super`"),
    ],
    members: &[
        ("len size count length", "only an array has a length: `array.length`"),
        ("add append push", "an array has a fixed length"),
    ],
    symbols: &[
        ("&&", "logical and is written `and`"),
        ("||", "logical or is written `or`"),
        ("~= <>", "inequality is written `!=`"),
        ("!", "logical not is written `not`"),
        ("++", "there is no `++`; write `+= 1`"),
        ("--", "there is no `--`; write `-= 1`"),
        ("->", "members are reached with `.`"),
        ("_", "a name starts with a letter"),
        ("** ^", "there is no operator for powers"),
    ],
    constructs: &[
        (Construct::Comment, "a comment is written `(* like this *)`"),
        (Construct::Cast, "there are no casts; write `1.0 * i` for a `float`, and in JFlat `0 + f` for an `int`"),
        (Construct::Conditional, "there is no `? :`; write `if` and `else`"),
        (Construct::ForEach, "walk an array by its index: `for (i = 0; i < a.length; i += 1)`"),
        (Construct::List, "an array is written between bars: `|1, 2, 3|`"),
        (Construct::BareCondition, "the condition goes in parentheses"),
    ],
};

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts_type = ["int", "float", "char", "bool", "class"].contains(&m.word());
    let names_class = m.first_word().starts_with(char::is_uppercase)
        && HABITS.instead_of_word(m.first_word()).is_none();
    Some(match () {
        _ if m.follows("--") => "there is no `--`; write `-= 1`",
        _ if starts_type && (m.follows("for (") || m.follows("for(")) => {
            "`for` cannot declare a variable; declare it before the loop"
        }
        _ if names_class
            && (m.statement().trim_end() == m.first_word())
            && !m.word().is_empty() =>
        {
            "a class's name is a type only after `class`: `class Dog d`"
        }
        _ if m.is_at("[") && m.statement().split_whitespace().count() == 2 => {
            "write `int[] a = new int[3];`"
        }
        _ if m.wanted == Some("a type")
            && m.rest_of_line().trim_start_matches(m.word()).starts_with('(') =>
        {
            "a constructor is declared as `constructor(int x) { }`"
        }
        _ => return None,
    })
}
