//! The triangle that encloses everything. Its corners are symbolic, so coordinates have no limit.
//!
//! They stand for (-R, -√R), (R, -R²) and (R, R²), where R is so large that no sign below would
//! change if it grew: one corner far to the left, one far down and one far up.

use crate::geom::{Point, is_over, orient};

/// The frame's corners, anticlockwise. They are numbered after the graph's vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Corner {
    Left,
    Down,
    Up,
}

/// A vertex of the framed graph, or a query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FramedPoint {
    Finite(Point),
    Far(Corner),
}

impl FramedPoint {
    #[inline]
    pub fn of(points: &[Point], vertex: u32) -> Self {
        let corner = || [Corner::Left, Corner::Down, Corner::Up][vertex as usize - points.len()];
        points
            .get(vertex as usize)
            .map_or_else(|| Self::Far(corner()), |&point| Self::Finite(point))
    }

    /// A finite point, or the limit of the direction to a corner.
    pub fn position_or_direction(self) -> Point {
        match self {
            Self::Finite(point) => point,
            Self::Far(Corner::Left) => Point::new(-1.0, 0.0),
            Self::Far(Corner::Down) => Point::new(0.0, -1.0),
            Self::Far(Corner::Up) => Point::new(0.0, 1.0),
        }
    }

    /// Whether the angle of the direction from `centre` is in (0, π] rather than in (-π, 0].
    #[inline]
    pub fn is_over(self, centre: Point) -> bool {
        match self {
            Self::Finite(point) => is_over(centre, point),
            Self::Far(corner) => corner == Corner::Up,
        }
    }
}

/// [`orient`] for three different points.
#[inline]
pub(super) fn turn(a: FramedPoint, b: FramedPoint, c: FramedPoint) -> i32 {
    use FramedPoint::{Far, Finite};
    match (a, b, c) {
        (Finite(a), Finite(b), Finite(c)) => orient(a, b, c),
        // Everything else is left of a side of the frame, taken anticlockwise.
        (Far(a), Far(b), _) | (_, Far(a), Far(b)) | (Far(b), _, Far(a)) => {
            if (a as u8 + 1) % 3 == b as u8 { 1 } else { -1 }
        }
        // The corner's larger coordinate decides, and its smaller one breaks a tie.
        (Finite(a), Finite(b), Far(corner))
        | (Far(corner), Finite(a), Finite(b))
        | (Finite(b), Far(corner), Finite(a)) => {
            let is_left = match corner {
                Corner::Left => (b.y, a.x) > (a.y, b.x),
                Corner::Down => (a.x, a.y) > (b.x, b.y),
                Corner::Up => (b.x, a.y) > (a.x, b.y),
            };
            if is_left { 1 } else { -1 }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_as_a_large_finite_frame_does() {
        let lattice: Vec<_> =
            (0..9).map(|i| Point::new(f64::from(i % 3 - 1), f64::from(i / 3 - 1))).collect();
        let corners = [[-1e6, -1e3], [1e6, -1e12], [1e6, 1e12]].map(Point::from);
        let finite = [&lattice[..], &corners].concat();
        for [a, b, c] in (0..12 * 12 * 12).map(|i| [i % 12, i / 12 % 12, i / 144]) {
            if a != b && b != c && c != a {
                let [p, q, r] = [a, b, c].map(|vertex| FramedPoint::of(&lattice, vertex as u32));
                assert_eq!(turn(p, q, r), orient(finite[a], finite[b], finite[c]), "{a} {b} {c}");
            }
        }
    }
}
