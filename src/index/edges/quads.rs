//! Quadrilaterals round the children of those nodes whose upright boxes fit badly.
//!
//! There are two such kinds of node. Among long slanting segments the boxes *overlap*, so that every
//! query would enter them all. Along a smooth curve they are *loose*, so that from afar about √n of
//! them seem as near as the nearest segment. A quadrilateral mends both. That of a fan has the hub
//! for a corner, and so also settles at once the tie among all the spokes.

use super::Segment;
use super::block::{are_finite, cross_with_error, residual};
use super::distance::{offset, size};
use super::enclose::{MOST_POINTS, Quad, double_area, strip, tight_quad};
use crate::base::cpu::{Doubles, Kernels};
use crate::base::{Array, Buf, NoRoom, hooks, plain, stored};
use crate::geom::{Bounds, NONE, Point, greater, is_acute, lesser};
use crate::index::box_tree::{BoxTree, Lanes, Node, Octet, WIDTH, rolled};

/// Quadrilaterals are neither built nor used beyond this, so that no product overflows.
const MAGNITUDE: f64 = 1e100;
/// Marks a node whose boxes are only loose.
const LOOSE: u32 = 1 << 31;

/// The quadrilaterals of one node's children.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(super) struct Quads {
    x: [Lanes; 4],
    y: [Lanes; 4],
    /// Where corner 0 is a hub, the position of the lowest-numbered segment that ends there.
    /// Otherwise `NONE`.
    spokes: [u32; WIDTH],
}

plain!(Quads { x, y, spokes });

#[derive(Debug, Default)]
pub(super) struct QuadTable {
    /// For each node, `NONE` or its place in `quads`, perhaps with `LOOSE`. Empty if all are `NONE`.
    places: Array<u32>,
    quads: Array<Quads>,
}

stored!(QuadTable { places, quads });

impl QuadTable {
    /// The segments are in the tree's order, and `boxes` are their groups'.
    #[inline(never)]
    pub fn new(
        segments: &[Segment],
        boxes: &[Bounds],
        bounds: Bounds,
        tree: &BoxTree,
    ) -> Result<Self, NoRoom> {
        if segments.len() <= WIDTH * WIDTH || bounds.magnitude() > MAGNITUDE {
            return Ok(Self::default());
        }
        let places = Buf::filled(NONE, tree.node_count())?;
        let mut builder = Builder { segments, boxes, tree, places, quads: Buf::new() };
        builder.build(tree.level_count() - 1, 0, false, None)?;
        // Most sets need none, and then keep no table for queries to look in.
        if builder.quads.is_empty() {
            return Ok(Self::default());
        }
        builder.quads.shrink()?;
        Ok(Self { places: builder.places.freeze()?, quads: builder.quads.freeze()? })
    }

    pub fn is_valid(&self) -> bool {
        self.quads.iter().all(|quads| are_finite(&quads.x) & are_finite(&quads.y))
    }

    /// A node's quadrilaterals, if its boxes overlap.
    #[inline(always)]
    pub fn of_overlapping(&self, node: usize) -> Option<&Quads> {
        self.quads.get(*self.places.get(node)? as usize)
    }

    /// At most each child's squared distance, but for the rounding of [`Node::square_distances`].
    #[inline(always)]
    pub fn square_distances<V: Doubles>(
        &self,
        node: &Node<'_, 2>,
        query: Point,
        kernels: Kernels,
    ) -> Octet<V> {
        let squares = node.square_distances_in(query.into());
        // Loose boxes are good enough for a query that is inside one of them.
        if let Some(&place) = self.places.get(node.number)
            && let Some(quads) = self.quads.get((place & !LOOSE) as usize)
            && (place & LOOSE == 0 || squares.within(0.0) == 0)
            && size(query) < MAGNITUDE
        {
            return Octet::new(quads.square_distances(query, kernels)).max(squares);
        }
        squares
    }
}

impl Quads {
    #[inline(always)]
    fn corner(&self, corner: usize, lane: usize) -> Point {
        Point::new(self.x[corner % 4][lane], self.y[corner % 4][lane])
    }

    /// At most the squared distance of each: 0 inside it, and otherwise that of its nearest side.
    #[inline(never)]
    fn square_distances(&self, query: Point, kernels: Kernels) -> Lanes {
        hooks::step();
        kernels.vectorised_at(
            [query.x, query.y, 0.0],
            #[inline(always)]
            |[x, y, _]| {
                let (mut nearest, mut outside) = ([f64::INFINITY; WIDTH], [0.0; WIDTH]);
                for side in rolled(4) {
                    for lane in 0..WIDTH {
                        // Measuring from the nearer end keeps the error small beside a hub.
                        let (a, b) = (self.corner(side, lane), self.corner(side + 1, lane));
                        let (e, u, v) = (
                            offset(a, b),
                            offset(a, Point::new(x, y)),
                            offset(Point::new(x, y), b),
                        );
                        let (to_a, to_b) = (u.x.abs() + u.y.abs(), v.x.abs() + v.y.abs());
                        let pick =
                            |from_a: f64, from_b: f64| if to_a < to_b { from_a } else { from_b };
                        let (w, r) = (Point::new(pick(u.x, v.x), pick(u.y, v.y)), pick(1.0, -1.0));
                        // The query is outside if it is surely beyond some side.
                        let (beyond, error) = cross_with_error(w, e);
                        outside[lane] = greater(beyond * r - error, outside[lane]);
                        let r = residual(e, w);
                        let error = 16.0 * f64::EPSILON * lesser(to_a, to_b) + 1e-140;
                        nearest[lane] =
                            lesser((r.x * r.x + r.y * r.y).sqrt() - error, nearest[lane]);
                    }
                }
                // A query that may be inside has no distance that can be relied on.
                for (distance, outside) in nearest.iter_mut().zip(outside) {
                    let least = if outside > 0.0 { greater(*distance, 0.0) } else { 0.0 };
                    *distance = least * least;
                }
                nearest
            },
        )
    }

    /// If the point of a child that is nearest to the query is its hub, the position of the
    /// lowest-numbered segment there. No other segment of the child can then be the answer. Exact.
    #[inline(always)]
    pub fn spoke_nearest_to(&self, lane: usize, query: Point) -> Option<usize> {
        (self.spokes[lane] != NONE && self.is_hub_nearest(lane, query))
            .then_some(self.spokes[lane] as usize)
    }

    #[inline(never)]
    fn is_hub_nearest(&self, lane: usize, query: Point) -> bool {
        // The quadrilateral is convex, so it is enough that both sides at the hub lead away.
        let lane = lane % WIDTH;
        let hub = self.corner(0, lane);
        let leads_away = |corner| !is_acute(hub, self.corner(corner, lane), query);
        query == hub || (leads_away(1) && leads_away(3))
    }

    /// At most how far a point is beyond a side, times the side's length.
    #[inline(always)]
    fn beyond(&self, side: usize, lane: usize, point: Point) -> f64 {
        let start = self.corner(side, lane);
        let (beyond, error) =
            cross_with_error(offset(start, point), offset(start, self.corner(side + 1, lane)));
        beyond - (2.0 * error + 1e-280)
    }

    /// A bit for each that has no side with the whole window beyond it.
    #[inline(never)]
    pub fn meeting(&self, window: &Bounds) -> u32 {
        hooks::step();
        // No corner of a quadrilateral is as far out as this.
        let finite = |value: f64| lesser(greater(value, -1e120), 1e120);
        let [min, max] =
            [window.min, window.max].map(|corner| Point::new(finite(corner.x), finite(corner.y)));
        let meets = |&lane: &usize| {
            rolled(4).all(|side| {
                // It is enough to test the window's corner that is furthest to the side's left.
                let heading = offset(self.corner(side, lane), self.corner(side + 1, lane));
                let innermost = Point::new(
                    if heading.y > 0.0 { min.x } else { max.x },
                    if heading.x > 0.0 { max.y } else { min.y },
                );
                self.beyond(side, lane, innermost) <= 0.0
            })
        };
        rolled(WIDTH).take(WIDTH).filter(meets).fold(0, |lanes, lane| lanes | 1 << lane)
    }

    /// At most the parameter at which a cast enters each, or more than 1 if it misses. This is Cyrus
    /// and Beck's clipping, against sides that are moved outwards by their errors.
    #[inline(never)]
    pub fn entries(&self, from: Point, to: Point, kernels: Kernels) -> Lanes {
        hooks::step();
        if greater(size(from), size(to)) > MAGNITUDE {
            return [0.0; WIDTH];
        }
        kernels.vectorised(
            #[inline(always)]
            || {
                let (mut entries, mut exits) = ([0.0; WIDTH], [1.0; WIDTH]);
                for side in 0..4 {
                    for lane in 0..WIDTH {
                        let (start, end) =
                            (self.beyond(side, lane, from), self.beyond(side, lane, to));
                        // A cast that starts beyond the side enters at its line, unless it ends beyond it too. One
                        // that ends beyond it leaves there.
                        let crossing = start.abs() / greater(start.abs() + end.abs(), 1e-300);
                        let entry = if end > 0.0 { 2.0 } else { crossing };
                        entries[lane] =
                            greater(if start > 0.0 { entry } else { 0.0 }, entries[lane]);
                        exits[lane] = lesser(if end > 0.0 { crossing } else { 1.0 }, exits[lane]);
                    }
                }
                // It misses if it has left by one side before it has entered by another.
                for (entry, exit) in entries.iter_mut().zip(exits) {
                    let early = *entry * (1.0 - 8.0 * f64::EPSILON);
                    *entry = if early > exit + 1e-300 { 2.0 } else { early };
                }
                entries
            },
        )
    }
}

struct Builder<'a> {
    segments: &'a [Segment],
    /// The exact box of each group.
    boxes: &'a [Bounds],
    tree: &'a BoxTree,
    places: Buf<u32>,
    quads: Buf<Quads>,
}

impl Builder<'_> {
    /// Gives quadrilaterals to the node and those below it, where they help. Under a parent whose
    /// boxes overlap, it also returns one round the whole node.
    fn build(
        &mut self,
        level: usize,
        index: usize,
        parent_overlaps: bool,
        hub: Option<Point>,
    ) -> Result<Quad, NoRoom> {
        // Step 1: measure the children's boxes against the node's own.
        let span = WIDTH.pow(level as u32);
        let first = index * WIDTH * span;
        let groups = &self.boxes[first..self.boxes.len().min(first.saturating_add(WIDTH * span))];
        let (mut whole, mut box_area) = (Bounds::EMPTY, 0.0);
        for child in groups.chunks(span) {
            let bounds = child.iter().copied().fold(Bounds::EMPTY, Bounds::union);
            (whole, box_area) = (whole.union(bounds), box_area + double_area(bounds.corners()));
        }
        // The smallest boxes of an ordinary mesh overlap too, but there the level above is sound.
        // Those of a fan always count as overlapping, since they all hold its hub.
        let segments =
            &self.segments[first * WIDTH..self.segments.len().min((first + groups.len()) * WIDTH)];
        let hub = hub_of(segments, hub).filter(|_| level > 0 || parent_overlaps);
        let child_count = groups.len().div_ceil(span);
        let overlaps = hub.is_some()
            || (level > 0 || parent_overlaps)
                && box_area > (1.0 + 0.09 * child_count as f64) * double_area(whole.corners());

        // Step 2: enclose each child, tightly if the boxes overlap, and otherwise in a cheap strip.
        let mut quads = [whole.corners(); WIDTH];
        for (lane, run) in segments.chunks(span * WIDTH).enumerate() {
            if level > 0 {
                let quad = self.build(level - 1, index * WIDTH + lane, overlaps, hub)?;
                quads[lane] = if overlaps { quad } else { strip(run) };
            } else if overlaps {
                let mut ends = [Point::default(); MOST_POINTS];
                for (pair, segment) in ends.as_chunks_mut().0.iter_mut().zip(run) {
                    *pair = [segment.a, segment.b];
                }
                quads[lane] = tight_quad(&ends[..2 * run.len()], hub_of(run, hub));
            }
        }

        // Step 3: keep them if they are much smaller than the boxes.
        let quad_area: f64 = quads[..child_count].iter().map(|&quad| double_area(quad)).sum();
        let gain = if overlaps { 1.5 } else { 4.0 };
        if hub.is_some() || ((overlaps || level > 0) && gain * quad_area < box_area) {
            self.places[self.tree.node_number(level, index)] =
                self.quads.len() as u32 | if overlaps { 0 } else { LOOSE };
            self.keep(&quads, segments, first * WIDTH, span * WIDTH, overlaps.then_some(hub))?;
        }
        // Step 4: enclose the whole node for its parent, as tightly as the parent needs.
        Ok(match (parent_overlaps, overlaps) {
            (true, true) => tight_quad(quads[..child_count].as_flattened(), hub),
            (true, false) => strip(segments),
            (false, _) => whole.corners(),
        })
    }

    /// Lays a node's quadrilaterals side by side. Its segments start at position `first`, and each
    /// child has `span` of them. Hubs are sought only if `hub`, the node's own if any, is given.
    #[inline(never)]
    fn keep(
        &mut self,
        quads: &[Quad; WIDTH],
        segments: &[Segment],
        first: usize,
        span: usize,
        hub: Option<Option<Point>>,
    ) -> Result<(), NoRoom> {
        let mut packed =
            Quads { x: [[0.0; WIDTH]; 4], y: [[0.0; WIDTH]; 4], spokes: [NONE; WIDTH] };
        for (lane, run) in (0..WIDTH).zip(segments.chunks(span)) {
            let mut quad = quads[lane];
            // A hub counts only if it has stayed a corner of the quadrilateral.
            if let Some(hub) = hub.and_then(|above| hub_of(run, above))
                && let Some(corner) = quad.iter().position(|&corner| corner == hub)
            {
                quad = starting_at(&quad, corner, hub);
                let spokes =
                    (first + lane * span..).zip(run).filter(|(_, spoke)| spoke.ends_at(hub));
                let lowest = spokes.min_by_key(|(_, spoke)| spoke.id);
                packed.spokes[lane] = lowest.map_or(NONE, |(position, _)| position as u32);
            }
            for (corner, Point { x, y }) in quad.into_iter().enumerate() {
                (packed.x[corner][lane], packed.y[corner][lane]) = (x, y);
            }
        }
        self.quads.push(packed)
    }
}

/// Turns the corners until the hub, which is corner `first`, leads, with no repeat of it on either side.
fn starting_at(quad: &Quad, first: usize, hub: Point) -> Quad {
    let (mut turned, mut len) = ([hub; 4], 1);
    for step in rolled(3) {
        let corner = quad[(first + 1 + step) % 4];
        if corner != hub {
            // Until another follows, the corner also fills the places that are left.
            turned[len..].fill(corner);
            len += 1;
        }
    }
    turned
}

/// The hub of the node above, if any of the segments ends there. Otherwise a point at which several
/// of them end, if a few probes find one.
#[inline(never)]
fn hub_of(segments: &[Segment], above: Option<Point>) -> Option<Point> {
    if above.is_some_and(|hub| segments.iter().any(|segment| segment.ends_at(hub))) {
        return above;
    }
    // Try both ends of the first, the middle and the last segment, against about sixteen others.
    let probes = [0, segments.len() / 2, segments.len() - 1];
    let mut ends = rolled(6).map(|at| {
        let Segment { a, b, .. } = segments[probes[at / 2 % 3]];
        if at % 2 == 0 { a } else { b }
    });
    let spread = || segments.iter().step_by(segments.len().div_ceil(16) | 1);
    ends.find(|&end| spread().filter(|segment| segment.ends_at(end)).count() >= 3)
}
