//! Approximations whose exact bits programs can depend on, where the IEEE result would differ.

use std::f64::consts::{SQRT_2, TAU};
use std::sync::LazyLock;

/// A linear first guess on the mantissa, then three steps of Newton's method.
pub(crate) fn sqrt(x: f64) -> f64 {
    const SUBNORMAL_SCALE: f64 = (1_u64 << 54) as f64;
    if x <= 0.0 {
        return 0.0;
    } else if !x.is_finite() {
        return x;
    }
    let (normal, shift) = if x.is_normal() { (x, 0) } else { (x * SUBNORMAL_SCALE, 54) };
    let exponent = (normal.to_bits() >> 52) as i64 - 1022 - shift;
    let mantissa = f64::from_bits(normal.to_bits() & ((1 << 52) - 1) | 0.5_f64.to_bits());

    let mut guess = 0.417_307_599_638_865 + 0.590_162_067_090_644_6 * mantissa;
    if exponent & 1 == 1 {
        guess *= SQRT_2;
    }
    guess *= f64::from_bits((((exponent >> 1) + 1023) as u64) << 52);
    (0..3).fold(guess, |guess, _| 0.5 * (guess + x / guess))
}

/// A right angle, where a full turn is 2^32.
const QUARTER: u32 = 1 << 30;

pub(crate) fn sin(degrees: f64) -> f64 {
    sine(binary_angle(degrees))
}

pub(crate) fn cos(degrees: f64) -> f64 {
    sine(binary_angle(degrees).wrapping_add(QUARTER))
}

fn binary_angle(degrees: f64) -> u32 {
    (degrees * (f64::from(QUARTER) / 90.0)).round_ties_even() as i64 as u32
}

fn sine(angle: u32) -> f64 {
    match angle / QUARTER {
        0 => first_quadrant(angle),
        1 => first_quadrant(2 * QUARTER - angle),
        2 => -first_quadrant(angle - 2 * QUARTER),
        _ => -first_quadrant(angle.wrapping_neg()),
    }
}

fn first_quadrant(angle: u32) -> f64 {
    const STEP_BITS: u32 = 19;
    const SPAN: u32 = (1 << STEP_BITS) - 1;
    static TABLE: LazyLock<Vec<f32>> = LazyLock::new(|| {
        (0..=2048).map(|step| (f64::from(step) * (TAU / 8192.0)).sin() as f32).collect()
    });

    let (step, rest) = ((angle >> STEP_BITS) as usize, angle & SPAN);
    let below = f64::from(TABLE[step]);
    if rest == 0 {
        return below;
    }
    (below * f64::from(SPAN - rest) + f64::from(TABLE[step + 1]) * f64::from(rest))
        * (1.0 / f64::from(SPAN))
}
