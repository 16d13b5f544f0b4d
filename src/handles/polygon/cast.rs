//! A polygon against segments, rectangles and discs.

use super::Polygon;
use super::closest::EdgeSearch;
use crate::geom::{Bounds, Location, Point};
use crate::index::edges::{Cast, Walls, can_reach};

/// These queries scan the edges unless the polygon was built with [`crate::Options::index_casts`]
/// or [`crate::Options::index_closest`].
impl Polygon {
    /// The first point of the closed segment that is on an edge. Whether there is one, and on which
    /// edge, is exact. A cast with an end that is not finite meets nothing.
    ///
    /// ```
    /// use polyloc::{Options, Point, Polygon};
    ///
    /// let corners = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)].map(Point::from);
    /// let room = Polygon::new(&corners, None, &Options::new().with_index_casts(true))?;
    /// let wall = room.cast(Point::new(2.0, 1.0), Point::new(6.0, 1.0)).unwrap();
    /// assert_eq!((wall.edge, wall.t, wall.normal), (1, 0.5, Point::new(-1.0, 0.0)));
    /// # Ok::<(), polyloc::Error>(())
    /// ```
    #[inline]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        self.walls().cast(from, to)
    }

    #[inline]
    pub(crate) fn walls(&self) -> Walls<'_> {
        Walls::Of(&self.shape, &self.edges)
    }

    /// [`Self::cast`] from each start to the end of the same index.
    pub fn cast_batch(&self, starts: &[Point], ends: &[Point], out: &mut [Option<Cast>]) {
        self.walls().cast_each(starts, ends, out);
    }

    /// `Boundary` if an edge meets the closed rectangle with these opposite corners. Otherwise the
    /// whole rectangle is `Inside` or `Outside`. The corners may be infinite; a NaN gives `Outside`.
    pub fn locate_rectangle(&self, corner: Point, opposite: Point) -> Location {
        match Bounds::between(corner, opposite) {
            None => Location::Outside,
            Some(window) if self.any_in(&window, |edge| edge.meets_rectangle(&window)) => {
                Location::Boundary
            }
            // With no edge in it, one point tells where all of it is.
            Some(window) => self.locate(window.min),
        }
    }

    /// The same for a closed disc. A negative or NaN radius gives `Outside`.
    pub fn locate_disc(&self, centre: Point, radius: f64) -> Location {
        self.locate_disc_with(centre, radius, || self.locate(centre))
    }

    #[inline(always)]
    fn locate_disc_with(
        &self,
        centre: Point,
        radius: f64,
        locate: impl Fn() -> Location,
    ) -> Location {
        if !can_reach(centre, radius) {
            return Location::Outside;
        }
        match self.edges.any_within(&self.shape, centre, radius) {
            true => Location::Boundary,
            // With no edge in it, the centre tells where all of it is.
            false => locate(),
        }
    }

    /// [`Self::locate_disc`] for each centre.
    pub fn locate_disc_batch(&self, centres: &[Point], radius: f64, out: &mut [Location]) {
        self.locate_each_disc(centres, radius, out, |location| location);
    }

    pub(crate) fn locate_each_disc<R>(
        &self,
        centres: &[Point],
        radius: f64,
        out: &mut [R],
        convert: impl Fn(Location) -> R,
    ) {
        let search = EdgeSearch { radius, is_any: true, from_inside: true };
        self.search_each(centres, search, out, |centre, location| {
            convert(self.locate_disc_with(centre, radius, || location))
        });
    }
}
