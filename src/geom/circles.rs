//! Exact comparisons of distances between points, and circles through them, for all finite doubles.

use super::exact::{self, Rounded, difference, product};
use super::{Point, UNDERFLOW_ERROR, are_within, orient_terms, sign_beyond, sign_of};

/// 1 if `a` is nearer to the query than `b` is, -1 if it is further, 0 if they tie.
#[inline]
pub(crate) fn nearer(query: Point, a: Point, b: Point) -> i32 {
    // The difference of the squares as a product, which stays sharp for a distant query.
    let along = |q: f64, a: f64, b: f64| {
        ((a - b) * ((q - a) + (q - b)), (a - b).abs() * ((q - a).abs() + (q - b).abs()))
    };
    let (x, y) = (along(query.x, a.x, b.x), along(query.y, a.y, b.y));
    sign_beyond(x.0 + y.0, 4.0 * f64::EPSILON * (x.1 + y.1) + UNDERFLOW_ERROR).unwrap_or_else(
        || {
            let axis =
                |q: f64, a: f64, b: f64| [[b, b, 1.0], [a, a, -1.0], [q, a, 2.0], [q, b, -2.0]];
            exact::sign_of_sum(axis(query.x, a.x, b.x).into_iter().chain(axis(query.y, a.y, b.y)))
        },
    )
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

/// 1 if `d` is inside the circle through the anticlockwise `a`, `b`, `c`; -1 outside; 0 on it.
#[inline]
pub(crate) fn in_circle(a: Point, b: Point, c: Point, d: Point) -> i32 {
    let offsets = [a, b, c].map(|point| Point::new(point.x - d.x, point.y - d.y));
    let (mut value, mut size) = (0.0, 0.0);
    for row in 0..3 {
        let [p, q, r] = [0, 1, 2].map(|step| offsets[(row + step) % 3]);
        let (lift, left, right) = (p.x * p.x + p.y * p.y, q.x * r.y, q.y * r.x);
        let floor = UNDERFLOW_ERROR / f64::EPSILON;
        value += lift * (left - right);
        size += (lift + floor) * (left.abs() + right.abs() + floor);
    }
    sign_beyond(value, 8.0 * f64::EPSILON * size + UNDERFLOW_ERROR)
        .unwrap_or_else(|| in_circle_exactly([a, b, c, d]))
}

#[cold]
#[inline(never)]
fn in_circle_exactly(points: [Point; 4]) -> i32 {
    // Here no product of four differences leaves the normal doubles.
    if are_within(points.into_iter().flat_map(<[f64; 2]>::from), 1e50) {
        let [a, b, c, d] = points.map(|Point { x, y }| robust::Coord { x, y });
        return sign_of(robust::incircle(a, b, c, d));
    }
    in_circle_by_integers(points)
}

/// [`in_circle`] for a query, which cannot spare the 25 KiB of stack that `robust` takes.
pub(crate) fn in_circle_by_integers([a, b, c, d]: [Point; 4]) -> i32 {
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
    let divisor = Rounded::sum::<3>(product(orient_terms(a, b, c), [[2.0]]));
    let along = |across: fn(Point) -> f64| {
        let rows = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        let terms = rows
            .flat_map(|[p, q, r]| product([[p.x; 2], [p.y; 2]], difference(across(q), across(r))));
        Rounded::sum::<3>(terms).over(divisor) + 0.0
    };
    Point::new(along(|point| point.y), along(|point| -point.x))
}
