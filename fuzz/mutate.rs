//! Mutates source by tokens and lines. Nearly every change of a byte is a syntax error, and so never
//! reaches the checker.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Word,
    Number,
    Operator,
    Other,
}

fn class(token: &[u8]) -> Class {
    match token[0] {
        b'0'..=b'9' => Class::Number,
        byte if byte.is_ascii_alphabetic() || byte == b'_' => Class::Word,
        byte if b"+-*/%&|^~<>=!".contains(&byte) => Class::Operator,
        _ => Class::Other,
    }
}

const EXTREMES: [&str; 10] = [
    "0",
    "1",
    "-1",
    "255",
    "65536",
    "2147483647",
    "4294967295",
    "9223372036854775807",
    "0.5",
    "\"\"",
];

/// Makes one change, with material from the source itself.
pub fn mutate(source: &[u8], random: &mut Rng) -> Vec<u8> {
    if source.is_empty() {
        Vec::new()
    } else if random.u8(..4) == 0 {
        move_lines(source.split_inclusive(|&byte| byte == b'\n').collect(), random)
    } else {
        let is_joined = |&a: &u8, &b: &u8| match [class(&[a]), class(&[b])] {
            [Class::Word, Class::Number] | [Class::Number, Class::Word] => true,
            [a, b] => a == b && a != Class::Other,
        };
        replace_token(source.chunk_by(is_joined).collect(), random)
    }
}

fn move_lines(mut lines: Vec<&[u8]>, random: &mut Rng) -> Vec<u8> {
    let [a, b] = [(); 2].map(|()| random.usize(..lines.len()));
    match random.u8(..3) {
        0 => _ = lines.remove(a),
        1 => lines.insert(a, lines[b]),
        _ => lines.swap(a, b),
    }
    lines.concat()
}

fn replace_token(mut tokens: Vec<&[u8]>, random: &mut Rng) -> Vec<u8> {
    let wanted = [Class::Word, Class::Word, Class::Number, Class::Operator][random.usize(..4)];
    let alike: Vec<usize> = (0..tokens.len()).filter(|&at| class(tokens[at]) == wanted).collect();
    if let [Some(&target), Some(&other)] = [(); 2].map(|()| random.choice(&alike)) {
        tokens[target] = match random.u8(..4) {
            0 if wanted != Class::Operator => EXTREMES[random.usize(..EXTREMES.len())].as_bytes(),
            _ => tokens[other],
        };
    }
    tokens.concat()
}
