//! The regions whose points can be listed, as a walk down a tree of boxes sees them.

use crate::base::answer_each;
use crate::geom::circles::is_in_disc;
use crate::geom::{Bounds, Point, greater, lesser, orient};
use crate::handles::polygon::Polygon;
use crate::index::edges::Segment;

pub(super) trait Region {
    /// Holds the whole region.
    fn bounds(&self) -> Bounds;

    /// Whether all or none of a box with so many points is in the region, if that is cheap to tell.
    fn verdict(&self, bounds: &Bounds, points: usize) -> Option<bool>;

    fn test(&self, points: &[Point], out: &mut [bool]);
}

impl Region for Bounds {
    fn bounds(&self) -> Bounds {
        *self
    }

    #[inline(always)]
    fn verdict(&self, bounds: &Bounds, _: usize) -> Option<bool> {
        (self.contains(bounds.min) & self.contains(bounds.max)).then_some(true)
    }

    #[inline(always)]
    fn test(&self, points: &[Point], out: &mut [bool]) {
        answer_each(points, out, |point| self.contains(point));
    }
}

/// Its centre and its radius are finite.
pub(super) struct Disc {
    pub centre: Point,
    pub radius: f64,
}

impl Disc {
    #[inline(always)]
    fn contains(&self, point: Point) -> bool {
        is_in_disc(self.centre, self.radius, point)
    }
}

impl Region for Disc {
    fn bounds(&self) -> Bounds {
        // Rounding is monotone, so it leaves out no double.
        Bounds::of([self.centre]).widened(self.radius)
    }

    #[inline(always)]
    fn verdict(&self, bounds: &Bounds, _: usize) -> Option<bool> {
        let (Bounds { min, max }, Point { x, y }) = (*bounds, self.centre);
        if !self.contains(Point::new(
            lesser(greater(x, min.x), max.x),
            lesser(greater(y, min.y), max.y),
        )) {
            return Some(false);
        }
        bounds.corners().into_iter().all(|corner| self.contains(corner)).then_some(true)
    }

    #[inline(always)]
    fn test(&self, points: &[Point], out: &mut [bool]) {
        answer_each(points, out, |point| self.contains(point));
    }
}

impl Region for Polygon {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn verdict(&self, bounds: &Bounds, points: usize) -> Option<bool> {
        let is_met = |edge: Segment| {
            let sides = || bounds.corners().map(|corner| orient(edge.a, edge.b, corner));
            edge.bounds().meets(bounds) && sides().iter().sum::<i32>().abs() < 4
        };
        let is_cheap = points >= self.edges.cost_of_a_window(&self.shape);
        (is_cheap && !self.edges.any_in(&self.shape, bounds, is_met))
            .then(|| self.contains(bounds.min))
    }

    fn test(&self, points: &[Point], out: &mut [bool]) {
        answer_each(points, out, |point| self.contains(point));
    }
}
