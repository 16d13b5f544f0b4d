//! The error that names two crossing edges, and says where they cross.

use crate::base::{ElementKind, Error};
use crate::geom::{Bounds, Point};

/// Takes the caller's numbers for the edges.
pub(super) fn crossing([a, b]: [u32; 2], place: Point) -> Error {
    Error::geometry("edges {} and {} cross")
        .naming(ElementKind::Edge, [a.min(b), a.max(b)])
        .at(place)
}

/// Roughly where two segments cross: finite, and within the bounds of both.
pub(crate) fn intersection([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Point {
    // Differences are scaled to at most 1, so that their products stay in range.
    let is_huge = [a, b, c, d].iter().any(|point| point.x.abs().max(point.y.abs()) > 1e300);
    let shrink = if is_huge { 0.5 } else { 1.0 };
    let steps = [a, b, d].map(|p| [p.x * shrink - c.x * shrink, p.y * shrink - c.y * shrink]);
    let size = steps.as_flattened().iter().fold(0.0, |size, step| step.abs().max(size));
    let [to_a, to_b, along] = steps.map(|step| step.map(|part| part / size));
    let [off_a, off_b] = [to_a, to_b].map(|[x, y]| (along[0] * y - along[1] * x).abs());
    // The crossing divides the first segment in the ratio of its ends' distances from the second.
    // Both distances can round to 0.
    let share = off_a / (off_a + off_b).max(f64::from_bits(1));
    let mix = |from: f64, to: f64| from * (1.0 - share) + to * share;
    let (first, second) = (Bounds::of([a, b]), Bounds::of([c, d]));
    // `max` and `min` also replace a NaN.
    Point::new(
        mix(a.x, b.x).max(first.min.x).max(second.min.x).min(first.max.x).min(second.max.x),
        mix(a.y, b.y).max(first.min.y).max(second.min.y).min(first.max.y).min(second.max.y),
    )
}
