//! A polygon's painted outline, as segments.

use super::polygon::Polygon;
use super::segments::Segments;
use crate::base::{Buf, Options, Result, budget, check_count};
use crate::index::arrangement::{Piece, painted_outline};
use crate::index::edges::{Segment, sorted_by_key};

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
            Self::from_segments(numbered(&painted_outline(&polygon.shape)?)?, options)
        })
    }
}

/// The pieces as segments, numbered in the order of their lines.
#[inline(never)]
fn numbered(pieces: &[Piece]) -> Result<Buf<Segment>> {
    check_count(2 * pieces.len())?;
    let segments =
        Buf::collect(pieces.iter().map(|piece| Segment::new(piece.from, piece.to, piece.line)))?;
    // The sort is stable, so the parts of one edge keep their order.
    let mut sorted = sorted_by_key(&segments, &|segment| segment.id.into())?;
    (0..).zip(&mut *sorted).for_each(|(id, segment)| segment.id = id);
    Ok(sorted)
}
