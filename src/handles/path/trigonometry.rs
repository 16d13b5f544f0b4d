//! Sines, cosines and angles by Taylor series. The platforms' own functions differ in their last
//! bits, and a saved polygon must have the same bytes everywhere.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use super::double_double::DoubleDouble;

/// π/2 less `FRAC_PI_2`.
const FRAC_PI_2_REST: f64 = 6.123233995736766e-17;

/// The reciprocals of 1·2, 2·3, 3·4 and so on: the ratios of the terms of the two series.
const TERM_RATIOS: [f64; 16] = {
    let (mut ratios, mut index) = ([0.0; 16], 0);
    while index < ratios.len() {
        ratios[index] = 1.0 / ((index + 1) * (index + 2)) as f64;
        index += 1;
    }
    ratios
};

/// The sine and the cosine of an angle from 0 to π, each within about an ulp.
#[inline(never)]
pub(super) fn sin_cos(angle: f64) -> (f64, f64) {
    debug_assert!((0.0..3.2).contains(&angle));
    // Take away whole right angles, which leaves at most π/4.
    let quarters = u8::from(angle > FRAC_PI_4) + u8::from(angle > 3.0 * FRAC_PI_4);
    let rest = (angle - f64::from(quarters) * FRAC_PI_2) - f64::from(quarters) * FRAC_PI_2_REST;
    // Both series are summed from their last terms, by Horner's rule.
    let (square, mut sin, mut cos) = (rest * rest, 1.0, 1.0);
    for [for_cos, for_sin] in TERM_RATIOS.as_chunks().0.iter().rev() {
        (sin, cos) = (1.0 - square * for_sin * sin, 1.0 - square * for_cos * cos);
    }
    // Each right angle that was taken away turns (cos, sin) by a quarter.
    match quarters {
        0 => (rest * sin, cos),
        1 => (cos, -rest * sin),
        _ => (-rest * sin, -cos),
    }
}

/// The angle from 0 to π that has this sine, which is not negative, and this cosine.
#[inline(never)]
pub(super) fn angle_of(sin: f64, cos: f64) -> f64 {
    // Halve the acute angle three times, so that the series of the arc tangent is short.
    let mut tangent = sin / (1.0 + cos.abs());
    for _ in 0..2 {
        tangent /= 1.0 + (1.0 + tangent * tangent).sqrt();
    }
    let square = tangent * tangent;
    let mut series = 0.0;
    for odd in [21.0, 19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
        series = 1.0 / odd - square * series;
    }
    // Multiplying by 8 undoes the three halvings.
    let acute = 8.0 * tangent * series;
    if cos < 0.0 { PI - acute } else { acute }
}

/// The sine and the cosine of any angle, to twice the precision. The double that stands for a
/// whole number of right angles is taken to mean it.
#[cold]
#[inline(never)]
pub(super) fn precise_sin_cos(angle: f64) -> (DoubleDouble, DoubleDouble) {
    let exactly = DoubleDouble::new;
    // Doubles this large are a quarter of a radian apart or more, and hardly name a direction.
    let angle = if angle.abs() > 1e15 { angle % TAU } else { angle };
    // A right angle has an exact answer, which keeps an ellipse's axes exactly on x and y.
    let quarters = (angle / FRAC_PI_2).round();
    if quarters.abs() <= 1024.0 && quarters * FRAC_PI_2 == angle {
        let sin = |quarters: i32| exactly([0.0, 1.0, 0.0, -1.0][(quarters & 3) as usize]);
        return (sin(quarters as i32), sin(quarters as i32 + 1));
    }
    // Halve the angle until it is small, sum the series of exp(ix), and square the result back.
    let (mut small, mut halvings) = (angle, 0);
    while small.abs() > 1.0 / 16.0 {
        (small, halvings) = (small / 2.0, halvings + 1);
    }
    let (mut sin, mut cos) = (exactly(0.0), exactly(1.0));
    for term in (1..=16).rev() {
        let factor = exactly(small) / f64::from(term);
        (sin, cos) = (factor * cos, exactly(1.0) - factor * sin);
    }
    for _ in 0..halvings {
        (sin, cos) = ((sin + sin) * cos, (cos + sin) * (cos - sin));
    }
    (sin, cos)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_platform() {
        let is_near = |ours: f64, theirs: f64| (ours - theirs).abs() <= 1e-15 * theirs.abs();
        for angle in (0..=1000).map(|step| PI * f64::from(step) / 1000.0).chain([1e-9, 1e-200]) {
            let (sin, cos) = angle.sin_cos();
            assert!(is_near(sin_cos(angle).0, sin) && is_near(sin_cos(angle).1, cos), "{angle}");
            assert!(is_near(angle_of(sin, cos), angle), "{angle}");
        }
        for angle in [-7.0, 1e-30, 0.5, 3.0, 1e6, 1e12_f64] {
            let (sin, cos) = precise_sin_cos(angle);
            assert!(is_near(sin.high, angle.sin()) && is_near(cos.high, angle.cos()), "{angle}");
            let excess = sin * sin + cos * cos - DoubleDouble::new(1.0);
            assert!(excess.high.abs() < 1e-29 * angle.abs().max(1.0), "{angle}");
        }
    }
}
