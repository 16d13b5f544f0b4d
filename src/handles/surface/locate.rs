//! The floor at a point: of the faces over and under it, the nearest in height.

use super::triangle::{Cover, ground};
use super::{Place, Surface, SurfacePoint};
use crate::geom::{Bounds, Coordinates, NONE, Point, Point3, greater, lesser};

impl Surface {
    /// Of the faces straight over or under the point, from `below` under it to `above` over it, the
    /// nearest in height; the lowest-numbered on a tie. The window is closed and may be infinite.
    /// `distance` is the difference in height.
    ///
    /// Which faces lie over the point is exact. Their heights are rounded and then compared exactly,
    /// so ties between level faces, and along a shared edge, are exact. O(1) on typical input, plus
    /// the number of floors there.
    #[inline]
    pub fn locate(&self, point: Point3, below: f64, above: f64) -> Option<SurfacePoint> {
        let mut found = None;
        self.find_floor(ground(point), point.z, below, above, &mut found);
        let place = found.as_ref()?;
        Some(self.answer(place, (place.mix.height - point.z).abs(), NONE))
    }

    /// Puts the floor in `best`, which starts as nothing. The point comes in two parts and the answer is
    /// written in place, since a value that is stored in pieces and then loaded whole stalls the load.
    #[inline(never)]
    pub(super) fn find_floor(
        &self,
        at: Point,
        z: f64,
        below: f64,
        above: f64,
        best: &mut Option<Place>,
    ) {
        let grid = &self.index.grid;
        if !(Point3::new(at.x, at.y, z).is_finite()
            && -below <= above
            && grid.bounds().contains(at))
        {
            return;
        }
        let window = HeightWindow { z, below, above };
        // The grid passes few triangles but those over the point, and each is then tested exactly.
        let is_whole = grid.visit_over(
            at,
            window.range(),
            #[inline(always)]
            |triangle| match self.triangle(triangle).cover(at) {
                Cover::Outside => {}
                Cover::Inside(mix) => window.offer(Place { triangle, at, mix }, best),
                Cover::Unsure => self.offer_floor(triangle, at, window, best),
            },
        );
        // A crowded cell has a split in place of its list, and needs the general search.
        if !is_whole {
            self.find_floor_in_split_cell(at, window, best);
        }
    }

    #[cold]
    #[inline(never)]
    fn find_floor_in_split_cell(&self, at: Point, window: HeightWindow, best: &mut Option<Place>) {
        self.index.grid.search(&Bounds::of([at]), window.range(), &mut |entry, _| {
            self.offer_floor(entry.triangle, at, window, best);
        });
    }

    #[inline(never)]
    fn offer_floor(
        &self,
        triangle: u32,
        at: Point,
        window: HeightWindow,
        best: &mut Option<Place>,
    ) {
        if let Some(place) = self.place_in(triangle, at) {
            window.offer(place, best);
        }
    }
}

/// The heights at which a floor is sought.
#[derive(Clone, Copy)]
struct HeightWindow {
    z: f64,
    below: f64,
    above: f64,
}

impl HeightWindow {
    #[inline(always)]
    fn range(&self) -> [f64; 2] {
        [self.z - self.below, self.z + self.above]
    }

    /// Makes the place the best so far, if it is.
    #[inline(always)]
    fn offer(&self, place: Place, best: &mut Option<Place>) {
        let (height, rise) = (place.mix.height, place.mix.height - self.z);
        // Rounding never reverses an order, so only equal differences need a closer look.
        let is_inside = ((-self.below < rise) & (rise < self.above)) || self.contains(height);
        let is_nearer = |best: &Place| {
            self.is_nearer((height, place.triangle), (best.mix.height, best.triangle))
        };
        if is_inside && best.as_ref().is_none_or(is_nearer) {
            *best = Some(place);
        }
    }

    #[inline(never)]
    fn contains(&self, height: f64) -> bool {
        ((-self.below, 0.0)..=(self.above, 0.0)).contains(&difference(height, self.z))
    }

    /// Whether one height and its triangle come before another. A tie goes to the lower triangle,
    /// which never has the higher face.
    #[inline(never)]
    fn is_nearer(&self, one: (f64, u32), other: (f64, u32)) -> bool {
        // Each gap is kept with its rounding error, so gaps that round alike still compare rightly.
        let gap = |height: f64| difference(greater(height, self.z), lesser(height, self.z));
        (gap(one.0), one.1) < (gap(other.0), other.1)
    }
}

/// `a - b` rounded, and what the rounding lost (Knuth's two-sum). Such pairs compare as the exact
/// differences do. Differences that overflow are all equal.
#[inline]
fn difference(a: f64, b: f64) -> (f64, f64) {
    let rounded = a - b;
    let from_b = a - rounded;
    let lost = (a - (rounded + from_b)) + (from_b - b);
    (rounded, if lost.is_finite() { lost } else { 0.0 })
}
