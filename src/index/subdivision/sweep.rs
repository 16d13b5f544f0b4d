//! The sweep that turns segments into the planar graph, in O(n log n).
//!
//! At each vertex it ends the edges that arrive, cuts one that passes through, and starts those that
//! leave. On the way it tests new neighbours for a crossing (Shamos and Hoey, "Geometric
//! intersection problems", 1976), carries winding numbers upwards to find each region's face, and
//! notes the diagonals that make every region monotone.
//!
//! A crossing or an overlap is either refused, or blamed on the faces that take part in it. Blamed
//! faces count for nothing from then on, so the sweep goes on to check all the others.

use std::mem::take;

use super::bundle::{Bundle, Fill, Heaps};
use super::crossing::{crossing, intersection};
use super::graph::{Edge, Graph, Place, Vertex};
use super::monotone::RegularEdge;
use super::segments::{Segments, turn};
use super::tree::{DOWN, END, Slot, Tree, UP};
use crate::base::cpu::prefetch;
use crate::base::{Buf, ElementKind, Error, NoRoom, Result};
use crate::geom::{NONE, Point, Probe, orient};

/// How many segments ahead of the sweep their ends are fetched.
const LOOKAHEAD: usize = 16;

/// How the graph's edges are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EdgeOrder {
    /// By their first vertex, as the sweep makes them.
    ByStart,
    /// Of two edges that one vertical line meets, the lower comes first.
    BottomUp,
}

/// An edge that the sweep line meets, and the region just above it. The default stands for the
/// region below them all.
#[derive(Clone, Copy)]
struct ActiveEdge {
    /// `NONE` once it has left the line.
    edge: u32,
    from: u32,
    bundle: Bundle,
    fill: Fill,
    /// The last vertex in the region or on its border, which textbooks call the edge's helper.
    helper: u32,
    /// Whether no edge leaves the helper, so that it needs a diagonal to the next vertex.
    helper_is_merge: bool,
    /// The next edges down and up. The list is a ring through `END`.
    neighbours: [Slot; 2],
}

impl Default for ActiveEdge {
    fn default() -> Self {
        Self {
            edge: NONE,
            from: NONE,
            bundle: Bundle::EMPTY,
            fill: Fill::EMPTY,
            helper: NONE,
            helper_is_merge: false,
            neighbours: [END; 2],
        }
    }
}

/// A bundle that goes on past the vertex, and the fills that were under and over it.
#[derive(Clone, Copy)]
struct Passing {
    bundle: Bundle,
    fills: [Fill; 2],
}

/// The faces that have been blamed.
#[derive(Default)]
struct Faults {
    /// One for each face of the shape. Empty if faults are refused instead.
    is_faulty: Buf<bool>,
    count: usize,
}

impl Faults {
    fn are_refused(&self) -> bool {
        self.is_faulty.is_empty()
    }

    fn blame(&mut self, face: u32) {
        self.count += usize::from(!std::mem::replace(&mut self.is_faulty[face as usize], true));
    }
}

pub(super) struct Sweep {
    segments: Segments,
    /// The graph as far as the sweep has come.
    vertices: Buf<Vertex>,
    edges: Buf<Edge>,
    diagonals: Buf<RegularEdge>,
    line: Tree<ActiveEdge>,
    /// For each vertex, some edge that ends there, or `END`. It saves most searches.
    arriving: Buf<Slot>,
    heaps: Heaps,
    /// What the edge that is being started adds to the winding numbers.
    terms: Buf<Fill>,
    /// The first two faces seen to overlap, and where. A crossing further on is the better message.
    overlap: Option<([u32; 2], Point)>,
    faults: Faults,
}

impl Sweep {
    #[inline(never)]
    pub fn new(segments: Segments) -> Result<Self, NoRoom> {
        // A planar graph has fewer than three edges for each vertex. In a mesh, most have two faces.
        let (count, halves) = (segments.points.len(), segments.items.len() / 2);
        let mut sweep = Self {
            line: Tree::new()?,
            vertices: Buf::new(),
            edges: Buf::new(),
            diagonals: Buf::new(),
            arriving: Buf::new(),
            heaps: Heaps::default(),
            terms: Buf::new(),
            overlap: None,
            faults: Faults::default(),
            segments,
        };
        sweep.vertices = Buf::with_capacity(count)?;
        sweep.edges = Buf::with_capacity((halves + halves / 16).max(count).min(3 * count))?;
        sweep.arriving = Buf::filled(END, count)?;
        Ok(sweep)
    }

    /// Sweeps up to a point, which is not less than any given before. Returns what is there, and the
    /// lowest of the caller's edges through it.
    pub fn advance_to(&mut self, point: Point) -> Result<(Probe, u32)> {
        while self.segments.points.get(self.vertices.len()).is_some_and(|&next| next <= point) {
            self.pass_vertex()?;
        }
        // The point is the vertex just passed, or is on an edge of the sweep line, or is between
        // two.
        let place = if self.segments.points[..self.vertices.len()].last() == Some(&point) {
            Place::Vertex(self.vertices.len() as u32 - 1)
        } else {
            let below = self.last_under(point);
            // The point is strictly over `below`, so only the next edge up can pass through it.
            let above = self.next(below, UP);
            match above != END && self.side(&self.line[above], point) == 0 {
                true => Place::Edge(self.line[above].edge),
                false => Place::Between([below, above].map(|slot| self.line[slot].edge)),
            }
        };
        Ok((place.probe(&self.vertices, &self.edges), place.number(&self.vertices, &self.edges)))
    }

    /// Sweeps to the end. Refuses crossing edges, and overlapping faces under the caller's numbers.
    #[inline(never)]
    pub fn run(&mut self, face_number: &dyn Fn(u32) -> u32) -> Result<()> {
        while self.vertices.len() < self.segments.points.len() {
            self.pass_vertex()?;
        }
        self.overlap.map_or(Ok(()), |(faces, place)| {
            let error = Error::geometry("faces {} and {} overlap");
            Err(error.naming(ElementKind::Face, faces.map(face_number)).at(place))
        })
    }

    /// Sweeps to the end, or until `limit` faces are blamed. Returns those faces in rising order.
    /// The graph is of use only if there are none.
    #[inline(never)]
    pub fn run_past_faults(&mut self, face_count: u32, limit: usize) -> Result<Buf<u32>> {
        self.faults.is_faulty.resize(face_count as usize, false)?;
        while self.vertices.len() < self.segments.points.len() && self.faults.count < limit {
            self.pass_vertex()?;
        }
        let mut faulty = Buf::new();
        for (face, _) in (0..).zip(&self.faults.is_faulty).filter(|&(_, &is_faulty)| is_faulty) {
            faulty.push(face)?;
        }
        Ok(faulty)
    }

    /// The graph of a finished sweep, and the diagonals that make its regions monotone.
    #[inline(never)]
    pub fn into_graph(mut self, order: EdgeOrder) -> Result<(Graph, Buf<RegularEdge>), NoRoom> {
        debug_assert_eq!(self.vertices.len(), self.segments.points.len());
        // The segments are the largest array, so they go before any other is made.
        self.segments.items = Buf::new();
        if order == EdgeOrder::BottomUp {
            self.edges = order_edges(&mut self.vertices, &self.edges, &mut self.diagonals)?;
        }
        let graph = Graph {
            points: take(&mut self.segments.points).freeze()?,
            vertices: take(&mut self.vertices).freeze()?,
            edges: take(&mut self.edges).freeze()?,
        };
        Ok((graph, take(&mut self.diagonals)))
    }

    #[inline(never)]
    fn pass_vertex(&mut self) -> Result<()> {
        // Step 1: find the nearest edge that passes under the vertex.
        let vertex = self.vertices.len() as u32;
        let below = self.last_under_vertex(vertex);
        let ActiveEdge { edge, fill, .. } = self.line[below];
        self.vertices.push(Vertex {
            touched: NONE,
            owner: fill.face,
            number: NONE,
            below: edge,
        })?;

        // Step 2: replace the edges that reach the vertex with those that leave it. The new edges
        // take over the slots of the old, so that the tree changes only by the difference.
        let (above, passing) = self.end_edges(vertex, below)?;
        let top = self.start_edges(vertex, [below, above], passing)?;
        // More edges arrived than leave, so some slots are left over.
        while self.next(top, UP) != above {
            self.remove(self.next(top, UP));
        }
        // The vertex is now the helper of the region under it. If no edge leaves it, two regions
        // merge.
        let region = &mut self.line[below];
        (region.helper, region.helper_is_merge) = (vertex, top == below);

        // Step 3: test the pairs of edges that have just become neighbours. The first test may drop
        // `top` from the line, and has then tested the edges on either side of it.
        if top != below {
            self.check_neighbours(below)?;
            if self.line[top].edge == NONE {
                return Ok(());
            }
        }
        self.check_neighbours(top)
    }

    /// Ends the edges that reach the vertex, but leaves them in their slots. Returns the edge above
    /// them, and the one of them that goes on, if there is one.
    fn end_edges(&mut self, vertex: u32, below: Slot) -> Result<(Slot, Option<Passing>)> {
        let (mut lower, mut slot) = (below, self.next(below, UP));
        let mut passing: Option<Passing> = None;
        let mut reaches = self.reaches(slot, vertex);
        let is_split = !reaches && vertex > 0;
        loop {
            // A diagonal goes back to the region's helper if nothing arrives at this vertex, or if
            // nothing left that one.
            let (region, active) = (&self.line[lower], &self.line[slot]);
            if is_split || region.helper_is_merge {
                let bounds = [region.edge, active.edge];
                self.diagonals.push(RegularEdge { from: region.helper, to: vertex, bounds })?;
            }
            if !reaches {
                return Ok((slot, passing));
            }
            let (bundle, fills) = (active.bundle, [region.fill, active.fill]);
            // The graph's edge ends here, even if some of its segments go on.
            self.edges[active.edge as usize].to = vertex;
            self.touch(vertex, bundle.face, bundle.number);
            if bundle.far != vertex {
                // The vertex is inside this edge. The slot will hold another edge by its far end.
                self.arriving[bundle.far as usize] = END;
                // Two edges that both pass through the vertex cross there.
                match passing {
                    None => passing = Some(Passing { bundle, fills }),
                    Some(other) if self.faults.are_refused() => {
                        let numbers = [other.bundle.longest, bundle.longest];
                        return Err(crossing(numbers, self.point(vertex)));
                    }
                    Some(_) => self.blame(bundle),
                }
            }
            (lower, slot) = (slot, self.next(slot, UP));
            reaches = self.reaches(slot, vertex);
        }
    }

    /// Starts an edge in each direction that leaves the vertex, from the bottom up. Returns the
    /// highest, or `below` if there is none.
    fn start_edges(
        &mut self,
        vertex: u32,
        [below, above]: [Slot; 2],
        mut passing: Option<Passing>,
    ) -> Result<Slot> {
        // A segment of no length makes no edge, but its face touches the vertex.
        let mut rest = self.segments.leaving(vertex);
        while let Some(&dot) = self.segments.items[rest.clone()].first().filter(|s| s.to == vertex)
        {
            self.touch(vertex, dot.face, dot.number);
            rest.start += 1;
        }
        // The far ends of segments are anywhere ahead, so fetch those of the next few vertices.
        for segment in self.segments.items.iter().skip(rest.start + LOOKAHEAD).take(rest.len()) {
            prefetch(&self.segments.points, segment.to as usize);
            prefetch(&self.arriving, segment.to as usize);
        }
        let mut top = below;
        while !rest.is_empty() || passing.is_some() {
            let (points, segments) = (&self.segments.points, &self.segments.items);
            let side = |towards: u32, end: u32| {
                if towards == end { 0 } else { turn(points, [vertex, towards, end]) }
            };
            // The passing bundle goes on once no new segment is lower than it.
            let next_end = segments[rest.clone()].first().map(|segment| segment.to);
            let continued =
                passing.take_if(|old| next_end.is_none_or(|end| side(old.bundle.far, end) >= 0));
            let mut bundle = Bundle::EMPTY;
            self.terms.clear();
            if let Some(Passing { bundle: old, fills: [under, over] }) = continued {
                bundle = old;
                self.terms.extend([over, under.negated()])?;
                bundle.cut(vertex, segments, &mut self.heaps, &mut self.terms)?;
            }
            // All the segments in that direction join one bundle.
            let towards = next_end.filter(|_| continued.is_none()).unwrap_or(bundle.far);
            let along = segments[rest.clone()].iter().take_while(|s| side(towards, s.to) == 0);
            let joined = rest.start..rest.start + along.count();
            rest.start = joined.end;
            bundle.join(segments, joined, &mut self.terms)?;
            top = self.start_edge(vertex, [top, above], bundle)?;
        }
        Ok(top)
    }

    /// Puts a new edge on the line, just over `below`. Any slots from there up to `above` are spent.
    fn start_edge(&mut self, from: u32, [below, above]: [Slot; 2], bundle: Bundle) -> Result<Slot> {
        let (start, fill_under) = (self.point(from), self.line[below].fill);
        // The winding numbers above the edge are those under it plus what its segments add.
        self.terms.push(fill_under)?;
        let fill = self.fill_of_terms(start);

        // A step of (ε, ε²) goes under an edge that climbs, and over any other.
        let climbs = self.point(bundle.far).y > start.y;
        let owner = if climbs { fill_under.face } else { fill.face };
        if !climbs {
            self.vertices[from as usize].owner = owner;
        }
        self.touch(from, bundle.face, bundle.number);
        let edge = self.edges.len() as u32;
        let Bundle { far: to, face: touched, number, .. } = bundle;
        self.edges.push(Edge { from, to, touched, owner, number, face_above: fill.face })?;

        // The edge takes over a spent slot if one is left, and only otherwise changes the tree.
        let mut slot = self.next(below, UP);
        let neighbours = [below, if slot == above { above } else { self.next(slot, UP) }];
        let active = ActiveEdge {
            edge,
            from,
            bundle,
            fill,
            helper: from,
            helper_is_merge: false,
            neighbours,
        };
        if slot == above {
            slot = self.line.insert_after(below, active)?;
            (self.line[below].neighbours[UP], self.line[above].neighbours[DOWN]) = (slot, slot);
        } else {
            self.line[slot] = active;
        }
        self.arriving[to as usize] = slot;
        Ok(slot)
    }

    /// The face that `terms` add up to, in a region that opens at `start`.
    fn fill_of_terms(&mut self, start: Point) -> Fill {
        let faults = &mut self.faults;
        // A face that has been blamed fills nothing from then on.
        if faults.count > 0 {
            self.terms.retain(|term| faults.is_faulty.get(term.face as usize) == Some(&false));
        }
        // Most edges of a mesh close one face and open another, which makes three terms.
        if let Ok(terms) = self.terms[..].try_into()
            && let Some(fill) = Fill::sum_of_three(terms, self.segments.fill_rule)
        {
            return fill;
        }
        let mut filled = Fill::sum(&mut self.terms, self.segments.fill_rule);
        let first = filled.next().unwrap_or(Fill::EMPTY);
        let Some(second) = filled.next() else { return first };
        // Two faces or more are filled there, so they overlap.
        if faults.are_refused() {
            self.overlap.get_or_insert(([first.face, second.face], start));
            return first;
        }
        [first, second].into_iter().chain(filled).for_each(|fill| faults.blame(fill.face));
        Fill::EMPTY
    }

    /// Tests an edge and the one above it for a crossing.
    #[inline(never)]
    fn check_neighbours(&mut self, mut lower: Slot) -> Result<()> {
        loop {
            let upper = self.next(lower, UP);
            if lower == END || upper == END || !self.cross(&self.line[lower], &self.line[upper]) {
                return Ok(());
            }
            let pair = [self.line[lower], self.line[upper]];
            if self.faults.are_refused() {
                // Of the segments in a bundle, only the longest is sure to reach the crossing.
                let [a, b] = pair.map(|edge| [edge.from, edge.bundle.far].map(|v| self.point(v)));
                return Err(crossing(pair.map(|edge| edge.bundle.longest), intersection(a, b)));
            }
            // Both edges leave the line before it reaches their crossing, so it stays in order. That
            // makes two more edges neighbours.
            for (slot, edge) in [lower, upper].into_iter().zip(pair) {
                self.blame(edge.bundle);
                self.arriving[edge.bundle.far as usize] = END;
                self.remove(slot);
            }
            lower = pair[0].neighbours[DOWN];
        }
    }

    /// Two neighbours cross if the first to end does so on the wrong side of the other.
    fn cross(&self, lower: &ActiveEdge, upper: &ActiveEdge) -> bool {
        let (lower_end, upper_end) = (lower.bundle.far, upper.bundle.far);
        (lower_end < upper_end && self.side_of_vertex(upper, lower_end) > 0)
            || (upper_end < lower_end && self.side_of_vertex(lower, upper_end) < 0)
    }

    /// Blames every face that has an edge in the bundle.
    #[cold]
    fn blame(&mut self, bundle: Bundle) {
        let faults = &mut self.faults;
        bundle
            .dissolve(&self.segments.items, &mut self.heaps, |segment| faults.blame(segment.face));
    }

    #[inline(never)]
    fn remove(&mut self, slot: Slot) {
        let [down, up] = self.line[slot].neighbours;
        (self.line[down].neighbours[UP], self.line[up].neighbours[DOWN]) = (up, down);
        self.line[slot].edge = NONE;
        self.line.remove(slot);
    }

    /// Notes that one of the caller's edges, of a face, passes through a vertex.
    #[inline]
    fn touch(&mut self, vertex: u32, face: u32, number: u32) {
        let vertex = &mut self.vertices[vertex as usize];
        vertex.touched = vertex.touched.min(face);
        vertex.number = vertex.number.min(number);
    }

    #[inline]
    fn point(&self, vertex: u32) -> Point {
        self.segments.points[vertex as usize]
    }

    #[inline]
    fn next(&self, slot: Slot, side: usize) -> Slot {
        self.line[slot].neighbours[side]
    }

    /// 1 if the point is above the edge's line, -1 if it is below, and 0 if it is on it.
    #[inline]
    fn side(&self, edge: &ActiveEdge, point: Point) -> i32 {
        orient(self.point(edge.from), self.point(edge.bundle.far), point)
    }

    #[inline]
    fn side_of_vertex(&self, edge: &ActiveEdge, vertex: u32) -> i32 {
        turn(&self.segments.points, [edge.from, edge.bundle.far, vertex])
    }

    /// Whether an edge ends at the vertex or passes through it.
    #[inline]
    fn reaches(&self, slot: Slot, vertex: u32) -> bool {
        let edge = &self.line[slot];
        slot != END && (edge.bundle.far == vertex || self.side_of_vertex(edge, vertex) == 0)
    }

    #[inline(never)]
    fn last_under(&self, point: Point) -> Slot {
        self.line.last_where(|edge| self.side(edge, point) > 0)
    }

    fn last_under_vertex(&self, vertex: u32) -> Slot {
        // With no edge known to end at the vertex, search the tree. Otherwise walk down from that
        // edge.
        let mut slot = self.arriving[vertex as usize];
        if slot == END {
            return self.last_under(self.point(vertex));
        }
        debug_assert_eq!(self.line[slot].bundle.far, vertex);
        while self.reaches(slot, vertex) {
            slot = self.next(slot, DOWN);
        }
        slot
    }
}

/// Returns the edges from the bottom up, and renumbers the links to them. Listing each edge right
/// after the one that was under it when it started keeps the order of every sweep line.
#[inline(never)]
fn order_edges(
    vertices: &mut [Vertex],
    edges: &[Edge],
    diagonals: &mut [RegularEdge],
) -> Result<Buf<Edge>, NoRoom> {
    // Step 1: link each edge to its successor. The list is indexed by edge + 1, so `NONE` heads it.
    let mut list = Buf::filled(NONE, edges.len() + 1)?;
    let entry = |edge: u32| edge.wrapping_add(1) as usize;
    let mut previous_from = NONE;
    for (edge, &Edge { from, .. }) in (0..).zip(edges) {
        // The edges from one vertex were made from the bottom up.
        let under = if from == previous_from { edge - 1 } else { vertices[from as usize].below };
        list[entry(edge)] = std::mem::replace(&mut list[entry(under)], edge);
        previous_from = from;
    }
    // Step 2: walk the list, and leave each edge's new number in place of its successor.
    let mut ordered = Buf::with_capacity(edges.len())?;
    let mut edge = std::mem::replace(&mut list[entry(NONE)], NONE);
    while edge != NONE {
        ordered.push(edges[edge as usize])?;
        edge = std::mem::replace(&mut list[entry(edge)], ordered.len() as u32 - 1);
    }
    let bounds = diagonals.iter_mut().flat_map(|diagonal| &mut diagonal.bounds);
    for edge in vertices.iter_mut().map(|vertex| &mut vertex.below).chain(bounds) {
        *edge = list[entry(*edge)];
    }
    Ok(ordered)
}
