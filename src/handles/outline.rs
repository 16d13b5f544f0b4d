//! A polygon's painted outline, as segments.

use super::polygon::Polygon;
use super::segments::Segments;
use crate::base::{Buf, Options, Result, budget, radix_sort};
use crate::index::arrangement::painted_outline;

impl Segments {
    /// The outline of what a polygon paints: the parts of its edges that have the fill on one side
    /// only. Edges that overlapping contours bury are left out, and so are spikes.
    ///
    /// The segments are in the order of the edges that they are parts of. Crossings are rounded, and
    /// limited, as in [`Mesh::from_lines`](crate::Mesh::from_lines).
    ///
    /// ```
    /// use polyloc::{FillRule, Options, Point, Polygon, Segments};
    ///
    /// let bars = [[4, 0], [6, 0], [6, 10], [4, 10], [0, 4], [10, 4], [10, 6], [0, 6]];
    /// let bars = bars.map(|[x, y]| Point::new(x.into(), y.into()));
    /// let options = Options::new().with_fill_rule(FillRule::NonZero);
    /// let cross = Polygon::new(&bars, Some(&[4, 4]), &options)?;
    /// let outline = Segments::from_outline(&cross, &options)?;
    /// let nearest = outline.closest(Point::new(5.0, 4.0), f64::INFINITY);
    /// assert_eq!(nearest.map(|nearest| nearest.distance), Some(1.0));
    /// # Ok::<(), polyloc::Error>(())
    /// ```
    pub fn from_outline(polygon: &Polygon, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let pieces = painted_outline(&polygon.shape)?;
            let mut order = Buf::collect(pieces.iter().map(|piece| piece.line.into()).zip(0..))?;
            radix_sort(&mut order)?;
            let ends = order.iter().map(|&(_, index)| pieces[index as usize]);
            Self::new(&Buf::collect(ends.flat_map(|piece| [piece.from, piece.to]))?, None, options)
        })
    }
}
