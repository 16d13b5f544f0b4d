//! The nearest point of the surface in space.
//!
//! A floor over or under the query gives a first bound. The grid then offers the triangles within
//! that bound, if they are in a few cells. A box tree, where there is one, takes the wider searches.

use super::triangle::{Triangle, clamp, distance, ground};
use super::{Surface, SurfacePoint};
use crate::base::{Array, Buf, Result, all_below, hooks, stored};
use crate::geom::{Bounds, Coordinates, NONE, Point, Point3, lesser};
use crate::index::box_tree::{Aabb, BoxTree};
use crate::index::edges::Precision;

/// How many triangles share one of the tree's smallest boxes.
const GROUP: usize = 4;

/// A box tree in space over all the triangles.
#[derive(Debug)]
pub(super) struct Tree {
    boxes: BoxTree<3>,
    /// The triangles, in the order of the tree's groups.
    order: Array<u32>,
}

stored!(Tree { boxes, order });

impl Tree {
    #[inline(never)]
    pub fn new(count: u32, triangle: &dyn Fn(u32) -> Triangle) -> Result<Self> {
        let mut order = Buf::collect(0..count)?;
        let boxes = BoxTree::new(&mut order, GROUP, |&id| box_of(triangle, id))?;
        Ok(Self { boxes, order: order.freeze()? })
    }

    pub fn is_valid(&self, count: usize) -> bool {
        self.boxes.is_valid(count.div_ceil(GROUP))
            && self.order.len() == count
            && all_below(&self.order, count)
    }
}

#[inline(never)]
fn box_of(triangle: &dyn Fn(u32) -> Triangle, id: u32) -> Aabb<3> {
    Aabb::of(triangle(id).0.map(<[f64; 3]>::from))
}

/// The nearest triangle so far.
struct Nearest {
    query: Point3,
    /// `NONE` at first, while `distance` is the caller's limit.
    triangle: u32,
    foot: Point3,
    distance: f64,
    /// Some of the triangles already measured, since neighbouring cells offer the same ones.
    seen: [u32; 16],
}

impl Nearest {
    #[inline(never)]
    fn offer(&mut self, surface: &Surface, id: u32) {
        if std::mem::replace(&mut self.seen[id as usize % 16], id) != id {
            hooks::step();
            let (foot, distance) = surface.triangle(id).nearest(self.query);
            if (distance, id) < (self.distance, self.triangle) {
                (self.triangle, self.foot, self.distance) = (id, foot, distance);
            }
        }
    }

    /// A squared distance beyond which nothing can be as near, with room for rounding.
    #[inline(always)]
    fn square_bound(&self) -> f64 {
        // Both arms may be computed, so the square is of a value that cannot overflow.
        match self.distance < 1e150 {
            true => {
                lesser(self.distance, 1e150) * lesser(self.distance, 1e150) * (1.0 + 1e-9) + 1e-299
            }
            false => f64::INFINITY,
        }
    }
}

impl Surface {
    /// The nearest point in space, if it is within `max_distance`, which may be infinite. The choice
    /// is by rounded distances, and a tie goes to the lowest-numbered face.
    ///
    /// With [`Precision::F32`], x and y are floats. If the vertices are not all floats there may be
    /// no such point near, and then there is no answer.
    ///
    /// O(1) on typical input within a few faces' widths of the surface. Further off it is typically
    /// O(log n) with [`Options::index_closest`](crate::Options::index_closest), and O(n) without.
    #[inline]
    pub fn closest(
        &self,
        point: Point3,
        max_distance: f64,
        precision: Precision,
    ) -> Option<SurfacePoint> {
        self.find_closest(ground(point), point.z, max_distance, precision)
    }

    /// The point comes in two parts for the reason that [`Self::find_floor`] gives.
    #[inline(never)]
    fn find_closest(
        &self,
        at: Point,
        z: f64,
        max_distance: f64,
        precision: Precision,
    ) -> Option<SurfacePoint> {
        let point = Point3::new(at.x, at.y, z);
        if !(point.is_finite() && max_distance >= 0.0) {
            return None;
        }
        let mut nearest = Nearest {
            query: point,
            triangle: NONE,
            foot: point,
            distance: max_distance,
            seen: [NONE; 16],
        };
        // Step 1: a floor straight over or under the query bounds the distance.
        let mut floor = None;
        self.find_floor(at, z, max_distance, max_distance, &mut floor);
        if let Some(floor) = &floor {
            nearest.triangle = floor.triangle;
            (nearest.foot.z, nearest.distance) =
                (floor.mix.height, (floor.mix.height - point.z).abs());
        }
        // Step 2: look for anything nearer, unless the query is on that floor.
        if nearest.distance > 0.0 || nearest.triangle == NONE {
            self.search_outwards(&mut nearest);
        }
        // Step 3: the foot is rounded, and may have left its triangle.
        let triangle = Some(nearest.triangle).filter(|&id| id != NONE)?;
        Some(self.answer(
            self.snap(triangle, nearest.foot, precision).as_ref()?,
            nearest.distance,
            NONE,
        ))
    }

    /// Searches ever larger boxes round the query, until one reaches as far as the nearest so far.
    #[inline(always)]
    fn search_outwards(&self, nearest: &mut Nearest) {
        let (grid, query) = (&self.index.grid, nearest.query);
        let measured = grid.measure(query);
        let mut radius = self.first_radius(ground(query));
        loop {
            // The box is the one round a ball of this radius, which never passes the nearest so
            // far.
            radius = lesser(radius, nearest.distance);
            let reach = radius * (1.0 + 1e-9);
            let window = Bounds::of([ground(query)]).widened(reach);
            // A wide window, or one on a crowded cell, is cheaper to search through the tree.
            if let Some(tree) =
                self.index.tree.as_ref().filter(|_| !grid.is_quick_to_search(&window))
            {
                return self.search_tree(tree, nearest);
            }
            grid.search(&window, [query.z - reach, query.z + reach], &mut |entry, cell| {
                // The entry's pixels and levels rule out most triangles without reading them.
                if grid.square_distance(&measured, entry, cell) <= nearest.square_bound() {
                    nearest.offer(self, entry.triangle);
                }
            });
            // Everything within the radius has been seen, so nothing further off can win.
            if nearest.distance <= radius {
                return;
            }
            // Once the window holds the whole grid, only the heights are left to widen.
            let Bounds { min, max } = grid.bounds();
            let is_whole = window.contains(min) && window.contains(max);
            radius = if is_whole { nearest.distance } else { 3.0 * radius };
        }
    }

    /// Where a search that widens may start: a cell's width into the grid.
    #[inline]
    pub(super) fn first_radius(&self, at: Point) -> f64 {
        let Bounds { min, max } = self.index.grid.bounds();
        let inside = Point::new(clamp(at.x, min.x, max.x), clamp(at.y, min.y, max.y));
        self.index.grid.cell_size() + if inside == at { 0.0 } else { distance(at, inside) }
    }

    #[inline(never)]
    fn search_tree(&self, tree: &Tree, nearest: &mut Nearest) {
        tree.boxes.nearest_first(nearest.query, nearest.square_bound(), |group| {
            tree.order[GROUP * group..].iter().take(GROUP).for_each(|&id| nearest.offer(self, id));
            nearest.square_bound()
        });
    }
}
