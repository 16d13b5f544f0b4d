//! A rectangle of pixel centres.

use super::Point;

/// The pixel in column i and row j is the point `first + (i, j) * step`, with the product and the
/// sum each rounded. A step may be negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Raster {
    /// The centre of the first pixel of the first row.
    pub first: Point,
    /// From one column, and one row, to the next.
    pub step: Point,
    /// The pixels in a row.
    pub width: u32,
    /// The rows.
    pub height: u32,
}

/// A raster is answered in strips of at most this many columns, which fit on the stack.
pub(crate) const STRIP: usize = 256;

/// Takes the results for part of a row: the first column, the row, and one value for each pixel.
pub(crate) type RowSink<'a, R> = &'a mut dyn FnMut(usize, usize, &[R]);

impl Raster {
    /// The centre of a pixel.
    #[inline]
    pub fn centre(&self, column: u32, row: u32) -> Point {
        let along = |first: f64, index: u32, step: f64| first + f64::from(index) * step;
        Point::new(along(self.first.x, column, self.step.x), along(self.first.y, row, self.step.y))
    }

    /// The first column and the width of each strip.
    pub(crate) fn strips(&self, most: usize) -> impl Iterator<Item = (u32, usize)> {
        let width = if self.height == 0 { 0 } else { self.width };
        (0..width).step_by(most).map(move |start| (start, most.min((width - start) as usize)))
    }

    /// Writes rows one after another. Panics unless `out` has one place for each pixel.
    pub(crate) fn packed<R: Copy>(&self, out: &mut [R]) -> impl FnMut(usize, usize, &[R]) {
        let width = self.width as usize;
        let pixels = u64::from(self.width) * u64::from(self.height);
        assert_eq!(out.len() as u64, pixels, "a raster needs one result for each pixel");
        move |column, row, values| {
            out[row * width + column..][..values.len()].copy_from_slice(values)
        }
    }

    /// The centres of a row's pixels from a column on.
    #[inline(never)]
    fn fill_row(&self, start: u32, row: u32, points: &mut [Point]) {
        for (offset, point) in points.iter_mut().enumerate() {
            *point = self.centre(start + offset as u32, row);
        }
    }

    /// Answers the pixels with a batch query.
    pub(crate) fn by_batches<R: Copy + Default>(
        &self,
        sink: RowSink<'_, R>,
        batch: impl Fn(&[Point], &mut [R]),
    ) {
        const WIDTH: usize = STRIP / 4;
        let (mut points, mut results) = ([Point::default(); WIDTH], [R::default(); WIDTH]);
        for (start, width) in self.strips(WIDTH) {
            for row in 0..self.height {
                self.fill_row(start, row, &mut points[..width]);
                batch(&points[..width], &mut results[..width]);
                sink(start as usize, row as usize, &results[..width]);
            }
        }
    }
}
