//! Writes the magnitude of a finite number as C's `%f`, `%e` and `%g` do.

/// What happens to a number that lies exactly between two results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ties {
    ToEven,
    AwayFromZero,
}

/// No `f64` has more significant digits, or more decimals, than this.
pub(super) const EXACT_DIGITS: usize = 1100;

/// The number, nudged up if it is a tie that must not go to even. `write` gives its digits with a
/// given number of decimals.
fn untie(magnitude: f64, decimals: usize, ties: Ties, write: fn(f64, usize) -> String) -> String {
    let digits_end = |text: &str| text.find('e').unwrap_or(text.len());
    if ties == Ties::AwayFromZero && decimals < EXACT_DIGITS {
        let longer = write(magnitude, decimals + 1);
        let (digits, exponent) = longer.split_at(digits_end(&longer));
        // An even digit before the 5 is the only case that ties-to-even rounds down, and adding 1
        // to an even digit never carries.
        if let Some(kept) = digits.strip_suffix('5').map(|kept| kept.trim_end_matches('.'))
            && let (start, last @ ("0" | "2" | "4" | "6" | "8")) = kept.split_at(kept.len() - 1)
            && let exact = write(magnitude, EXACT_DIGITS)
            && exact[..digits_end(&exact)].trim_end_matches('0') == digits
        {
            return format!("{start}{}{exponent}", char::from(last.as_bytes()[0] + 1));
        }
    }
    write(magnitude, decimals)
}

pub(super) fn fixed(magnitude: f64, decimals: usize, ties: Ties) -> String {
    untie(magnitude, decimals, ties, |number, decimals| format!("{number:.decimals$}"))
}

fn mantissa_and_exponent(magnitude: f64, decimals: usize, ties: Ties) -> (String, i32) {
    let text = untie(magnitude, decimals, ties, |number, decimals| format!("{number:.decimals$e}"));
    let (mantissa, exponent) = text.split_once('e').expect("Rust writes an exponent");
    (mantissa.into(), exponent.parse().expect("the exponent is a number"))
}

pub(super) fn scientific(magnitude: f64, decimals: usize, ties: Ties) -> String {
    let (mantissa, exponent) = mantissa_and_exponent(magnitude, decimals, ties);
    format!("{mantissa}e{exponent:+03}")
}

/// `%g`, but with its trailing zeros.
pub(super) fn general(magnitude: f64, significant: usize, ties: Ties) -> String {
    let decimals = significant.max(1) - 1;
    match mantissa_and_exponent(magnitude, decimals, ties).1 {
        exponent if (-4..=decimals as i32).contains(&exponent) => {
            fixed(magnitude, (decimals as i32 - exponent) as usize, ties)
        }
        _ => scientific(magnitude, decimals, ties),
    }
}

pub(super) fn without_trailing_zeros(text: &str) -> String {
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let digits = if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    };
    format!("{digits}{exponent}")
}

/// `%g` as C has it, sign included.
pub(super) fn shortened(number: f64, significant: usize) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    let digits = general(number.abs(), significant.min(EXACT_DIGITS), Ties::ToEven);
    format!(
        "{}{}",
        if number.is_sign_negative() { "-" } else { "" },
        without_trailing_zeros(&digits)
    )
}
