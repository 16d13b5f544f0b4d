//! The floor at a point: of the faces over and under it, the nearest in height.

use super::triangle::ground;
use super::{Place, Surface, SurfacePoint};
use crate::geom::{Bounds, Coordinates, Point3};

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
        let place = self.find_floor(point, below, above)?;
        Some(self.answer(place, (place.mix.height - point.z).abs()))
    }

    #[inline(always)]
    pub(super) fn find_floor(&self, point: Point3, below: f64, above: f64) -> Option<Place> {
        if !(point.is_finite()
            && -below <= above
            && self.index.grid.bounds().contains(ground(point)))
        {
            return None;
        }
        let mut search = FloorSearch { point, below, above, best: None };
        let heights = [point.z - below, point.z + above];
        match self.index.grid.visit_over(
            ground(point),
            heights,
            #[inline(always)]
            |id| search.offer(self, id),
        ) {
            true => search.best,
            false => self.find_floor_in_split_cell(point, below, above),
        }
    }

    #[cold]
    fn find_floor_in_split_cell(&self, point: Point3, below: f64, above: f64) -> Option<Place> {
        let mut search = FloorSearch { point, below, above, best: None };
        let (window, heights) = (Bounds::of([ground(point)]), [point.z - below, point.z + above]);
        self.index
            .grid
            .search(&window, heights, &mut |entry, _| search.offer(self, entry.triangle));
        search.best
    }
}

struct FloorSearch {
    point: Point3,
    below: f64,
    above: f64,
    best: Option<Place>,
}

impl FloorSearch {
    #[inline(always)]
    fn offer(&mut self, surface: &Surface, triangle: u32) {
        let Some(place) = surface.place_in(triangle, ground(self.point)) else { return };
        let (height, z) = (place.mix.height, self.point.z);
        let rise = height - z;
        // Rounding never reverses an order, so only equal differences need a closer look.
        let is_in_window = ((-self.below < rise) & (rise < self.above))
            || ((-self.below, 0.0)..=(self.above, 0.0)).contains(&difference(height, z));
        let is_nearer = |best: &Place| {
            let gap = |height: f64| {
                if height < z { difference(z, height) } else { difference(height, z) }
            };
            (gap(height), triangle) < (gap(best.mix.height), best.triangle)
        };
        if is_in_window && self.best.as_ref().is_none_or(is_nearer) {
            self.best = Some(place);
        }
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
