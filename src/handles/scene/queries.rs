//! The scene's queries. Each takes the lock once, and a batch takes it once for each stage.

use super::tree::STAGE;
use super::{Drawable, Hit, Pick, Scene, Selection};
use crate::base::Output;
use crate::geom::{Bounds, NONE, Point};
use crate::handles::polygon::Polygon;
use crate::index::edges::Cast;

const ONE_RESULT_EACH: &str = "a batch needs one result for each query";

impl<S: Drawable> Scene<S> {
    /// The front one of the items that are hit.
    #[inline]
    pub fn topmost(&self, query: Point, pick: Pick) -> Option<Hit> {
        let items = self.items.read();
        let index = items.topmost(query, pick);
        (index != NONE).then(|| items.hit(index))
    }

    /// [`Self::topmost`] for each query, with the default for no hit. Edits may come between them.
    /// Panics if the two slices differ in length.
    pub fn topmost_batch(&self, queries: &[Point], pick: Pick, out: &mut [Hit]) {
        assert_eq!(queries.len(), out.len(), "{ONE_RESULT_EACH}");
        // The lock is given up between stages, so that a long batch cannot hold up an edit.
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            let items = self.items.read();
            for (result, index) in out.iter_mut().zip(items.topmost_batch(queries, pick)) {
                *result = if index == NONE { Hit::default() } else { items.hit(index) };
            }
        }
    }

    /// Lists all the items that are hit.
    pub fn hits(&self, query: Point, pick: Pick, out: &mut [Hit]) -> usize {
        self.list_hits(query, pick, out.into())
    }

    pub(crate) fn list_hits(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        self.items.read().hits(query, pick, out)
    }

    /// [`Self::hits`] for each query, with the next room that `rooms` gives.
    pub(crate) fn list_hits_batch<'a>(
        &self,
        queries: &[Point],
        pick: Pick,
        rooms: &mut dyn FnMut() -> Output<'a, Hit>,
        counts: &mut [usize],
    ) {
        for (queries, counts) in queries.chunks(STAGE).zip(counts.chunks_mut(STAGE)) {
            self.items.read().hits_batch(queries, pick, rooms, counts);
        }
    }

    /// The nearest of the items that are hit, the front one on a tie, and its distance. An item is
    /// its shape widened by its half-width, and the distance is 0 only inside that. The choice is
    /// exact between items of one half-width, and otherwise goes by rounded distances.
    pub fn nearest(&self, query: Point, pick: Pick) -> Option<(Hit, f64)> {
        let items = self.items.read();
        items.nearest(query, pick, items.topmost(query, pick.without_radius()))
    }

    /// [`Self::nearest`] for each query. Edits may come between them. Panics if the two slices
    /// differ in length.
    pub fn nearest_batch(&self, queries: &[Point], pick: Pick, out: &mut [Option<(Hit, f64)>]) {
        assert_eq!(queries.len(), out.len(), "{ONE_RESULT_EACH}");
        self.nearest_each(queries, pick, &mut |position, found| out[position] = found);
    }

    pub(crate) fn nearest_each(
        &self,
        queries: &[Point],
        pick: Pick,
        answer: &mut dyn FnMut(usize, Option<(Hit, f64)>),
    ) {
        for (first, stage) in (0..).step_by(STAGE).zip(queries.chunks(STAGE)) {
            // The picks are staged, which also fetches the leaves that the wider searches start in.
            let items = self.items.read();
            let fronts = items.topmost_batch(stage, pick.without_radius());
            for (position, (&query, &front)) in (first..).zip(stage.iter().zip(&fronts)) {
                answer(position, items.nearest(query, pick, front));
            }
        }
    }

    /// The first point of the closed segment that is on an edge of an item, and the front item that
    /// has an edge there. Half-widths play no part. An edge of a clipped item counts if the point
    /// where the segment first meets it is inside the clip.
    pub fn cast(&self, from: Point, to: Point, mask: u32) -> Option<(Hit, Cast)> {
        self.items.read().cast(from, to, mask)
    }

    /// [`Self::cast`] for each pair of ends. Edits may come between them. Panics if the three slices
    /// differ in length.
    pub fn cast_batch(
        &self,
        starts: &[Point],
        ends: &[Point],
        mask: u32,
        out: &mut [Option<(Hit, Cast)>],
    ) {
        assert!(starts.len() == out.len() && ends.len() == out.len(), "{ONE_RESULT_EACH}");
        self.cast_each(starts, ends, mask, &mut |position, found| out[position] = found);
    }

    pub(crate) fn cast_each(
        &self,
        starts: &[Point],
        ends: &[Point],
        mask: u32,
        answer: &mut dyn FnMut(usize, Option<(Hit, Cast)>),
    ) {
        for (first, stage) in (0..).step_by(STAGE).zip(starts.chunks(STAGE)) {
            // Every cast reads what lies at its start; how far it gets is not known in advance.
            let items = self.items.read();
            items.prefetch_at(stage, mask);
            for (position, &from) in (first..).zip(stage) {
                answer(position, items.cast(from, ends[position], mask));
            }
        }
    }

    /// Lists the items whose bounds meet the closed rectangle with these opposite corners, which may
    /// be infinite. An item's bounds are the box round the image of its shape's box, widened by its
    /// half-width. Clips play no part.
    pub fn in_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mask: u32,
        out: &mut [Hit],
    ) -> usize {
        self.list_in_rectangle(corner, opposite, mask, out.into())
    }

    pub(crate) fn list_in_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        let rectangle = Bounds::between(corner, opposite);
        rectangle.map_or(0, |rectangle| self.items.read().in_rectangle(&rectangle, mask, out))
    }

    /// Lists the items that touch, or lie in, the closed rectangle with these opposite corners,
    /// which may be infinite. An item is its shape, widened by its half-width and cut to its clip.
    pub fn select_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mode: Selection,
        mask: u32,
        out: &mut [Hit],
    ) -> usize {
        self.list_by_rectangle(corner, opposite, mode, mask, out.into())
    }

    pub(crate) fn list_by_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mode: Selection,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        let rectangle = Bounds::between(corner, opposite);
        rectangle
            .map_or(0, |rectangle| self.items.read().select_rectangle(&rectangle, mode, mask, out))
    }

    /// [`Self::select_rectangle`] for a lasso: all that a polygon contains, in the scene's
    /// coordinates.
    pub fn select_polygon(
        &self,
        lasso: &Polygon,
        mode: Selection,
        mask: u32,
        out: &mut [Hit],
    ) -> usize {
        self.list_by_polygon(lasso, mode, mask, out.into())
    }

    pub(crate) fn list_by_polygon(
        &self,
        lasso: &Polygon,
        mode: Selection,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        self.items.read().select_polygon(lasso, mode, mask, out)
    }
}
