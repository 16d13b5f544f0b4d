//! The regions whose points can be listed, as a walk down a tree of boxes sees them.

use super::GROUP;
use crate::geom::circles::is_in_disc;
use crate::geom::{Bounds, Point, UNDERFLOW_ERROR, greater, lesser, orient};
use crate::handles::polygon::Polygon;
use crate::index::box_tree::{WIDTH, lanes_where};
use crate::index::edges::Segment;

pub(super) enum Region<'a> {
    Rectangle(Bounds),
    /// A finite centre and a finite radius.
    Disc(Point, f64),
    Polygon(&'a Polygon),
}

impl Region<'_> {
    /// Holds the whole region.
    pub fn bounds(&self) -> Bounds {
        match *self {
            Self::Rectangle(bounds) => bounds,
            // Rounding is monotone, so it leaves out no double.
            Self::Disc(centre, radius) => Bounds::of([centre]).widened(radius),
            Self::Polygon(polygon) => polygon.bounds,
        }
    }

    /// Whether all or none of a box with so many points is in the region, if that is cheap to tell.
    /// A rectangle leaves it to the walk, which compares eight boxes with it at once.
    #[inline(always)]
    pub fn verdict(&self, bounds: &Bounds, points: usize) -> Option<bool> {
        match *self {
            Self::Rectangle(_) => None,
            Self::Disc(centre, radius) => disc_verdict(centre, radius, bounds),
            Self::Polygon(polygon) => polygon_verdict(polygon, bounds, points),
        }
    }

    /// A bit for each point of a group that is in the region. Nothing for a polygon, which takes
    /// many groups at once.
    #[inline(always)]
    pub fn test(&self, points: &[Point]) -> Option<u32> {
        let (sure, unsure) = match (self, points.first_chunk()) {
            (Self::Rectangle(own), Some(group)) => (bits_where(group, |&at| own.contains(at)), 0),
            (&Self::Disc(centre, radius), Some(group)) => {
                // Rounded squares settle all but the points very near the circle.
                let [inner, outer] = square_bounds(radius);
                let mut squares = [0.0; GROUP];
                for (own, point) in squares.iter_mut().zip(group) {
                    *own = square(point.x - centre.x, point.y - centre.y);
                }
                let sure = bits_where(&squares, |&square| square < inner);
                (sure, !(sure | bits_where(&squares, |&square| square > outer)) % (1 << GROUP))
            }
            (Self::Polygon(_), _) => return None,
            // Only the last group can be short.
            _ => (0, (1 << points.len()) - 1),
        };
        Some(if unsure == 0 { sure } else { sure | self.test_exactly(points, unsure) })
    }

    /// [`Self::test`] with no filter, of only those points whose bits are set.
    #[inline(never)]
    fn test_exactly(&self, points: &[Point], mut wanted: u32) -> u32 {
        let mut bits = 0;
        while let Some(&point) = points.get(wanted.trailing_zeros() as usize) {
            let is_in = match *self {
                Self::Disc(centre, radius) => is_in_disc(centre, radius, point),
                _ => self.bounds().contains(point),
            };
            bits |= u32::from(is_in) << wanted.trailing_zeros();
            wanted &= wanted - 1;
        }
        bits
    }
}

/// A bit for each of a group's items that passes the test.
#[inline(always)]
pub(super) fn bits_where<T>(group: &[T; GROUP], test: impl Fn(&T) -> bool) -> u32 {
    const { assert!(GROUP == 2 * WIDTH) };
    lanes_where(|lane| test(&group[lane])) | lanes_where(|lane| test(&group[WIDTH + lane])) << WIDTH
}

#[inline(always)]
fn square(x: f64, y: f64) -> f64 {
    x * x + y * y
}

/// A rounded squared distance below the first is truly within the radius, and one above the second
/// is truly beyond it. If the radius's square overflows, no square is either.
#[inline(always)]
fn square_bounds(radius: f64) -> [f64; 2] {
    let square = radius * radius;
    let error = 8.0 * f64::EPSILON * square + UNDERFLOW_ERROR;
    [square - error, square + error]
}

#[inline(always)]
fn disc_verdict(centre: Point, radius: f64, bounds: &Bounds) -> Option<bool> {
    // The box is outside if its nearest point is, and inside if its furthest corner is.
    let (Bounds { min, max }, Point { x, y }) = (*bounds, centre);
    let nearest = Point::new(lesser(greater(x, min.x), max.x), lesser(greater(y, min.y), max.y));
    let near = square(nearest.x - x, nearest.y - y);
    let far = square(greater(x - min.x, max.x - x), greater(y - min.y, max.y - y));
    let [inner, outer] = square_bounds(radius);
    if near > outer || far < inner {
        return Some(far < inner);
    }
    // The circle surely crosses the box, unless rounding hides where one of the two is.
    if near < inner && far > outer {
        None
    } else {
        exact_disc_verdict(centre, radius, bounds, nearest)
    }
}

#[cold]
#[inline(never)]
fn exact_disc_verdict(centre: Point, radius: f64, bounds: &Bounds, nearest: Point) -> Option<bool> {
    // A disc is convex, so it holds a box if it holds the four corners.
    if !is_in_disc(centre, radius, nearest) {
        return Some(false);
    }
    bounds.corners().iter().all(|&corner| is_in_disc(centre, radius, corner)).then_some(true)
}

#[inline(never)]
fn polygon_verdict(polygon: &Polygon, bounds: &Bounds, points: usize) -> Option<bool> {
    // An edge meets a box if both its own box and its line do.
    let is_met = |edge: Segment| edge.bounds().meets(bounds) && line_meets(&edge, bounds);
    // A box that no edge meets is all on one side, so any of its points speaks for the rest.
    let is_cheap = points >= polygon.edges.cost_of_a_window(&polygon.shape);
    (is_cheap && !polygon.edges.any_in(&polygon.shape, bounds, is_met))
        .then(|| polygon.contains(bounds.min))
}

#[inline(never)]
fn line_meets(&Segment { a, b, .. }: &Segment, &Bounds { min, max }: &Bounds) -> bool {
    // It is enough to test the corners that are furthest to the line's left and to its right.
    let [left_x, right_x] = if b.y > a.y { [min.x, max.x] } else { [max.x, min.x] };
    let [left_y, right_y] = if b.x > a.x { [max.y, min.y] } else { [min.y, max.y] };
    orient(a, b, Point::new(left_x, left_y)) >= 0 && orient(a, b, Point::new(right_x, right_y)) <= 0
}
