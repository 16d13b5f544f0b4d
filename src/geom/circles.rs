//! Exact comparisons of distances between points, and circles through them, for all finite doubles.

mod double_double;

use super::exact::{self, Rounded};
use super::fixed_point::{self, minus, negated, sum_of_products};
use super::{Point, UNDERFLOW_ERROR, are_within, orient, orient_terms, sign_beyond};
use double_double::DoubleDouble;

/// 1 if `a` is nearer to the query than `b` is, -1 if it is further, 0 if they tie.
#[inline]
pub(crate) fn nearer(query: Point, a: Point, b: Point) -> i32 {
    // The difference of the squares as a product, which stays sharp for a distant query.
    let along = |q: f64, a: f64, b: f64| {
        ((a - b) * ((q - a) + (q - b)), (a - b).abs() * ((q - a).abs() + (q - b).abs()))
    };
    let (x, y) = (along(query.x, a.x, b.x), along(query.y, a.y, b.y));
    sign_beyond(x.0 + y.0, 4.0 * f64::EPSILON * (x.1 + y.1) + UNDERFLOW_ERROR)
        .unwrap_or_else(|| nearer_exactly(query, a, b))
}

#[cold]
#[inline(never)]
fn nearer_exactly(query: Point, a: Point, b: Point) -> i32 {
    if a == b {
        return 0;
    }
    let axis = |q: f64, a: f64, b: f64| [[b, b, 1.0], [a, a, -1.0], [q, a, 2.0], [q, b, -2.0]];
    exact::sign_of_sum(axis(query.x, a.x, b.x).into_iter().chain(axis(query.y, a.y, b.y)))
}

/// Whether the point is in the closed disc, whose radius is finite.
#[inline(never)]
pub(crate) fn is_in_disc(centre: Point, radius: f64, point: Point) -> bool {
    let (dx, dy) = (point.x - centre.x, point.y - centre.y);
    let (square, limit) = (dx * dx + dy * dy, radius * radius);
    let sign = sign_beyond(limit - square, 4.0 * f64::EPSILON * (limit + square) + UNDERFLOW_ERROR);
    sign.unwrap_or_else(|| {
        let [a, b, c, d] = product_terms([centre.x, point.x], [centre.x, point.x]);
        let [e, f, g, h] = product_terms([centre.y, point.y], [centre.y, point.y]);
        -exact::sign_of_sum([a, b, c, d, e, f, g, h, [radius, -radius]])
    }) >= 0
}

/// `(a - b) (c - d)` as four products.
fn product_terms([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [[f64; 2]; 4] {
    [[a, c], [a, -d], [-b, c], [b, d]]
}

/// The angle under which a point sees a chord, as a rounded cosine and sine of equal scale.
///
/// Of two points on one side of the chord, the one with the wider angle is inside the other's circle.
/// That is the in-circle determinant, factored so that tests on one chord share most of their work.
#[derive(Clone, Copy)]
pub(crate) struct InscribedAngle {
    cosine: f64,
    sine: f64,
    /// Bounds the magnitudes of the terms of both, and all that they lose to underflow.
    size: f64,
}

impl InscribedAngle {
    #[inline(always)]
    pub fn new(a: Point, b: Point, point: Point) -> Self {
        let [u, v] = [a, b].map(|end| Point::new(end.x - point.x, end.y - point.y));
        let size = (u.x.abs() + u.y.abs()) * (v.x.abs() + v.y.abs()) + 1e-140;
        Self { cosine: u.x * v.x + u.y * v.y, sine: u.x * v.y - u.y * v.x, size }
    }

    /// 1 if the point is left of the chord and -1 if it is right of it, unless rounding hides which.
    #[inline(always)]
    pub fn side(self) -> Option<i32> {
        sign_beyond(self.sine, 4.0 * f64::EPSILON * self.size)
    }

    /// [`in_circle`] of the chord, this point and the other, unless rounding hides it.
    #[inline(always)]
    pub fn encloses(self, other: Self) -> Option<i32> {
        let error = 12.0 * f64::EPSILON * (self.size * other.size);
        sign_beyond(self.cosine * other.sine - other.cosine * self.sine, error)
    }
}

/// 1 if the last point is inside the circle through the others, which are anticlockwise; -1 if it
/// is outside; 0 if it is on it.
#[inline(never)]
pub(crate) fn in_circle(points @ [a, b, c, d]: [Point; 4]) -> i32 {
    let rough = InscribedAngle::new(a, b, c).encloses(InscribedAngle::new(a, b, d));
    rough.unwrap_or_else(|| in_circle_exactly(&points))
}

/// [`in_circle`], for a caller whose own filter has failed.
#[inline(never)]
pub(crate) fn in_circle_exactly(points: &[Point; 4]) -> i32 {
    let mut fixed = [[[0; 2]; 2]; 4];
    let axes = points.map(<[f64; 2]>::from);
    if fixed_point::convert(axes.as_flattened(), fixed.as_flattened_mut()).is_none() {
        return in_circle_at_any_scale(points);
    }
    // This is the formula of `InscribedAngle` again, in integers.
    let angle = |[x, y]: [[i64; 2]; 2]| -> [[i64; 4]; 2] {
        let [[ax, ay], [bx, by], ..] = fixed;
        let (ux, uy, vx, vy) = (minus(ax, x), minus(ay, y), minus(bx, x), minus(by, y));
        [sum_of_products(&[(ux, vx), (uy, vy)]), sum_of_products(&[(ux, vy), (negated(uy), vx)])]
    };
    let ([cosine, sine], [other_cosine, other_sine]) = (angle(fixed[2]), angle(fixed[3]));
    let terms = [(cosine, other_sine), (negated(other_cosine), sine)];
    fixed_point::sign(sum_of_products::<4, 4, 8>(&terms))
}

#[cold]
#[inline(never)]
fn in_circle_at_any_scale(points: &[Point; 4]) -> i32 {
    // The determinant is expanded along its column of x² + y². Each row gives one point's two
    // squares, times the six terms of the other three points' orientation.
    const ROWS: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 1, 0, 2]];
    exact::sign_of_sum((0..48).map(|term| {
        let [lifted, p, q, r] = ROWS[term / 12].map(|row| points[row % 4]);
        let [first, second] = orient_terms(p, q, r)[term / 2 % 6];
        let squared = if term % 2 == 0 { lifted.x } else { lifted.y };
        [first, second, squared, squared]
    }))
}

/// Whether the last of four distinct points on one circle counts as inside it, when the point of
/// lowest number counts as a little nearer to everything. The first three are anticlockwise.
#[inline(never)]
pub(crate) fn lowest_number_wins([a, b, c, d]: [Point; 4], numbers: [u32; 4]) -> bool {
    // The sign is that of the lowest point's cofactor in the determinant.
    let lowest = (0..4).min_by_key(|&row| numbers[row]).unwrap_or(0);
    let [p, q, r] = [[c, b, d], [a, c, d], [b, a, d], [a, b, c]][lowest];
    orient(p, q, r) > 0
}

/// Moving from `site` towards the query, 1 if its bisector with `a` comes before that with `b`, -1
/// if after, 0 if they come together. Both must lie ahead.
pub(crate) fn earlier_bisector(site: Point, query: Point, a: Point, b: Point) -> i32 {
    // With w the way to the query, the bisector with u is crossed at |u|² / (2 w·u). Multiplying
    // out the divisors compares two of those.
    let [w, u, v] = [query, a, b].map(|point| Point::new(point.x - site.x, point.y - site.y));
    let weighed = |own: Point, other: Point| {
        let (x, y, square) = (w.x * own.x, w.y * own.y, other.x * other.x + other.y * other.y);
        let floor = UNDERFLOW_ERROR / f64::EPSILON;
        ((x + y) * square, (x.abs() + y.abs() + floor) * (square + floor))
    };
    let (first, second) = (weighed(u, v), weighed(v, u));
    let error = 8.0 * f64::EPSILON * (first.1 + second.1) + UNDERFLOW_ERROR;
    sign_beyond(first.0 - second.0, error).unwrap_or_else(|| {
        // The same two products, each of a dot product and a square of eight terms.
        let dot_term = |p: Point, q: Point, term: usize| match term {
            ..4 => product_terms([p.x, site.x], [q.x, site.x])[term % 4],
            _ => product_terms([p.y, site.y], [q.y, site.y])[term % 4],
        };
        exact::sign_of_sum((0..128).map(|term| {
            let (own, other, sign) = if term < 64 { (a, b, 1.0) } else { (b, a, -1.0) };
            let ([a, b], [c, d]) =
                (dot_term(query, own, term / 8 % 8), dot_term(other, other, term % 8));
            [sign * a, b, c, d]
        }))
    })
}

/// The centre of the circle through three points not on one line, to within a few ulps. It is the
/// same in any order, and infinite if it is out of range.
#[inline(never)]
pub(crate) fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    // A quarter turn makes the centre's y its x.
    let turned = [a, b, c].map(|point| Point::new(point.y, -point.x));
    let divisor = Rounded::sum(divisor_terms([a, b, c], 1.0));
    let [x, y] = [[a, b, c], turned]
        .map(|corners| Rounded::sum(dividend_terms(corners)).over(divisor) + 0.0);
    Point::new(x, y)
}

/// The x of a triangle's circumcentre is the sum of these over the sum of [`divisor_terms`].
#[inline(never)]
fn dividend_terms([a, b, c]: [Point; 3]) -> [[f64; 3]; 12] {
    std::array::from_fn(|term| {
        let [p, q, r] = [[a, b, c], [b, c, a], [c, a, b]][term / 4];
        let squared = if term & 2 == 0 { p.x } else { p.y };
        [squared, squared, if term & 1 == 0 { q.y } else { -r.y }]
    })
}

/// Four times the triangle's signed area, times `factor`. Each term is there twice rather than
/// doubled, since doubling could overflow.
#[inline(never)]
fn divisor_terms([a, b, c]: [Point; 3], factor: f64) -> [[f64; 3]; 12] {
    let terms = orient_terms(a, b, c);
    std::array::from_fn(|term| [terms[term / 2][0], terms[term / 2][1], factor])
}

/// The least double that is not left of the circumcentre of an anticlockwise triangle. It is infinite
/// if the centre is beyond them all.
#[inline(never)]
pub(crate) fn circumcentre_x_rounded_up(a: Point, b: Point, c: Point) -> f64 {
    rounded_up_by_filter(a, b, c).unwrap_or_else(|| rounded_up_exactly([a, b, c])) + 0.0
}

/// Works to about 100 bits, which settles it unless the centre is at or extremely near a double.
fn rounded_up_by_filter(a: Point, b: Point, c: Point) -> Option<f64> {
    // Here no product of three differences leaves the normal doubles.
    if !are_within([a.x, a.y, b.x, b.y, c.x, c.y], 1e50) {
        return None;
    }
    // The centre is at a.x + dividend / divisor.
    let [ux, uy, vx, vy] = [(b.x, a.x), (b.y, a.y), (c.x, a.x), (c.y, a.y)]
        .map(|(to, from)| DoubleDouble::difference(to, from));
    let terms =
        [vy * (ux * ux + uy * uy), -uy * (vx * vx + vy * vy), ux * (vy + vy), -uy * (vx + vx)];
    let (dividend, divisor) = (terms[0] + terms[1], terms[2] + terms[3]);
    let sizes = [0, 2].map(|first| terms[first].rounded().abs() + terms[first + 1].rounded().abs());
    if divisor.rounded() <= 1e-18 * sizes[1] || sizes[0] > 1e100 * divisor.rounded() {
        return None;
    }
    // How far the centre is to the right of `x`, times the divisor; and the sign of that if certain.
    let residual = |x: f64| {
        let offset = DoubleDouble::difference(x, a.x);
        let value = (dividend + -offset * divisor).rounded();
        (value, sign_beyond(value, 1e-29 * (sizes[0] + offset.rounded().abs() * sizes[1]) + 1e-280))
    };
    // One step of refinement gives a double next to the centre, and two signs prove that it is.
    let estimate = a.x + dividend.rounded() / divisor.rounded();
    let x = estimate + residual(estimate).0 / divisor.rounded();
    let side = residual(x).1?;
    let beyond = if side > 0 { x.next_up() } else { x.next_down() };
    (residual(beyond).1? != side).then_some(if side > 0 { beyond } else { x })
}

#[cold]
fn rounded_up_exactly(corners: [Point; 3]) -> f64 {
    /// More steps than the estimate's few ulps of error can need.
    const MOST_STEPS: usize = 16;
    let dividend = dividend_terms(corners);
    // 1 if the centre is right of x, -1 if it is left of it, and 0 if it is there.
    let side = |x: f64| exact::sign_of_sum(dividend.into_iter().chain(divisor_terms(corners, -x)));
    let estimate = Rounded::sum(dividend).over(Rounded::sum(divisor_terms(corners, 1.0)));
    // Step from the estimate towards the centre, until the centre has been reached or passed.
    let mut x = estimate.clamp(f64::MIN, f64::MAX);
    let way = side(x);
    for _ in 0..if way == 0 { 0 } else { MOST_STEPS } {
        let next = if way > 0 { x.next_up() } else { x.next_down() };
        match if next.abs() > f64::MAX { -way } else { side(next) } {
            0 => return next,
            sign if sign != way => return if way > 0 { next } else { x },
            _ => x = next,
        }
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_exact_tiers_of_the_in_circle_test_agree() {
        let (mut rng, mut signs) = (fastrand::Rng::with_seed(1), [0; 3]);
        for case in 0..6000 {
            // Rounded circles, and rectangles whose sides' magnitudes reach and pass the widest
            // spread that the integers take.
            let scale = [1.0, 1e-310, 1e300][case / 2 % 3];
            let [left, right, low, high] =
                [(); 4].map(|()| (2.0 * rng.f64() - 1.0) * 0.5_f64.powi(rng.i32(0..3) * 33));
            let mut points = match case % 2 {
                0 => [(); 4].map(|()| (7.0 * rng.f64()).sin_cos()),
                _ => [(left, low), (right, low), (right, high), (left, high)],
            }
            .map(|(x, y)| Point::new(x * scale, y * scale));
            if rng.bool() {
                points[3].x = points[3].x.next_up();
            }
            let sign = in_circle_at_any_scale(&points);
            assert_eq!([in_circle_exactly(&points), in_circle(points)], [sign; 2], "{points:?}");
            signs[(sign + 1) as usize] += 1;
        }
        assert!(signs.iter().all(|&count| count > 1000), "{signs:?}");
    }

    #[test]
    fn a_circumcentre_rounds_up_to_the_least_double_not_left_of_it() {
        let (mut rng, mut filtered) = (fastrand::Rng::with_seed(1), 0);
        for case in 0..3000 {
            // Random triangles, lattice ones, and thin ones on a circle, at several places and scales.
            let (scale, shift) =
                [(1.0, 0.0), (1e-7, 115.17), (1e200, 0.0), (1e-320, 0.0), (1e307, 0.0)]
                    [case / 3 % 5];
            let mut corners = [(); 3].map(|()| {
                let (x, y) = match case % 3 {
                    0 => (rng.f64() - 0.5, rng.f64() - 0.5),
                    1 => (rng.i32(-9..9).into(), rng.i32(-9..9).into()),
                    _ => (1.0 + 0.1 * rng.f64()).sin_cos(),
                };
                Point::new(x * scale + shift, y * scale)
            });
            match orient(corners[0], corners[1], corners[2]) {
                0 => continue,
                turn if turn < 0 => corners.swap(0, 1),
                _ => {}
            }
            let [a, b, c] = corners;
            let side = |x: f64| {
                exact::sign_of_sum(
                    dividend_terms(corners).into_iter().chain(divisor_terms(corners, -x)),
                )
            };
            let x = circumcentre_x_rounded_up(a, b, c);
            assert!(x == f64::INFINITY || side(x) <= 0, "{corners:?}");
            assert!(x == f64::MIN || side(x.next_down()) > 0, "{corners:?}");
            filtered += usize::from(rounded_up_by_filter(a, b, c).is_some());
        }
        assert!(filtered > 600, "the filter settled only {filtered}");
    }
}
