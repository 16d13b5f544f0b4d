//! The Delaunay triangulation, by divide and conquer (Guibas and Stolfi, "Primitives for the
//! manipulation of general subdivisions and the computation of Voronoi diagrams", 1985). The cuts are
//! those of the k-d tree, in both axes, which spares many long edges that later merges would delete
//! (Dwyer, 1987). It takes O(n log n) at worst, and is exact for all finite doubles.
//!
//! Of four sites on one circle, the one of lowest number counts as a little nearer to everything. So
//! that site is a neighbour of all the others on its circle, and wins their ties.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::kd_tree::{KdTree, SMALLEST_RANGE};
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Buf, NoRoom};
use crate::geom::circles::{InscribedAngle, in_circle_exactly, lowest_number_wins};
use crate::geom::{NONE, Point, orient};

/// One direction of an edge; half-edge `h ^ 1` is the other, the paper's `Sym`.
#[derive(Clone, Copy)]
struct HalfEdge {
    /// `NONE` if the edge is unused.
    origin: u32,
    /// The next half-edges round the origin, anticlockwise and clockwise: `Onext` and `Oprev`.
    around: [u32; 2],
}

const ANTICLOCKWISE: usize = 0;
const CLOCKWISE: usize = 1;

/// The least and the greatest site of a range, by (x, y) and then by (y, x).
type Extremes = [[u32; 2]; 2];

pub(super) struct Triangulation<'a> {
    points: &'a [Point],
    numbers: &'a [u32],
    halves: Buf<HalfEdge>,
    /// A half-edge that leaves each site. During the build, that of a corner of a hull runs
    /// anticlockwise round the hull.
    leaving: Buf<u32>,
    /// An unused edge, which links to the next.
    free: u32,
    kernels: Kernels,
}

impl<'a> Triangulation<'a> {
    /// The sites are distinct, and in the order of the tree.
    pub fn new(
        points: &'a [Point],
        numbers: &'a [u32],
        tree: &KdTree,
        kernels: Kernels,
    ) -> Result<Self, NoRoom> {
        // A planar graph has fewer than 3n edges, so the list of free ones never runs out.
        let unused = |half: u32| HalfEdge { origin: NONE, around: [half + 2; 2] };
        let halves = Buf::collect((0..6 * points.len() as u32).map(unused))?;
        let leaving = Buf::filled(NONE, points.len())?;
        let mut this = Self { points, numbers, halves, leaving, free: 0, kernels };
        if points.len() > 1 {
            this.triangulate(tree, 0..points.len() as u32, 1, 0);
        }
        Ok(this)
    }

    pub fn points(&self) -> &'a [Point] {
        self.points
    }

    /// Every half-edge is below this, but some of those numbers may be unused.
    pub fn half_edge_count(&self) -> u32 {
        self.halves.len() as u32
    }

    /// `NONE` for an unused number.
    #[inline]
    pub fn origin(&self, half: u32) -> u32 {
        self.halves[half as usize].origin
    }

    /// The half-edge that follows round the face on the left: the paper's `Lnext`.
    pub fn next_in_face(&self, half: u32) -> u32 {
        self.around(half ^ 1, CLOCKWISE)
    }

    /// Starts loading the edges of a site that will soon be asked for its neighbours. Edges are made
    /// in about the order of the sites, three to a site.
    #[inline]
    pub fn prefetch(&self, site: u32) {
        [0, 3].into_iter().for_each(|half| prefetch(&self.halves, 6 * site as usize + half));
    }

    /// A site's neighbours, anticlockwise.
    #[inline]
    pub fn neighbours(&self, site: u32) -> impl Iterator<Item = u32> {
        let first = self.leaving[site as usize];
        let next =
            move |&half: &u32| Some(self.around(half, ANTICLOCKWISE)).filter(|&next| next != first);
        std::iter::successors((first != NONE).then_some(first), next)
            .map(|half| self.origin(half ^ 1))
    }

    #[inline]
    fn start(&self, half: u32) -> Point {
        self.points[self.origin(half) as usize]
    }

    #[inline]
    fn around(&self, half: u32, way: usize) -> u32 {
        self.halves[half as usize].around[way]
    }

    /// The paper's `MakeEdge`: an edge between two sites, linked to no other.
    #[inline(always)]
    fn make_edge(&mut self, from: u32, to: u32) -> u32 {
        let edge = self.free;
        let pair = &mut self.halves[edge as usize..][..2];
        self.free = pair[0].around[0];
        pair[0] = HalfEdge { origin: from, around: [edge; 2] };
        pair[1] = HalfEdge { origin: to, around: [edge + 1; 2] };
        edge
    }

    /// The paper's `Connect`: a new edge between the origins of two half-edges, just anticlockwise
    /// of each.
    #[inline(always)]
    fn connect(&mut self, from: u32, to: u32) -> u32 {
        let (edge, halves) = (self.free, &mut *self.halves);
        self.free = halves[edge as usize].around[0];
        splice(halves, edge, from);
        splice(halves, edge ^ 1, to);
        edge
    }

    /// The paper's `DeleteEdge`. The merge never deletes a site's last edge.
    #[inline(always)]
    fn delete_edge(&mut self, edge: u32) {
        let halves = &mut *self.halves;
        for half in [edge, edge ^ 1] {
            let HalfEdge { origin, around: [after, before] } = halves[half as usize];
            debug_assert_ne!(after, half);
            // The half-edge's neighbours close up, and it joins the list of free ones.
            halves[after as usize].around[CLOCKWISE] = before;
            halves[before as usize].around[ANTICLOCKWISE] = after;
            halves[half as usize] = HalfEdge { origin: NONE, around: [self.free; 2] };
            // Its origin must not be left pointing to it.
            let leaving = &mut self.leaving[origin as usize];
            *leaving = select_unpredictable(*leaving == half, after, *leaving);
        }
        self.free = edge & !1;
    }

    /// The paper's `Delaunay`, on the sites of one node of the tree. It recurses log n deep.
    fn triangulate(
        &mut self,
        tree: &KdTree,
        sites: Range<u32>,
        node: usize,
        parent_axis: usize,
    ) -> Extremes {
        if sites.len() <= SMALLEST_RANGE {
            return self.triangulate_few(sites);
        }
        // "Left" and "right" are the two sides of the cut, whichever way it runs.
        let (axis, middle) = (tree.axis(node, parent_axis), sites.start + sites.len() as u32 / 2);
        let left = self.triangulate(tree, sites.start..middle, 2 * node, axis);
        let right = self.triangulate(tree, middle..sites.end, 2 * node + 1, axis);
        let (kernels, left_site, right_site) = (self.kernels, left[axis][1], right[axis][0]);
        kernels.vectorised(
            #[inline(always)]
            || self.merge(left_site, right_site),
        );
        // Across the cut, the extremes are on opposite sides. Along it, either side may have them.
        let mut extremes = [[left[axis][0], right[axis][1]]; 2];
        extremes[1 - axis] = self.widen(1 - axis, left[1 - axis], right[1 - axis]);
        extremes
    }

    /// The least and the greatest on one axis, of two such pairs.
    #[inline]
    fn widen(&self, axis: usize, first: [u32; 2], second: [u32; 2]) -> [u32; 2] {
        // The other axis breaks ties, as it does in the tree's order.
        let is_less = |a: u32, b: u32| {
            let [a, b] = [a, b].map(|site| <[f64; 2]>::from(self.points[site as usize]));
            (a[axis] < b[axis]) | ((a[axis] == b[axis]) & (a[1 - axis] < b[1 - axis]))
        };
        [
            select_unpredictable(is_less(first[0], second[0]), first[0], second[0]),
            select_unpredictable(is_less(first[1], second[1]), second[1], first[1]),
        ]
    }

    /// The base cases: two or three sites, in lexicographic order.
    fn triangulate_few(&mut self, sites: Range<u32>) -> Extremes {
        let (first, second, last) = (sites.start, sites.start + 1, sites.end - 1);
        let a = self.make_edge(first, second);
        let mut hull = [a, a ^ 1, NONE];
        if last != second {
            let b = self.make_edge(second, last);
            splice(&mut self.halves, b, a ^ 1);
            // Close the triangle, unless the three sites are on one line.
            hull = match orient(self.start(a), self.start(b), self.start(b ^ 1)) {
                0 => [a, b, b ^ 1],
                turn => {
                    let c = self.connect(b ^ 1, a);
                    select_unpredictable(turn > 0, [a, b, c], [c ^ 1, a ^ 1, b ^ 1])
                }
            };
        }
        // With two sites the second is the last, so its entry must be written after that one.
        for (site, half) in [(last, hull[2]), (first, hull[0]), (second, hull[1])] {
            self.leaving[site as usize] = half;
        }
        let by_y = self.widen(1, [first; 2], [second; 2]);
        [[first, last], self.widen(1, by_y, [last; 2])]
    }

    /// Joins two triangulations that a line separates, given the site of each that is nearest to it.
    #[inline(always)]
    fn merge(&mut self, left_site: u32, right_site: u32) {
        // Step 1: find the lower common tangent. `left` runs clockwise round its hull and `right`
        // anticlockwise round its own, each for as long as the other's origin can see it.
        let mut left = self.around(self.leaving[left_site as usize], CLOCKWISE);
        let mut right = self.leaving[right_site as usize];
        loop {
            let (from, to) = (self.start(left), self.start(right));
            if orient(from, self.start(left ^ 1), to) > 0 {
                left = self.next_in_face(left);
            } else if orient(to, self.start(right ^ 1), from) < 0 {
                right = self.around(right ^ 1, ANTICLOCKWISE);
            } else {
                break;
            }
        }
        // Step 2: it is the first cross edge. The base runs from left to right, so it is the paper's
        // `basel` reversed.
        let mut base = self.connect(left, self.around(right, CLOCKWISE));
        let tangent_start = self.origin(base);
        self.leaving[tangent_start as usize] = base;

        // Step 3, the merge loop: a circle through the base's ends swells upwards until it meets a
        // site, and the edge to that site is the next base.
        loop {
            let chord = [self.start(base), self.start(base ^ 1)];
            let left = self.candidate(base, chord, ANTICLOCKWISE);
            let right = self.candidate(base, chord, CLOCKWISE);
            let [from, to] = match (left, right) {
                // Neither side has a site above the base, which is the upper common tangent.
                (None, None) => break,
                (Some((left, _)), None) => self.ends_through_left(base, left),
                (None, Some((right, _))) => self.ends_through_right(base, right),
                // The circle meets the right candidate first if it is inside the left one's circle.
                (Some(left), Some(right)) => select_unpredictable(
                    self.is_inside(base, left, right),
                    self.ends_through_right(base, right.0),
                    self.ends_through_left(base, left.0),
                ),
            };
            base = self.connect(from, to);
        }
        // The two tangents are the new edges of the hull, so their ends now leave by them.
        let tangent_end = self.origin(base ^ 1);
        self.leaving[tangent_end as usize] = base ^ 1;
    }

    /// Where the next base is connected if it starts at the end of the left candidate.
    #[inline]
    fn ends_through_left(&self, base: u32, left: u32) -> [u32; 2] {
        [left ^ 1, self.next_in_face(base)]
    }

    /// Where the next base is connected if it ends at the end of the right candidate.
    #[inline]
    fn ends_through_right(&self, base: u32, right: u32) -> [u32; 2] {
        [base, self.next_in_face(right)]
    }

    /// The paper's `lcand`, going anticlockwise round the base's start, or its `rcand`, going
    /// clockwise round the base's end: the edge to the site of that side which the circle meets first.
    #[inline(always)]
    fn candidate(
        &mut self,
        base: u32,
        [a, b]: [Point; 2],
        way: usize,
    ) -> Option<(u32, InscribedAngle)> {
        // The first candidate is the next edge round that end of the base.
        let end = base ^ way as u32;
        let mut half = self.around(end, way);
        let mut angle = InscribedAngle::new(a, b, self.start(half ^ 1));
        // The paper's `Valid`: the site must be above the base.
        let is_valid = |angle: InscribedAngle, site: Point| {
            angle.side().unwrap_or_else(|| side_exactly(a, b, site)) > 0
        };
        if !is_valid(angle, self.start(half ^ 1)) {
            return None;
        }
        // While the next site round is inside this one's circle, this edge is not Delaunay.
        loop {
            let next = self.around(half, way);
            let site = self.start(next ^ 1);
            let next_angle = InscribedAngle::new(a, b, site);
            if next == end
                || !self.is_inside(base, (half, angle), (next, next_angle))
                || !is_valid(next_angle, site)
            {
                return Some((half, angle));
            }
            self.delete_edge(half);
            (half, angle) = (next, next_angle);
        }
    }

    /// The paper's `InCircle`: whether the end of the second half-edge is inside the circle through
    /// the base and the end of the first, which is above the base.
    #[inline(always)]
    fn is_inside(
        &self,
        base: u32,
        first: (u32, InscribedAngle),
        second: (u32, InscribedAngle),
    ) -> bool {
        match first.1.encloses(second.1) {
            Some(sign) => sign > 0,
            None => self.is_inside_exactly([base, base ^ 1, first.0 ^ 1, second.0 ^ 1]),
        }
    }

    #[cold]
    #[inline(never)]
    fn is_inside_exactly(&self, halves: [u32; 4]) -> bool {
        let points = halves.map(|half| self.start(half));
        // Four sites on one circle are told apart by their numbers.
        match in_circle_exactly(&points) {
            0 => lowest_number_wins(
                points,
                halves.map(|half| self.numbers[self.origin(half) as usize]),
            ),
            sign => sign > 0,
        }
    }
}

/// The paper's `Splice`, for a new half-edge: puts it just anticlockwise of `before`.
#[inline(always)]
fn splice(halves: &mut [HalfEdge], half: u32, before: u32) {
    let HalfEdge { origin, around: [after, _] } = halves[before as usize];
    halves[before as usize].around[ANTICLOCKWISE] = half;
    halves[after as usize].around[CLOCKWISE] = half;
    halves[half as usize] = HalfEdge { origin, around: [after, before] };
}

/// [`orient`], where the filter of an [`InscribedAngle`] has failed.
#[cold]
#[inline(never)]
fn side_exactly(a: Point, b: Point, c: Point) -> i32 {
    orient(a, b, c)
}
