//! Exact comparisons of distances between points, and circles through them, for all finite doubles.

mod double_double;

use super::exact::{self, Rounded, difference, product};
use super::{Point, UNDERFLOW_ERROR, are_within, orient, orient_terms, sign_beyond, sign_of};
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
#[inline]
pub(crate) fn is_in_disc(centre: Point, radius: f64, point: Point) -> bool {
    let (dx, dy) = (point.x - centre.x, point.y - centre.y);
    let (square, limit) = (dx * dx + dy * dy, radius * radius);
    let sign = sign_beyond(limit - square, 4.0 * f64::EPSILON * (limit + square) + UNDERFLOW_ERROR);
    sign.unwrap_or_else(|| {
        -exact::sign_of_sum(square_terms(centre, point).chain([[radius, -radius]]))
    }) >= 0
}

fn square_terms(a: Point, b: Point) -> impl Iterator<Item = [f64; 2]> {
    let square = |a: f64, b: f64| product(difference(a, b), difference(a, b));
    square(a.x, b.x).chain(square(a.y, b.y))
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
pub(crate) fn in_circle(points: [Point; 4]) -> i32 {
    // Here no product of four differences leaves the normal doubles.
    if are_within(points.into_iter().flat_map(<[f64; 2]>::from), 1e50) {
        let [a, b, c, d] = points.map(|Point { x, y }| robust::Coord { x, y });
        return sign_of(robust::incircle(a, b, c, d));
    }
    in_circle_with_little_stack(points)
}

/// Whether the last of four distinct points on one circle counts as inside it, when the point of
/// lowest number counts as a little nearer to everything. The first three are anticlockwise.
pub(crate) fn lowest_number_wins([a, b, c, d]: [Point; 4], numbers: [u32; 4]) -> bool {
    // The sign is that of the lowest point's cofactor in the determinant.
    let lowest = (0..4).min_by_key(|&row| numbers[row]).unwrap_or(0);
    let [p, q, r] = [[c, b, d], [a, c, d], [b, a, d], [a, b, c]][lowest];
    orient(p, q, r) > 0
}

/// [`in_circle`] for a query, which cannot spare the 25 KiB of stack that `robust` takes.
pub(crate) fn in_circle_with_little_stack([a, b, c, d]: [Point; 4]) -> i32 {
    if let Some(sign) = InscribedAngle::new(a, b, c).encloses(InscribedAngle::new(a, b, d)) {
        return sign;
    }
    let rows = [(a, [b, c, d]), (b, [c, a, d]), (c, [a, b, d]), (d, [b, a, c])];
    exact::sign_of_sum::<4>(rows.into_iter().flat_map(|(lifted, [p, q, r])| {
        product(orient_terms(p, q, r), [[lifted.x; 2], [lifted.y; 2]])
    }))
}

/// Moving from `site` towards the query, 1 if its bisector with `a` comes before that with `b`, -1
/// if after, 0 if they come together. Both must lie ahead.
pub(crate) fn earlier_bisector(site: Point, query: Point, a: Point, b: Point) -> i32 {
    let [w, u, v] = [query, a, b].map(|point| Point::new(point.x - site.x, point.y - site.y));
    let weighed = |own: Point, other: Point| {
        let (x, y, square) = (w.x * own.x, w.y * own.y, other.x * other.x + other.y * other.y);
        let floor = UNDERFLOW_ERROR / f64::EPSILON;
        ((x + y) * square, (x.abs() + y.abs() + floor) * (square + floor))
    };
    let (first, second) = (weighed(u, v), weighed(v, u));
    let error = 8.0 * f64::EPSILON * (first.1 + second.1) + UNDERFLOW_ERROR;
    sign_beyond(first.0 - second.0, error).unwrap_or_else(|| {
        let terms = |own: Point, other: Point, sign: f64| {
            let ahead = |q: f64, s: f64, p: f64| {
                product::<1, 1, 2>(difference(sign * q, sign * s), difference(p, s))
            };
            let dot = ahead(query.x, site.x, own.x).chain(ahead(query.y, site.y, own.y));
            dot.flat_map(move |[a, b]| square_terms(site, other).map(move |[c, d]| [a, b, c, d]))
        };
        exact::sign_of_sum(terms(a, b, 1.0).chain(terms(b, a, -1.0)))
    })
}

/// The centre of the circle through three points not on one line, to within a few ulps. It is the
/// same in any order, and infinite if it is out of range.
pub(crate) fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    // A quarter turn makes the centre's y its x.
    let turned = [a, b, c].map(|point| Point::new(point.y, -point.x));
    let divisor = Rounded::sum(divisor_terms([a, b, c], 1.0));
    let [x, y] = [[a, b, c], turned]
        .map(|corners| Rounded::sum(dividend_terms(corners)).over(divisor) + 0.0);
    Point::new(x, y)
}

/// The x of a triangle's circumcentre is the sum of these over the sum of [`divisor_terms`].
fn dividend_terms([a, b, c]: [Point; 3]) -> [[f64; 3]; 12] {
    std::array::from_fn(|term| {
        let [p, q, r] = [[a, b, c], [b, c, a], [c, a, b]][term / 4];
        let squared = if term & 2 == 0 { p.x } else { p.y };
        [squared, squared, if term & 1 == 0 { q.y } else { -r.y }]
    })
}

/// Four times the triangle's signed area, times `factor`. Each term is there twice rather than
/// doubled, since doubling could overflow.
fn divisor_terms([a, b, c]: [Point; 3], factor: f64) -> [[f64; 3]; 12] {
    let terms = orient_terms(a, b, c);
    std::array::from_fn(|term| [terms[term / 2][0], terms[term / 2][1], factor])
}

/// The least double that is not left of the circumcentre of an anticlockwise triangle. It is infinite
/// if the centre is beyond them all.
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
