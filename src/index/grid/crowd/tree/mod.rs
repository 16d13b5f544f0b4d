//! A tree of trapezoids, after Preparata, that also takes crossing edges and overlapping faces.
//!
//! A node either cuts its trapezoid at a point or divides it along an edge that spans it and that
//! nothing touches there. Points are ordered by x and then y, so no edge is vertical. Where edges do
//! not cross the depth is O(log n) and the size O(n log n). A trapezoid in which they still cross
//! after a bounded number of further cuts keeps a list to scan.

mod build;
mod lines;
mod windings;

use super::LANES;
use crate::base::cpu::prefetch;
use crate::base::{Buf, NoRoom, hooks};
use crate::geom::{NONE, Point, Probe, Shape, Winding, nudged, orient};
use lines::Line;

/// A kind in the top two bits, and an index or a face. `NONE` is the leaf of no face.
#[derive(Clone, Copy, Debug)]
struct Link(u32);

impl Link {
    const DIVIDER: u32 = 0;
    const CUT: u32 = 1;
    const LIST: u32 = 2;
    const LEAF: u32 = 3;

    fn new(kind: u32, index: usize) -> Result<Self, NoRoom> {
        (index >> 30 == 0).then_some(Self(kind << 30 | index as u32)).ok_or(NoRoom::TooLarge)
    }

    fn leaf(face: u32) -> Self {
        Self(Self::LEAF << 30 | face)
    }

    #[inline(always)]
    fn kind(self) -> u32 {
        self.0 >> 30
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize % (1 << 30)
    }
}

#[derive(Clone, Copy, Debug)]
struct Divider {
    line: u32,
    /// Below, then above.
    children: [Link; 2],
}

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Cut {
    point: Point,
    /// The answer at that point.
    probe: Probe,
    children: [Link; 2],
}

/// Adds to a face's winding number above a line, or everywhere if the line is `NONE`. A list is in
/// the order of its faces, and ends with an entry of no face.
#[derive(Clone, Copy, Debug)]
struct Entry {
    face: u32,
    line: u32,
    rise: i32,
}

#[derive(Debug)]
pub(crate) struct Tree {
    lines: Buf<Line>,
    /// The lowest face with an edge along each line.
    line_faces: Buf<u32>,
    dividers: Buf<Divider>,
    cuts: Buf<Cut>,
    entries: Buf<Entry>,
    root: Link,
    depth: u32,
}

/// A search on its way down.
#[derive(Clone, Copy)]
struct Search {
    link: Link,
    touched: u32,
}

impl Tree {
    /// The query is finite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let mut search = Search { link: self.root, touched: NONE };
        loop {
            if let Some(probe) = self.advance(shape, &mut search, query) {
                return probe;
            }
        }
    }

    /// Takes up to [`LANES`] searches down a step at a time each, so that their waits overlap.
    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        let start = Search { link: self.root, touched: NONE };
        let mut searches: [_; LANES] = std::array::from_fn(|lane| (lane as u32, start));
        let mut count = queries.len();
        while count > 0 {
            for index in 0..std::mem::take(&mut count) {
                let (lane, mut search) = searches[index];
                match self.advance(shape, &mut search, queries[lane as usize]) {
                    Some(probe) => out[lane as usize] = probe,
                    None => {
                        match search.link.kind() {
                            Link::DIVIDER => prefetch(&self.dividers, search.link.index()),
                            _ => prefetch(&self.cuts, search.link.index()),
                        }
                        searches[count] = (lane, search);
                        count += 1;
                    }
                }
            }
        }
    }

    /// Goes down one node, or gives the answer.
    #[inline(always)]
    fn advance(&self, shape: &Shape, search: &mut Search, query: Point) -> Option<Probe> {
        let index = search.link.index();
        let probe = match search.link.kind() {
            Link::DIVIDER => {
                let Divider { line, children } = &self.dividers[index];
                let Line { from, to } = self.lines[*line as usize];
                let mut side = orient(from, to, query);
                if side == 0 {
                    search.touched = self.line_faces[*line as usize];
                    side = nudged(side, from, to);
                }
                search.link = children[usize::from(side > 0)];
                return None;
            }
            Link::CUT => {
                hooks::step();
                let Cut { point, probe, children } = &self.cuts[index];
                let mut is_beyond = query.x > point.x;
                if query.x == point.x {
                    if query.y == point.y {
                        return Some(probe.merge(Probe { touched: search.touched, owner: NONE }));
                    }
                    is_beyond = query.y > point.y;
                }
                search.link = children[usize::from(is_beyond)];
                return None;
            }
            Link::LIST => self.scan(shape, &self.entries[index..], query),
            _ => Probe::inside(if search.link.0 == NONE { NONE } else { index as u32 }),
        };
        Some(probe.merge(Probe { touched: search.touched, owner: NONE }))
    }

    #[inline(never)]
    fn scan(&self, shape: &Shape, list: &[Entry], query: Point) -> Probe {
        let (mut probe, mut winding) = (Probe::NOTHING, Winding::default());
        for pair in list.windows(2).take_while(|pair| pair[0].face != NONE) {
            let Entry { face, line, rise } = pair[0];
            let (is_on, is_above) =
                self.lines.get(line as usize).map_or((false, true), |line| line.place(query));
            winding.on_edge |= is_on;
            winding.number += if is_above { rise } else { 0 };
            if pair[1].face != face
                && probe.include(face, std::mem::take(&mut winding), shape.fill_rule)
            {
                break;
            }
        }
        probe
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        (self.depth, (self.dividers.len() + self.cuts.len()) as u32)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.lines.memory()
            + self.line_faces.memory()
            + self.dividers.memory()
            + self.cuts.memory()
            + self.entries.memory()
    }
}
