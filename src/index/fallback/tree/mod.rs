//! A tree of trapezoids, after Preparata, that also takes crossing edges and overlapping faces.
//!
//! A node either cuts its trapezoid at a point or divides it along an edge that spans it and that
//! nothing touches there. Points are ordered by x and then y, so no edge is vertical. Where edges do
//! not cross the depth is O(log n) and the size O(n log n). A trapezoid in which they still cross
//! after a bounded number of further cuts keeps a list, from which a query adds up winding numbers.
//!
//! Method TRAPEZOIDS has a tree of its own. That one starts from a planar graph, whose edges have one
//! order from the bottom up, so it needs no geometry to build and has an exact bound on its depth.
//! Crossing edges have no such order.

mod build;
mod windings;

use super::LANES;
use super::lines::Line;
use super::segment_tree::SegmentTrees;
use crate::base::cpu::prefetch;
use crate::base::{Array, NoRoom, hooks, plain, stored};
use crate::geom::{NONE, Point, Probe, Shape, Winding, are_finite, nudged, orient};
use crate::index::subdivision::{every, in_step, is_none_or_below};

/// A kind in the top two bits, and an index or a face. `NONE` is the leaf of no face.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Link(u32);

plain!(Link { 0 });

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

/// A node that divides its trapezoid along a line.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Divider {
    line: u32,
    /// Below, then above.
    children: [Link; 2],
}

plain!(Divider { line, children });

/// A node that cuts its trapezoid with a vertical wall through a point.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
struct Cut {
    point: Point,
    /// With `owner`, the [`Probe`] at that point.
    touched: u32,
    owner: u32,
    /// Left, then right.
    children: [Link; 2],
}

plain!(Cut { point, touched, owner, children });

/// One term of a face's winding number. A list is in the order of its faces, and ends with an entry
/// of no face.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Entry {
    face: u32,
    /// A line, above which the entry adds `rise`; or `NONE`, to add it everywhere; or
    /// `SEGMENT_TREE` plus the root of one, which stands for many lines.
    line: u32,
    rise: i32,
}

plain!(Entry { face, line, rise });

impl Entry {
    const SEGMENT_TREE: u32 = 1 << 31;
}

#[derive(Debug)]
pub(super) struct TrapezoidTree {
    lines: Array<Line>,
    /// The lowest face with an edge along each line.
    line_faces: Array<u32>,
    dividers: Array<Divider>,
    cuts: Array<Cut>,
    entries: Array<Entry>,
    segment_trees: SegmentTrees,
    root: Link,
    /// No path has more dividers and cuts.
    depth: u32,
}

stored!(TrapezoidTree { lines, line_faces, dividers, cuts, entries, segment_trees, root, depth });

/// A search on its way down.
#[derive(Clone, Copy)]
struct Search {
    link: Link,
    /// The lowest face of a divider that the query has been found to lie on.
    touched: u32,
}

impl TrapezoidTree {
    /// Whether a tree from saved bytes links only to its own parts, and names only faces of the
    /// shape. Its links may go round, but a search stops after `depth` of them.
    #[inline(never)]
    pub fn is_valid(&self, shape: &Shape) -> bool {
        let face_count = shape.face_count();
        // The counts are in the order of the kinds of link.
        let counts =
            [self.dividers.len(), self.cuts.len(), self.entries.len(), face_count as usize];
        let is_link = |link: Link| (link.index() < counts[link.kind() as usize]) | (link.0 == NONE);
        let is_face = |face: u32| is_none_or_below(face, face_count);
        is_link(self.root)
            && self.depth as usize <= self.dividers.len() + self.cuts.len()
            && self.line_faces.len() == self.lines.len()
            && every(&self.lines, |line| are_finite(&[line.from, line.to]))
            && every(self.line_faces.iter().copied(), is_face)
            && every(&self.dividers, |divider| {
                ((divider.line as usize) < self.lines.len()) & every(divider.children, is_link)
            })
            && every(&self.cuts, |cut| {
                is_face(cut.touched) & is_face(cut.owner) & every(cut.children, is_link)
            })
            && every(&self.entries, |entry| is_face(entry.face))
    }

    /// The query is finite.
    #[inline(never)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let mut search = Search { link: self.root, touched: NONE };
        // The depth stops a search in forged bytes whose links go round.
        let answer = (0..=self.depth).find_map(|_| self.advance(shape, &mut search, query));
        answer.unwrap_or(Probe::NOTHING)
    }

    /// Merges the answers to up to [`LANES`] queries into `out`. It takes the searches down a step at
    /// a time each, so that their waits for memory overlap.
    #[inline(never)]
    pub fn merge_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        let mut searches = [Search { link: self.root, touched: NONE }; LANES];
        let fetch = |search: &mut Search| {
            // A link of any other kind is past the end of the dividers.
            if let Some(divider) = self.dividers.get(search.link.0 as usize) {
                prefetch(&self.lines, divider.line as usize);
            }
        };
        let steps = self.depth.saturating_add(1);
        in_step(&mut searches[..queries.len()], steps, fetch, |lane, search| {
            if let Some(probe) = self.advance(shape, search, queries[lane]) {
                out[lane] = out[lane].merge(probe);
                return false;
            }
            match search.link.kind() {
                Link::DIVIDER => prefetch(&self.dividers, search.link.index()),
                _ => prefetch(&self.cuts, search.link.index()),
            }
            true
        });
    }

    /// Goes down one node, or gives the answer.
    #[inline(always)]
    fn advance(&self, shape: &Shape, search: &mut Search, query: Point) -> Option<Probe> {
        let index = search.link.index();
        let probe = match search.link.kind() {
            Link::DIVIDER => {
                // Case 1: the query goes above or below a line.
                let Divider { line, children } = &self.dividers[index];
                let Line { from, to } = self.lines[*line as usize];
                let mut side = orient(from, to, query);
                // A query on the line goes on to the side that owns it.
                if side == 0 {
                    search.touched = self.line_faces[*line as usize];
                    side = nudged(side, from, to);
                }
                search.link = children[usize::from(side > 0)];
                return None;
            }
            Link::CUT => {
                // Case 2: it goes left or right of a point, or is that point, whose answer is kept.
                hooks::step();
                let &Cut { point, touched, owner, children } = &self.cuts[index];
                if query != point {
                    search.link = children[usize::from(query > point)];
                    return None;
                }
                Probe { touched, owner }
            }
            // Case 3: it has come to a list of lines that cross, or to a leaf that one face owns.
            Link::LIST => self.scan(shape, &self.entries[index..], query),
            _ => Probe::inside(if search.link.0 == NONE { NONE } else { index as u32 }),
        };
        // A divider that the query is on is in neither of its children, so its face is added here.
        Some(probe.merge(Probe { touched: search.touched, owner: NONE }))
    }

    /// Adds up the winding number of each face in a list, until one is filled.
    #[inline(never)]
    fn scan(&self, shape: &Shape, list: &[Entry], query: Point) -> Probe {
        let (mut probe, mut winding) = (Probe::NOTHING, Winding::default());
        for pair in list.windows(2).take_while(|pair| pair[0].face != NONE) {
            let Entry { face, line, rise } = pair[0];
            // An entry is one line, or a constant, or a whole segment tree.
            match self.lines.get(line as usize) {
                Some(line) => line.add_to(&mut winding, rise, query),
                None if line == NONE => winding.number = winding.number.wrapping_add(rise),
                None => {
                    let root = line % Entry::SEGMENT_TREE;
                    self.segment_trees.add_to(&mut winding, root, &self.lines, query);
                }
            }
            // The face's last entry completes its winding number.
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
        let nodes = self.dividers.len() + self.cuts.len() + self.segment_trees.node_count();
        (self.depth, nodes as u32)
    }
}
