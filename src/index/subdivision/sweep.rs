//! The sweep that turns segments into the planar graph, in O(n log n).
//!
//! At each vertex it ends the edges that arrive, cuts one that passes through, and starts those that
//! leave. On the way it tests new neighbours for a crossing (Shamos and Hoey, "Geometric
//! intersection problems", 1976), carries winding numbers upwards to find each region's face, and
//! notes the diagonals that make every region monotone.

use super::bundle::{Bundle, Fill, Heaps};
use super::graph::{Edge, Graph, Place, Vertex};
use super::monotone::Strand;
use super::segments::{Segment, Segments};
use super::tree::{DOWN, END, Slot, Tree, UP};
use crate::base::{Buf, ElementKind, Error, FillRule, Groups, NoRoom, Result};
use crate::geom::{Bounds, NONE, Point, Probe};

/// An edge that the sweep line meets, and the gap above it. The default is the gap below them all.
#[derive(Clone, Copy)]
struct Open {
    edge: u32,
    from: u32,
    bundle: Bundle,
    fill: Fill,
    /// The last vertex in the gap or on its border.
    latest: u32,
    /// Whether no edge leaves `latest`, so that it needs a diagonal.
    is_dead_end: bool,
}

impl Default for Open {
    fn default() -> Self {
        let (bundle, fill) = (Bundle::EMPTY, Fill::EMPTY);
        Self { edge: NONE, from: NONE, bundle, fill, latest: NONE, is_dead_end: false }
    }
}

/// An edge that goes on past the vertex, and the fill that was under it.
type Passing = (Open, Fill);

pub(crate) struct Sweep {
    /// As far as the sweep has come, with edges in the order in which they start.
    pub(super) graph: Graph,
    leaving: Groups<Segment>,
    fill_rule: FillRule,
    line: Tree<Open>,
    /// For each vertex, some edge that ends there, or `END`. It saves most searches.
    arriving: Buf<Slot>,
    diagonals: Buf<Strand>,
    heaps: Heaps,
    terms: Buf<Fill>,
    /// The first two faces seen to overlap, and where. A crossing further on is the better message.
    overlap: Option<([u32; 2], Point)>,
}

impl Sweep {
    pub fn new(Segments { points, leaving, fill_rule }: Segments) -> Result<Self, NoRoom> {
        let count = points.len();
        Ok(Self {
            graph: Graph { points, vertices: Buf::with_capacity(count)?, edges: Buf::new() },
            leaving,
            fill_rule,
            line: Tree::new()?,
            arriving: Buf::filled(END, count)?,
            diagonals: Buf::new(),
            heaps: Heaps::default(),
            terms: Buf::new(),
            overlap: None,
        })
    }

    /// Sweeps up to a point, which is not less than any given before, and finds its place.
    pub(super) fn advance_to(&mut self, point: Point) -> Result<Place> {
        while self.graph.points.get(self.graph.vertices.len()).is_some_and(|&next| next <= point) {
            self.pass_vertex()?;
        }
        let last = (self.graph.vertices.len() as u32).checked_sub(1);
        if let Some(vertex) = last.filter(|&vertex| self.graph.point(vertex) == point) {
            return Ok(Place::Vertex(vertex));
        }
        let below = self.last_under(point);
        let above = self.line.neighbour(below, UP);
        Ok(match above != END && self.side(&self.line[above], point) == 0 {
            true => Place::Edge(self.line[above].edge),
            false => Place::Between([below, above].map(|slot| self.line[slot].edge)),
        })
    }

    /// Sweeps to the end, and refuses overlapping faces under the caller's numbers for them.
    pub(super) fn run(&mut self, face_number: impl Fn(u32) -> u32) -> Result<()> {
        while self.graph.vertices.len() < self.graph.points.len() {
            self.pass_vertex()?;
        }
        self.overlap.map_or(Ok(()), |(faces, place)| {
            let error = Error::geometry("faces {} and {} overlap");
            Err(error.naming(ElementKind::Face, faces.map(face_number)).at(place))
        })
    }

    /// The whole graph, and the diagonals that make its regions monotone.
    pub fn finish(mut self, face_number: impl Fn(u32) -> u32) -> Result<(Graph, Buf<Strand>)> {
        self.run(face_number)?;
        let Self { mut graph, mut diagonals, leaving, .. } = self;
        drop(leaving);
        order_edges(&mut graph, &mut diagonals)?;
        Ok((graph, diagonals))
    }

    fn pass_vertex(&mut self) -> Result<()> {
        let vertex = self.graph.vertices.len() as u32;
        let below = self.last_under_vertex(vertex);
        let Open { edge, fill, .. } = self.line[below];
        let probe = Probe { touched: NONE, owner: fill.face };
        self.graph.vertices.push(Vertex { probe, number: NONE, below: edge })?;

        let (above, passing) = self.end_edges(vertex, below)?;
        let top = self.start_edges(vertex, below, passing)?;
        let gap = &mut self.line[below];
        (gap.latest, gap.is_dead_end) = (vertex, top == below);
        if top != below {
            self.refuse_crossing(below, self.line.neighbour(below, UP))?;
        }
        self.refuse_crossing(top, above)
    }

    /// Ends the edges that reach the vertex. Gives the edge above them, and one that goes on.
    fn end_edges(&mut self, vertex: u32, below: Slot) -> Result<(Slot, Option<Passing>)> {
        let (mut lower, mut slot) = (self.line[below], self.line.neighbour(below, UP));
        let mut passing: Option<Passing> = None;
        let mut reaches = self.reaches(slot, vertex);
        let is_start = !reaches && vertex > 0;
        loop {
            let open = self.line[slot];
            if is_start || lower.is_dead_end {
                let bounds = [lower.edge, open.edge];
                self.diagonals.push(Strand { from: lower.latest, to: vertex, bounds })?;
            }
            if !reaches {
                return Ok((slot, passing));
            }
            self.graph.edges[open.edge as usize].to = vertex;
            self.touch(vertex, open.bundle.face, open.bundle.number);
            if open.bundle.far != vertex
                && let Some((other, _)) = passing.replace((open, lower.fill))
            {
                return Err(crossing([&other, &open], self.graph.point(vertex)));
            }
            let next = self.line.neighbour(slot, UP);
            self.line.remove(slot);
            (lower, slot, reaches) = (open, next, self.reaches(next, vertex));
        }
    }

    /// Starts an edge in each direction that leaves the vertex. Gives the highest, or `below`.
    fn start_edges(
        &mut self,
        vertex: u32,
        below: Slot,
        mut passing: Option<Passing>,
    ) -> Result<Slot> {
        let mut rest = self.leaving.span(vertex);
        while let Some(&dot) = self.leaving.items[rest.clone()].first().filter(|s| s.to == vertex) {
            self.touch(vertex, dot.face, dot.number);
            rest.start += 1;
        }
        let mut top = below;
        while !rest.is_empty() || passing.is_some() {
            let (graph, segments) = (&self.graph, &self.leaving.items);
            let side = |towards: u32, end: u32| match towards == end {
                true => 0,
                false => graph.side_of_line(vertex, towards, graph.point(end)),
            };
            let next_end = segments[rest.clone()].first().map(|segment| segment.to);
            let continued = passing
                .take_if(|(open, _)| next_end.is_none_or(|end| side(open.bundle.far, end) >= 0));
            let mut bundle = Bundle::EMPTY;
            self.terms.clear();
            if let Some((open, fill_under)) = continued {
                bundle = open.bundle;
                // Its slot is gone, and a segment that joins it here may carry it past that end.
                self.arriving[bundle.far as usize] = END;
                self.terms.extend([open.fill, fill_under.negated()])?;
                bundle.cut(vertex, segments, &mut self.heaps, &mut self.terms)?;
            }
            let towards = next_end.filter(|_| continued.is_none()).unwrap_or(bundle.far);
            let along = segments[rest.clone()].iter().take_while(|s| side(towards, s.to) == 0);
            let joined = rest.start..rest.start + along.count();
            rest.start = joined.end;
            bundle.join(segments, joined, &mut self.terms)?;
            top = self.start_edge(vertex, top, bundle)?;
        }
        Ok(top)
    }

    /// `terms` holds what the bundle adds to the winding numbers.
    fn start_edge(&mut self, from: u32, below: Slot, bundle: Bundle) -> Result<Slot> {
        let (start, fill_under) = (self.graph.point(from), self.line[below].fill);
        self.terms.push(fill_under)?;
        let [fill, second] = Fill::sum(&mut self.terms, self.fill_rule);
        if second != Fill::EMPTY {
            self.overlap.get_or_insert(([fill.face, second.face], start));
        }
        // A step of (ε, ε²) goes under an edge that climbs, and over any other.
        let climbs = self.graph.point(bundle.far).y > start.y;
        let owner = if climbs { fill_under.face } else { fill.face };
        if !climbs {
            self.graph.vertices[from as usize].probe.owner = owner;
        }
        self.touch(from, bundle.face, bundle.number);

        let edge = self.graph.edges.len() as u32;
        let (probe, number) = (Probe { touched: bundle.face, owner }, bundle.number);
        self.graph.edges.push(Edge {
            from,
            to: bundle.far,
            probe,
            number,
            face_above: fill.face,
        })?;
        let open = Open { edge, from, bundle, fill, latest: from, is_dead_end: false };
        let slot = self.line.insert_after(below, open)?;
        self.arriving[bundle.far as usize] = slot;
        Ok(slot)
    }

    fn touch(&mut self, vertex: u32, face: u32, number: u32) {
        let vertex = &mut self.graph.vertices[vertex as usize];
        vertex.probe.touched = vertex.probe.touched.min(face);
        vertex.number = vertex.number.min(number);
    }

    fn side(&self, open: &Open, point: Point) -> i32 {
        self.graph.side_of_line(open.from, open.bundle.far, point)
    }

    fn reaches(&self, slot: Slot, vertex: u32) -> bool {
        let open = &self.line[slot];
        slot != END && (open.bundle.far == vertex || self.side(open, self.graph.point(vertex)) == 0)
    }

    fn last_under(&self, point: Point) -> Slot {
        self.line.last_where(|open| self.side(open, point) > 0)
    }

    fn last_under_vertex(&self, vertex: u32) -> Slot {
        let mut slot = self.arriving[vertex as usize];
        if slot == END {
            return self.last_under(self.graph.point(vertex));
        }
        while self.reaches(slot, vertex) {
            slot = self.line.neighbour(slot, DOWN);
        }
        slot
    }

    /// Two neighbours cross if the first to end does so on the wrong side of the other.
    fn refuse_crossing(&self, lower: Slot, upper: Slot) -> Result<()> {
        if lower == END || upper == END {
            return Ok(());
        }
        let (lower, upper) = (&self.line[lower], &self.line[upper]);
        let end = |open: &Open| self.graph.point(open.bundle.far);
        let (lower_end, upper_end) = (lower.bundle.far, upper.bundle.far);
        if (lower_end < upper_end && self.side(upper, end(lower)) > 0)
            || (upper_end < lower_end && self.side(lower, end(upper)) < 0)
        {
            let ends = |open: &Open| [self.graph.point(open.from), end(open)];
            return Err(crossing([lower, upper], intersection(ends(lower), ends(upper))));
        }
        Ok(())
    }
}

fn crossing(edges: [&Open; 2], place: Point) -> Error {
    let [a, b] = edges.map(|open| open.bundle.longest);
    Error::geometry("edges {} and {} cross")
        .naming(ElementKind::Edge, [a.min(b), a.max(b)])
        .at(place)
}

/// Roughly where two segments cross: finite, and within the bounds of both.
fn intersection([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Point {
    // Differences are scaled to at most 1, so that their products stay in range.
    let is_huge = [a, b, c, d].iter().any(|point| point.x.abs().max(point.y.abs()) > 1e300);
    let shrink = if is_huge { 0.5 } else { 1.0 };
    let steps = [a, b, d].map(|p| [p.x * shrink - c.x * shrink, p.y * shrink - c.y * shrink]);
    let size = steps.as_flattened().iter().fold(0.0, |size, step| step.abs().max(size));
    let [to_a, to_b, along] = steps.map(|step| step.map(|part| part / size));
    let [off_a, off_b] = [to_a, to_b].map(|[x, y]| (along[0] * y - along[1] * x).abs());
    let share = off_a / (off_a + off_b);
    let mix = |from: f64, to: f64| from * (1.0 - share) + to * share;
    let (first, second) = (Bounds::of([a, b]), Bounds::of([c, d]));
    // `max` and `min` also replace a NaN.
    Point::new(
        mix(a.x, b.x).max(first.min.x).max(second.min.x).min(first.max.x).min(second.max.x),
        mix(a.y, b.y).max(first.min.y).max(second.min.y).min(first.max.y).min(second.max.y),
    )
}

/// Renumbers the edges from the bottom up. Listing each edge right after the one that was under it
/// when it started keeps the order of every sweep line.
fn order_edges(graph: &mut Graph, diagonals: &mut [Strand]) -> Result<(), NoRoom> {
    // Indexed by edge + 1, so that `NONE` heads the list. It holds successors, and then new numbers.
    let mut list = Buf::filled(NONE, graph.edges.len() + 1)?;
    let entry = |edge: u32| edge.wrapping_add(1) as usize;
    let mut previous_from = NONE;
    for (edge, &Edge { from, .. }) in (0..).zip(&graph.edges) {
        let under =
            if from == previous_from { edge - 1 } else { graph.vertices[from as usize].below };
        list[entry(edge)] = std::mem::replace(&mut list[entry(under)], edge);
        previous_from = from;
    }
    let mut edges = Buf::with_capacity(graph.edges.len())?;
    let mut edge = std::mem::replace(&mut list[entry(NONE)], NONE);
    while edge != NONE {
        edges.push(graph.edges[edge as usize])?;
        edge = std::mem::replace(&mut list[entry(edge)], edges.len() as u32 - 1);
    }
    graph.edges = edges;
    let bounds = diagonals.iter_mut().flat_map(|diagonal| &mut diagonal.bounds);
    for edge in graph.vertices.iter_mut().map(|vertex| &mut vertex.below).chain(bounds) {
        *edge = list[entry(*edge)];
    }
    Ok(())
}
