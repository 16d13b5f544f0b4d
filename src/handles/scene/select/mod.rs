//! Marquee and lasso: which items touch a region, or lie in it.

mod outline;
mod overlap;
mod trace;

use super::image::{Image, contains};
use super::items::{Items, Slot};
use super::silhouette::common_part;
use super::{Drawable, Figure, Hit, Selection, Transform};
use crate::base::Output;
use crate::geom::Bounds;
use crate::handles::polygon::Polygon;
use outline::Outline;
use overlap::{Overlap, Side};

impl<S: Drawable> Items<S> {
    /// Lists the items whose bounds meet the rectangle.
    pub fn in_rectangle(&self, rectangle: &Bounds, mask: u32, out: Output<'_, Hit>) -> usize {
        self.list(rectangle, mask, out, &|index| {
            // An item that a search of the tree finds has a shape and a regular transform.
            let Slot { transform, own, half_width, .. } = self.slot(index);
            transform.place(own, *half_width).is_some_and(|placed| placed.bounds().meets(rectangle))
        })
    }

    pub fn select_rectangle(
        &self,
        rectangle: &Bounds,
        mode: Selection,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        self.list(rectangle, mask, out, &|index| {
            let Some(reach) = self.slot(index).placed().map(|placed| placed.reach()) else {
                return false;
            };
            // Only the part of the rectangle near the item matters, and that part is finite.
            common_part(rectangle, &reach).is_some_and(|near| {
                self.is_selected(index, &reach, Outline::Rectangle(near), near == reach, mode)
            })
        })
    }

    pub fn select_polygon(
        &self,
        lasso: &Polygon,
        mode: Selection,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        let figure = Figure::Fill(lasso);
        if figure.bounds() == Bounds::EMPTY {
            return 0;
        }
        let region = Outline::Image(Image { figure, transform: &Transform::IDENTITY });
        self.list(&figure.bounds(), mask, out, &|index| {
            let Some(reach) = self.slot(index).placed().map(|placed| placed.reach()) else {
                return false;
            };
            // Most items are near no edge of the lasso, and then any one point decides.
            let is_clear = !region.any_edge_in(&reach, &mut |edge| edge.meets_rectangle(&reach));
            (!is_clear || contains(lasso, reach.min))
                && self.is_selected(index, &reach, region, is_clear, mode)
        })
    }

    /// `is_covered` says that the region is already known to hold all of the item's reach.
    fn is_selected(
        &self,
        index: u32,
        reach: &Bounds,
        region: Outline<'_>,
        is_covered: bool,
        mode: Selection,
    ) -> bool {
        let (slot, clip) = (self.slot(index), self.clip(index));
        let overlap =
            Overlap { item: slot.image(), half_width: slot.half_width, reach, clip, region };
        // A clip may leave nothing of an item, and then it is neither touched nor enclosed.
        let is_empty = || clip.is_some() && !overlap.has_point(Side::Inside);
        match mode {
            _ if is_covered => !is_empty(),
            Selection::Touching => overlap.has_point(Side::Inside),
            // To be enclosed is to have no point outside.
            Selection::Enclosed => !overlap.has_point(Side::Outside) && !is_empty(),
        }
    }
}
