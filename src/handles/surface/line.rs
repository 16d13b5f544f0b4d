//! Where the line of a walk meets the sides of triangles, and the exact order of those places.

use super::triangle::{NEXT, Triangle, clamp, ground, lerp_points, turn};
use crate::geom::exact::{Rounded, product, sign_of_sum};
use crate::geom::{Point, Point3, UNDERFLOW_ERROR, orient, orient_terms, sign_beyond};

/// The line on the ground through two different points, directed from the first to the second.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub start: Point,
    pub target: Point,
}

/// Where the line meets the outline of a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) enum Crossing {
    Vertex(Point3),
    /// Inside a side, whose ends are strictly to the right and to the left of the line.
    Side {
        right: Point3,
        left: Point3,
    },
}

/// The part of a triangle's outline on which it passes from one side of a line to the other.
#[derive(Clone, Copy)]
pub(super) enum Passage {
    Side(usize),
    Corner(usize),
}

impl Passage {
    /// Where the outline passes from right to left, given the side that each corner is on.
    #[inline(always)]
    pub fn leftwards([a, b, c]: [i32; 3]) -> Option<Self> {
        // Which side it is cannot be predicted, so it is found without a branch.
        let rising = u32::from(a < b) | u32::from(b < c) << 1 | u32::from(c < a) << 2;
        let from = rising.trailing_zeros() as usize;
        let to = *NEXT.get(from)?;
        Some(match ([a, b, c][from], [a, b, c][to]) {
            (0, _) => Self::Corner(from),
            (_, 0) => Self::Corner(to),
            _ => Self::Side(from),
        })
    }

    #[inline(always)]
    fn rightwards([a, b, c]: [i32; 3]) -> Option<Self> {
        Self::leftwards([-a, -b, -c])
    }

    #[inline(always)]
    fn crossing(self, Triangle(corners): &Triangle, is_rightwards: bool) -> Crossing {
        match self {
            Self::Corner(corner) => Crossing::Vertex(corners[corner]),
            Self::Side(from) => {
                let (right, left) =
                    if is_rightwards { (NEXT[from], from) } else { (from, NEXT[from]) };
                Crossing::Side { right: corners[right], left: corners[left] }
            }
        }
    }
}

impl Line {
    /// 1 if the point is to the left, -1 if to the right, 0 if on the line.
    #[inline(always)]
    pub fn side(&self, point: Point) -> i32 {
        orient(self.start, self.target, point)
    }

    #[inline(always)]
    pub fn sides(&self, triangle: &Triangle) -> [i32; 3] {
        [
            self.side(triangle.corner(0)),
            self.side(triangle.corner(1)),
            self.side(triangle.corner(2)),
        ]
    }

    /// Where the line enters the closed triangle and where it leaves, if it meets it.
    #[inline(always)]
    pub fn span(&self, triangle: &Triangle) -> Option<[Crossing; 2]> {
        let sides = self.sides(triangle);
        // Anticlockwise, the outline passes from left to right where the line enters, and back where
        // it leaves. A corner that the line only touches counts as both.
        let enters = Passage::rightwards(sides)?.crossing(triangle, true);
        Some([enters, Passage::leftwards(sides)?.crossing(triangle, false)])
    }

    /// -1 if the crossing comes before a point on the line, 1 if after it, 0 if it is that point.
    #[inline(never)]
    pub fn compare_to_point(&self, crossing: &Crossing, point: Point) -> i32 {
        match *crossing {
            Crossing::Side { right, left } => turn(ground(right), ground(left), point),
            // Along any line, the lexicographic order is the order of travel or its reverse.
            Crossing::Vertex(vertex) if self.start < self.target => {
                ground(vertex).order(&point) as i32
            }
            Crossing::Vertex(vertex) => point.order(&ground(vertex)) as i32,
        }
    }

    /// -1 if the first crossing comes before the second, 1 if after it, 0 if they coincide.
    #[inline(never)]
    pub fn compare(&self, first: &Crossing, second: &Crossing) -> i32 {
        let (one, other) = match (*first, *second) {
            (_, Crossing::Vertex(vertex)) => return self.compare_to_point(first, ground(vertex)),
            (Crossing::Vertex(vertex), _) => return -self.compare_to_point(second, ground(vertex)),
            (Crossing::Side { right: a, left: b }, Crossing::Side { right: c, left: d }) => {
                ([ground(a), ground(b)], [ground(c), ground(d)])
            }
        };
        // A side is met at the share s / (s - t) of the way, where s and t are its orientation
        // determinants with the start and with the target, and s - t is positive.
        let ([s, s_size], [t, t_size]) =
            (determinant(one, self.start), determinant(one, self.target));
        let ([u, u_size], [v, v_size]) =
            (determinant(other, self.start), determinant(other, self.target));
        let error = 1e-15 * (u_size * t_size + s_size * v_size) + UNDERFLOW_ERROR;
        sign_beyond(u * t - s * v, error).unwrap_or_else(|| self.compare_closely(one, other))
    }

    #[inline(never)]
    fn compare_closely(&self, [a, b]: [Point; 2], [c, d]: [Point; 2]) -> i32 {
        // Unless the two sides cross, one is wholly before or after the line through the other.
        let wholly = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
            let (right, left) = (turn(a, b, c), turn(a, b, d));
            (right * left >= 0).then_some((right + left).signum())
        };
        (wholly([a, b], [c, d]).or_else(|| wholly([c, d], [a, b]).map(|order| -order)))
            .unwrap_or_else(|| self.compare_exactly([a, b], [c, d]))
    }

    #[cold]
    fn compare_exactly(&self, [a, b]: [Point; 2], [c, d]: [Point; 2]) -> i32 {
        // This is u t - s v once more, with each determinant expanded into its products.
        sign_of_sum::<4>(
            product(orient_terms(c, d, self.start), orient_terms(a, b, self.target))
                .chain(product(orient_terms(b, a, self.start), orient_terms(c, d, self.target))),
        )
    }

    /// The crossing's place, rounded. It is off by less than 1e-11 of its side's length.
    #[inline(always)]
    pub fn point(&self, crossing: &Crossing) -> Point3 {
        match *crossing {
            Crossing::Vertex(vertex) => vertex,
            Crossing::Side { right, left } => {
                // The share is of the side, so the height comes from the side's own ends.
                let share =
                    share_to_line([ground(right), ground(left)], [self.start, self.target], false);
                lerp_points(right, left, share)
            }
        }
    }
}

/// The orientation determinant, and a size of which its error is at most 3.4e-16.
#[inline(always)]
fn determinant([a, b]: [Point; 2], point: Point) -> [f64; 2] {
    let (left, right) = ((b.x - a.x) * (point.y - a.y), (b.y - a.y) * (point.x - a.x));
    [left - right, left.abs() + right.abs() + 1e-280]
}

/// How far from `a` to `b` the line through `c` and `d` passes between them. It is within 1e-11,
/// or if `is_precise`, within a few ulps.
#[inline]
pub(super) fn share_to_line([a, b]: [Point; 2], [c, d]: [Point; 2], is_precise: bool) -> f64 {
    #[cold]
    fn precisely([a, b]: [Point; 2], [c, d]: [Point; 2]) -> f64 {
        let across = orient_terms(c, d, a).into_iter().chain(orient_terms(d, c, b));
        Rounded::sum(orient_terms(c, d, a)).over(Rounded::sum(across))
    }
    let products = |end: Point| [(d.x - c.x) * (end.y - c.y), (d.y - c.y) * (end.x - c.x)];
    let ([p, q], [r, s]) = (products(a), products(b));
    // The line divides the segment in the ratio of the areas that it makes with the two ends.
    let (before, after) = ((p - q).abs(), (r - s).abs());
    // The areas cancel where the line only grazes the segment.
    let size = p.abs() + q.abs() + r.abs() + s.abs();
    match !is_precise && before + after > 1e-4 * size + 1e-280 {
        true => before / (before + after),
        false => clamp(precisely([a, b], [c, d]), 0.0, 1.0),
    }
}
