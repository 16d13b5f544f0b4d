//! A mesh from the lines of a drawing, which may cross, overlap and fall short of one another.

use super::Mesh;
use super::arrangement::find_faces;
use crate::base::{Array, Buf, Error, Options, Result, budget};
use crate::geom::{Point, Shape, check_ends, sort_points};
use crate::index::arrangement::{Piece, arrange, ends_of, join_loose_ends};

impl Mesh {
    /// Finds the regions that a drawing's lines enclose. Line i joins the vertices at positions 2i and
    /// 2i + 1 of `indices`, or without those, of `vertices`, and its edges have the number i. Faces
    /// and rings are ordered as by [`Self::from_segments`].
    ///
    /// An end that touches nothing is joined to the nearest line within `gap`, unless the drawing
    /// already leads there by a short way. Crossings are rounded, which moves no point of a line by
    /// more than 2^-46 of the greatest coordinate. [`Self::vertices`] gives the new vertices. More
    /// than [`MAX_CROSSINGS`](crate::MAX_CROSSINGS) are refused.
    ///
    /// ```
    /// use polyloc::{Mesh, NONE, Options, Point};
    ///
    /// let ends = [[1, 0], [1, 4], [3, 0], [3, 4], [0, 1], [4, 1], [0, 3], [4, 3]];
    /// let ends = ends.map(|[x, y]| Point::new(x.into(), y.into()));
    /// let regions = Mesh::from_lines(&ends, None, 0.0, &Options::new())?;
    /// assert_eq!(regions.locate(Point::new(2.0, 2.0)), 0);
    /// assert_eq!(regions.locate(Point::new(2.0, 0.5)), NONE);
    /// # Ok::<(), polyloc::Error>(())
    /// ```
    pub fn from_lines(
        vertices: &[Point],
        indices: Option<&[u32]>,
        gap: f64,
        options: &Options,
    ) -> Result<Self> {
        if !(gap.is_finite() && gap >= 0.0) {
            return Err(Error::argument("gap must be finite and not negative"));
        }
        let lines = (0..).zip(check_ends(vertices, indices)?).map(|(line, [from, to])| {
            Piece::new(vertices[from as usize], vertices[to as usize], line)
        });
        budget::within(options.max_bytes, || {
            Self::from_shape(regions(vertices, Buf::collect(lines)?, gap, options)?, options)
        })
    }

    /// The mesh's vertices: those that it was given, and then any that [`Self::from_lines`] made.
    pub fn vertices(&self) -> &[Point] {
        self.shape.points()
    }
}

/// The faces that the lines enclose.
#[inline(never)]
fn regions(vertices: &[Point], lines: Buf<Piece>, gap: f64, options: &Options) -> Result<Shape> {
    // Step 1: cut the lines where they meet, and close the gaps.
    let mut pieces = arrange(lines)?;
    if gap > 0.0 {
        pieces = join_loose_ends(pieces, gap)?;
    }
    // Step 2: the pieces no longer cross, so they can be traced into faces.
    let (points, ends) = number_ends(vertices, &pieces)?;
    let shape = find_faces(&points, Some(&ends), options)?;
    // Step 3: each edge has the number of its piece, and gets that of the piece's line.
    let line_at = |corner| pieces[shape.edge_number(corner) as usize].line;
    let lines = Array::collect((0..shape.corner_count()).map(line_at))?;
    Ok(shape.with_edge_numbers(lines))
}

/// The caller's vertices followed by the new ones, and the index among those of each piece's ends.
#[inline(never)]
fn number_ends(vertices: &[Point], pieces: &[Piece]) -> Result<(Buf<Point>, Buf<u32>)> {
    let all = ends_of(vertices, pieces)?;
    let (mut points, mut ends) = (Buf::from_slice(vertices)?, Buf::filled(0, 2 * pieces.len())?);
    for copies in sort_points(&all, 0..all.len() as u32)?.chunk_by(|a, b| a.0 == b.0) {
        // The first copy has the lowest number, and so is the caller's if any is.
        let (point, mut index) = copies[0];
        if index as usize >= vertices.len() {
            index = points.len() as u32;
            points.push(point)?;
        }
        // The other copies are ends of pieces, which follow the caller's vertices in `all`.
        for end in copies.iter().filter_map(|copy| (copy.1 as usize).checked_sub(vertices.len())) {
            ends[end] = index;
        }
    }
    Ok((points, ends))
}
