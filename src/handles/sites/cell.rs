//! The outline of a Voronoi cell, with its vertices rounded.

use super::Sites;
use super::graph::{Graph, Ring, precedes};
use crate::geom::circles::{circumcentre, in_circle, lowest_number_wins, nearer};
use crate::geom::{Point, is_acute, orient};

/// One side of a Voronoi cell, which lies on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellEdge {
    /// The lowest index among the sites across it.
    pub neighbour: u32,
    /// Where it starts, unless it comes from infinity.
    pub start: Option<Point>,
    /// Where it ends, unless it goes to infinity.
    pub end: Option<Point>,
    /// Halfway between the two sites: a point of its line, though perhaps not of the edge.
    pub midway: Point,
    /// The way that it runs, not normalised.
    pub direction: Point,
}

impl Sites {
    /// The edges of a site's Voronoi cell, anticlockwise; an unbounded cell's start from infinity.
    /// Equal sites share a cell. There are none if the cell is the whole plane or there is no such
    /// site. A vertex is within a few ulps, or infinite if it is out of range.
    ///
    /// It takes O(1) for each Delaunay neighbour, or O(n) for each under method SCAN.
    pub fn cell(&self, index: u32) -> impl Iterator<Item = CellEdge> {
        let mut outline = self
            .neighbours(index)
            .map(|(neighbours, any)| Outline::new(neighbours, any, self.geometry.points.len()));
        std::iter::from_fn(move || outline.as_mut()?.next())
    }

    /// A site's Delaunay neighbours and the cursor of one of them, if it has any.
    fn neighbours(&self, index: u32) -> Option<(Neighbours<'_>, u32)> {
        let points = &*self.geometry.points;
        let Some(structure) = &self.structure else {
            let point = *points.get(index as usize)?;
            // With no triangulation, the neighbours are found by scanning. Equal sites count as the
            // first.
            let scan =
                Scan { points, site: points.iter().position(|&other| other == point)? as u32 };
            // The nearest other site is always a neighbour.
            let nearest = scan.nearest_where(&|other| other != point)?;
            return Some((
                Neighbours { centre: scan.point(scan.site), source: Source::Scan(scan) },
                nearest,
            ));
        };
        let (site, graph) = (*self.geometry.places.get(index as usize)?, structure.graph(points));
        let ring = graph.rings.of(site);
        (ring.len() > 0).then_some((
            Neighbours { centre: graph.point(site), source: Source::Ring(graph, ring) },
            0,
        ))
    }
}

/// A site's Delaunay neighbours, each named by a cursor: a place in a ring, or an index in a scan.
#[derive(Clone, Copy)]
struct Neighbours<'a> {
    centre: Point,
    source: Source<'a>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Ring(Graph<'a>, Ring<'a>),
    Scan(Scan<'a>),
}

impl Neighbours<'_> {
    /// A neighbour's position and its number.
    #[inline(never)]
    fn get(&self, cursor: u32) -> (Point, u32) {
        match self.source {
            Source::Ring(graph, ring) => {
                let site = ring.get(cursor as usize);
                (graph.point(site), graph.numbers[site as usize])
            }
            Source::Scan(scan) => (scan.point(cursor), cursor),
        }
    }

    /// The next neighbour anticlockwise.
    fn after(&self, cursor: u32) -> u32 {
        match self.source {
            Source::Ring(_, ring) => (cursor + 1) % ring.len() as u32,
            Source::Scan(scan) => scan.after(cursor),
        }
    }

    /// Whether two successive neighbours make a triangle with the site, and so a vertex of its cell.
    #[inline(never)]
    fn have_vertex(&self, first: u32, second: u32) -> bool {
        orient(self.centre, self.get(first).0, self.get(second).0) > 0
    }
}

/// Goes once round a cell.
struct Outline<'a> {
    neighbours: Neighbours<'a>,
    previous: u32,
    current: u32,
    /// How many neighbours are still to come.
    remaining: usize,
    /// Where the last edge ended, which is where the next starts unless one was left out between.
    last_end: Option<Point>,
}

impl<'a> Outline<'a> {
    fn new(neighbours: Neighbours<'a>, any: u32, most: usize) -> Self {
        // The first edge is the one after the open side of an unbounded cell, and otherwise the one
        // after that of the least angle. A strip has two open sides, and the least angle chooses.
        let is_earlier =
            |a: u32, b: u32| precedes(neighbours.centre, neighbours.get(a).0, neighbours.get(b).0);
        let (mut start, mut is_start_open, mut cursor, mut remaining) = (any, false, any, 0);
        // This also counts the neighbours. The cap matters only for a forged ring.
        while remaining == 0 || (cursor != any && remaining < most) {
            let next = neighbours.after(cursor);
            let is_open = !neighbours.have_vertex(cursor, next);
            if if is_open == is_start_open { is_earlier(cursor, start) } else { is_open } {
                (start, is_start_open) = (cursor, is_open);
            }
            (cursor, remaining) = (next, remaining + 1);
        }
        Self {
            neighbours,
            previous: start,
            current: neighbours.after(start),
            remaining,
            last_end: None,
        }
    }

    #[inline(never)]
    fn next(&mut self) -> Option<CellEdge> {
        let Neighbours { centre, .. } = self.neighbours;
        loop {
            self.remaining = self.remaining.checked_sub(1)?;
            // The edge with the current neighbour runs between the vertices on either side of it.
            let cursors = [self.previous, self.current, self.neighbours.after(self.current)];
            (self.previous, self.current) = (cursors[1], cursors[2]);
            let [(before, _), (other, neighbour), (after, _)] =
                cursors.map(|cursor| self.neighbours.get(cursor));
            let [has_start, has_end] =
                [0, 1].map(|at| self.neighbours.have_vertex(cursors[at], cursors[at + 1]));
            let known_start = self.last_end.take();
            // An edge between two triangles on one circle has no length, and is left out.
            if has_start && has_end && in_circle([centre, before, other, after]) == 0 {
                continue;
            }
            self.last_end = has_end.then(|| circumcentre(centre, other, after));
            return Some(CellEdge {
                neighbour,
                start: known_start
                    .or_else(|| has_start.then(|| circumcentre(centre, before, other))),
                end: self.last_end,
                midway: Point::new(centre.x.midpoint(other.x), centre.y.midpoint(other.y)),
                direction: Point::new(centre.y - other.y, other.x - centre.x),
            });
        }
    }
}

/// Finds the neighbours that the triangulation would give a site, by gift wrapping. Of equal points
/// it always takes the first.
#[derive(Clone, Copy)]
struct Scan<'a> {
    points: &'a [Point],
    site: u32,
}

impl Scan<'_> {
    fn point(&self, index: u32) -> Point {
        self.points[index as usize]
    }

    #[inline(never)]
    fn nearest_where(&self, is_wanted: &dyn Fn(Point) -> bool) -> Option<u32> {
        let wanted = (0..self.points.len() as u32).filter(|&other| is_wanted(self.point(other)));
        wanted.reduce(|best, other| {
            match nearer(self.point(self.site), self.point(other), self.point(best)) {
                1 => other,
                _ => best,
            }
        })
    }

    /// The third corner of the Delaunay triangle on the left of an edge, unless that is the outside.
    fn apex(&self, from: u32, to: u32) -> Option<u32> {
        let is_left =
            |&other: &u32| orient(self.point(from), self.point(to), self.point(other)) > 0;
        // Its circle holds no other point on that side, with ties broken as the triangulation does.
        (0..self.points.len() as u32).filter(is_left).reduce(|best, other| {
            let numbers = [from, to, best, other];
            let points = numbers.map(|index| self.point(index));
            let is_inside = points[2] != points[3]
                && match in_circle(points) {
                    0 => lowest_number_wins(points, numbers),
                    sign => sign > 0,
                };
            if is_inside { other } else { best }
        })
    }

    fn after(&self, neighbour: u32) -> u32 {
        // Case 1: there is a triangle on the left.
        if let Some(apex) = self.apex(self.site, neighbour) {
            return apex;
        }
        // Case 2: the outside is on the left, and the next neighbour is the last going clockwise.
        let clockwise = std::iter::successors(Some(neighbour), |&last| self.apex(last, self.site));
        let last = clockwise.take(self.points.len()).last().unwrap_or(neighbour);
        if last != neighbour {
            return last;
        }
        // Case 3: all the sites are on one line, and the next is the nearest the other way, if any.
        let (centre, ahead) = (self.point(self.site), self.point(neighbour));
        self.nearest_where(&|other| other != centre && !is_acute(centre, ahead, other))
            .unwrap_or(neighbour)
    }
}
