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
    let Some(scaled) = scaled(magnitude, decimals, ties) else {
        return fixed_of_any_size(magnitude, decimals, ties);
    };
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(scaled);
    let mut text = String::with_capacity(digits.len().max(decimals) + 2);
    text.extend(std::iter::repeat_n('0', (decimals + 1).saturating_sub(digits.len())));
    text.push_str(digits);
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    text
}

fn fixed_of_any_size(magnitude: f64, decimals: usize, ties: Ties) -> String {
    untie(magnitude, decimals, ties, |number, decimals| format!("{number:.decimals$}"))
}

/// The number times ten to the `decimals`, rounded, if integers can hold all the steps.
fn scaled(magnitude: f64, decimals: usize, ties: Ties) -> Option<u64> {
    let bits = magnitude.to_bits();
    let shift = 1075_u64.checked_sub(bits >> 52).filter(|shift| (1..128).contains(shift))?;
    let power = 10_u64.checked_pow(decimals.try_into().ok()?)?;
    let exact = u128::from(bits & ((1 << 52) - 1) | 1 << 52) * u128::from(power);
    let (whole, rest, half) = (exact >> shift, exact & ((1 << shift) - 1), 1 << (shift - 1));
    let is_rounded_up =
        rest > half || (rest == half && (ties == Ties::AwayFromZero || whole % 2 == 1));
    (whole + u128::from(is_rounded_up)).try_into().ok()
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        /// A short mantissa makes ties likely.
        #[test]
        fn the_quick_way_gives_the_same_digits(
            mantissa in prop_oneof![0..2000_u64, 0..1_u64 << 53],
            exponent in prop_oneof![-12..2, -140..20],
            decimals in 0..22_usize,
        ) {
            let number = mantissa as f64 * 2_f64.powi(exponent);
            for ties in [Ties::ToEven, Ties::AwayFromZero] {
                prop_assert_eq!(fixed(number, decimals, ties), fixed_of_any_size(number, decimals, ties));
            }
        }
    }
}
