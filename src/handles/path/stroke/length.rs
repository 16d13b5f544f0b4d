//! Distances along a subpath, by Gauss-Legendre quadrature.
//!
//! Dashes are measured along the true curves. A flattened curve is a little shorter, and that
//! error would add up from one dash to the next.

use super::centerline::{Centerline, Piece};
use crate::base::{Buf, Result};
use crate::handles::path::bezier::Bezier;

/// The nodes on [-1, 1] and the weights of the five-point rule.
const GAUSS_LEGENDRE: [(f64, f64); 5] = [
    (-0.906179845938664, 0.23692688505618908),
    (-0.5384693101056831, 0.47862867049936647),
    (0.0, 0.5688888888888889),
    (0.5384693101056831, 0.47862867049936647),
    (0.906179845938664, 0.23692688505618908),
];

/// The error allowed in one interval, as a share of its curve's size.
const PRECISION: f64 = 1e-12;
/// No interval of a parameter is halved below this.
const SHORTEST_INTERVAL: f64 = 4.0 * f64::EPSILON;

/// A part of a piece over which one use of the rule is precise.
#[derive(Clone, Copy)]
struct Interval {
    piece: usize,
    parameters: [f64; 2],
    /// From the start of the subpath.
    distances: [f64; 2],
}

/// The intervals of the subpath that was measured last, in order.
#[derive(Default)]
pub(super) struct Ruler {
    intervals: Buf<Interval>,
}

impl Ruler {
    /// Returns the length of the subpath.
    #[inline(never)]
    pub fn measure(&mut self, pieces: &[Piece]) -> Result<f64> {
        self.intervals.clear();
        let mut distance = 0.0;
        for (piece, Piece { bezier, .. }) in pieces.iter().enumerate() {
            // The stride doubles after an interval that was precise, and halves after one that was
            // not.
            let (mut at, mut stride) = (0.0, 1.0_f64);
            while at < 1.0 {
                let next = (at + stride).min(1.0);
                match precise_length(bezier, at, next) {
                    Some(length) => {
                        let distances = [distance, distance + length];
                        self.intervals.push(Interval {
                            piece,
                            parameters: [at, next],
                            distances,
                        })?;
                        (at, distance, stride) = (next, distances[1], 2.0 * (next - at));
                    }
                    None => stride = (next - at) / 2.0,
                }
            }
        }
        Ok(distance)
    }

    /// Appends to `line` the part of the subpath between two distances along it.
    #[inline(never)]
    pub fn trace(
        &self,
        pieces: &[Piece],
        [start, end]: [f64; 2],
        line: &mut Centerline,
    ) -> Result<()> {
        // A dash that starts or ends exactly at a corner does not go round it.
        let last_interval = self.intervals.len() - 1;
        let first = self.intervals.partition_point(|part| part.distances[1] <= start);
        let last = self.intervals.partition_point(|part| part.distances[1] < end).max(first);
        let [first, last] = [first, last].map(|index| self.intervals[index.min(last_interval)]);
        // Only the first and the last piece are cut short.
        for (index, piece) in (first.piece..).zip(&pieces[first.piece..=last.piece]) {
            let from =
                if index == first.piece { first.parameter(&piece.bezier, start) } else { 0.0 };
            let to = if index == last.piece { last.parameter(&piece.bezier, end) } else { 1.0 };
            line.append(piece, [from, to.max(from)])?;
        }
        Ok(())
    }
}

impl Interval {
    /// The parameter at a distance along the subpath.
    #[inline(never)]
    fn parameter(&self, bezier: &Bezier, distance: f64) -> f64 {
        let ([mut low, mut high], [start, end]) = (self.parameters, self.distances);
        if distance <= start || distance >= end {
            return if distance <= start { low } else { high };
        }
        // The first guess takes the speed for constant, which on a line it is.
        let mut guess = low + (high - low) * ((distance - start) / (end - start));
        if bezier.is_line() {
            return guess;
        }
        // Newton's method, which falls back on bisection when it would leave the bracket.
        for _ in 0..50 {
            let excess = quadrature(bezier, self.parameters[0], guess) - (distance - start);
            if excess.abs() <= allowed_error(bezier) {
                break;
            }
            (low, high) = if excess > 0.0 { (low, guess) } else { (guess, high) };
            let speed = bezier.speed(guess);
            // This is tested without dividing, since the speed is 0 at a cusp.
            let stays_inside = excess.abs() < speed * (high - low);
            guess = if stays_inside { guess - excess / speed } else { (low + high) / 2.0 };
        }
        guess
    }
}

/// A heavy conic magnifies the rounding of its parameter.
#[inline(never)]
fn allowed_error(bezier: &Bezier) -> f64 {
    (bezier.size() * PRECISION.max(16.0 * f64::EPSILON * bezier.weight())).max(f64::MIN_POSITIVE)
}

#[inline(never)]
fn quadrature(bezier: &Bezier, from: f64, to: f64) -> f64 {
    let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
    let term = |&(node, weight): &(f64, f64)| weight * half * bezier.speed(middle + half * node);
    GAUSS_LEGENDRE.iter().map(term).sum()
}

/// The length between two parameters, or nothing if the interval is too long to tell.
fn precise_length(bezier: &Bezier, from: f64, to: f64) -> Option<f64> {
    let chord = bezier.chord(from, to).length();
    if bezier.is_line() || to - from <= SHORTEST_INTERVAL {
        return Some(chord);
    }
    // The rule over the whole, against the rule over the two halves, estimates the error.
    let middle = (from + to) / 2.0;
    let halves = quadrature(bezier, from, middle) + quadrature(bezier, middle, to);
    // Both rules can miss a sudden burst of speed, but then they fall short of the chord.
    let error = (quadrature(bezier, from, to) - halves).abs().max(chord - halves);
    (error <= allowed_error(bezier)).then_some(halves)
}
