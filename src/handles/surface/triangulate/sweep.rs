//! Triangulates what a set of edges fills, in one sweep from left to right.
//!
//! This is the sweep of Hertel and Mehlhorn. Between each two edges that the sweep line meets, a
//! filled region keeps a *chain*: the boundary, from bottom to top, between its triangles so far and
//! the rest. A new vertex joins a chain, and cuts off a triangle for each link that it can see.
//!
//! ```text
//!      top o-----------------      upper edge
//!           \
//!            o rightmost      o new vertex
//!           /
//!   bottom o-----------------      lower edge
//! ```
//!
//! Edges may touch, overlap and repeat, but not cross. The sweep finds a crossing before it passes
//! one, as Shamos and Hoey's does, and gives up.

use std::cmp::Ordering;

use super::super::triangle::turn;
use crate::base::{Buf, FillRule, NoRoom, Sort};
use crate::geom::{NONE, Point};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct End {
    pub at: Point,
    pub vertex: u32,
}

/// An edge or a piece of one, with its ends in lexicographic order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    pub left: End,
    pub right: End,
    edge: u32,
    /// What crossing it upwards adds to the winding number.
    winding: i32,
}

impl Segment {
    /// Stands for an edge, whose ends [`Self::add_piece`] is then given.
    pub fn of_edge(edge: u32) -> Self {
        Self { edge, winding: 1, ..Self::default() }
    }

    /// Adds the part between two points, given in the order in which this segment passes them,
    /// unless it has no length.
    #[inline(never)]
    pub fn add_piece(&self, from: End, to: End, pieces: &mut Buf<Self>) -> Result<(), NoRoom> {
        if from.at == to.at {
            return Ok(());
        }
        pieces.push(match from.at < to.at {
            true => Self { left: from, right: to, ..*self },
            false => Self { left: to, right: from, winding: -self.winding, ..*self },
        })
    }

    /// 1 if the point is above it, -1 if below, 0 if in line.
    #[inline(never)]
    fn side(&self, point: Point) -> i32 {
        turn(self.left.at, self.right.at, point)
    }

    /// Whether each has its ends strictly on both sides of the other.
    #[inline(never)]
    pub fn crosses(&self, other: &Self) -> bool {
        self.side(other.left.at) * self.side(other.right.at) < 0
            && other.side(self.left.at) * other.side(self.right.at) < 0
    }
}

/// The one copy of the sort that all the orders of segments share.
#[inline(never)]
fn sort(segments: &mut [Segment], compare: &dyn Fn(&Segment, &Segment) -> Ordering) {
    segments.quicksort_by(compare);
}

/// A vertex in a chain.
#[derive(Clone, Copy)]
struct ChainNode {
    end: End,
    below: u32,
    above: u32,
    /// The edge that the link to the node above lies on. For a diagonal, any edge near it.
    edge: u32,
}

#[derive(Clone, Copy)]
struct Chain {
    bottom: u32,
    rightmost: u32,
    top: u32,
}

/// A segment that the sweep line meets, and the region above it.
#[derive(Clone, Copy, Default)]
struct Active {
    segment: Segment,
    winding: i32,
    /// Nothing if the region is not filled.
    chain: Option<Chain>,
}

/// The sweep's memory, which one face leaves for the next.
#[derive(Default)]
pub(super) struct Sweep {
    /// The vertices of each triangle, anticlockwise, and the edge of each side.
    pub triangles: Buf<([u32; 3], [u32; 3])>,
    /// The segments in order of their right ends.
    by_end: Buf<Segment>,
    /// From bottom to top.
    active: Buf<Active>,
    leaving: Buf<Segment>,
    nodes: Buf<ChainNode>,
}

impl Sweep {
    /// Sorts the segments by their left ends, and fills `triangles`. False if two segments cross.
    #[inline(never)]
    pub fn run(&mut self, segments: &mut [Segment], rule: FillRule) -> Result<bool, NoRoom> {
        self.triangles.clear();
        self.by_end.clear();
        self.active.clear();
        self.nodes.clear();
        sort(segments, &|a, b| a.left.at.order(&b.left.at));
        self.by_end.extend_from_slice(segments)?;
        sort(&mut self.by_end, &|a, b| a.right.at.order(&b.right.at));
        // The events are the two sorted lists of ends, merged.
        let (mut waiting, mut ended) = (&*segments, 0);
        while let Some(ending) = self.by_end.get(ended) {
            let mut event = match waiting.first() {
                Some(next) if next.left.at < ending.right.at => next.left,
                _ => ending.right,
            };
            // Of the vertices at one place, the lowest-numbered stands for all.
            let mut takes = |end: End| {
                let is_here = end.at == event.at;
                event = if is_here && end.vertex < event.vertex { end } else { event };
                is_here
            };
            let starting = waiting.iter().take_while(|segment| takes(segment.left)).count();
            ended += self.by_end[ended..].iter().take_while(|segment| takes(segment.right)).count();
            if !self.pass(event, &waiting[..starting], rule)? {
                return Ok(false);
            }
            waiting = &waiting[starting..];
        }
        Ok(true)
    }

    /// Moves the sweep line past one vertex. False if that brings two crossing segments together.
    #[inline(never)]
    fn pass(&mut self, event: End, starting: &[Segment], rule: FillRule) -> Result<bool, NoRoom> {
        // Step 1: the segments from `low` to `high` arrive at the vertex. Those that run on through
        // it leave it again, with those that start there.
        let low = self.active.partition_point(|active| active.segment.side(event.at) > 0);
        let arrives = |active: &&Active| active.segment.side(event.at) == 0;
        let high = low + self.active[low..].iter().take_while(arrives).count();
        self.leaving.clear();
        self.leaving.extend_from_slice(starting)?;
        for Active { segment, .. } in &self.active[low..high] {
            if segment.right.at != event.at {
                self.leaving.push(*segment)?;
            }
        }
        // They are put in order from the bottom to the top, by the way in which they turn.
        sort(&mut self.leaving, &|a, b| turn(event.at, b.right.at, a.right.at).cmp(&0));

        // Step 2: the vertex becomes the top of the chain below it, and the bottom of the one above.
        let beneath = low.checked_sub(1).map_or(Active::default(), |below| self.active[below]);
        let (mut lower, mut upper) = (beneath.chain, beneath.chain);
        let (mut lower_edge, mut upper_edge) = (beneath.segment.edge, beneath.segment.edge);
        if low < high {
            (lower_edge, upper_edge) =
                (self.active[low].segment.edge, self.active[high - 1].segment.edge);
            upper = self.active[high - 1].chain;
            // The regions between the arriving segments end here, and are triangulated whole.
            for index in low..high - 1 {
                if let Active { segment, chain: Some(chain), .. } = self.active[index] {
                    self.push_top(
                        chain,
                        event,
                        self.active[index + 1].segment.edge,
                        Some(segment.edge),
                    )?;
                }
            }
        } else if let Some(chain) = beneath.chain {
            // Nothing arrives, so the vertex splits a region, by a diagonal to its rightmost vertex.
            (lower, upper) = self.split(chain).map(|[lower, upper]| (Some(lower), Some(upper)))?;
        }
        let mut lower =
            lower.map(|chain| self.push_top(chain, event, lower_edge, None)).transpose()?;
        let upper = upper.map(|chain| self.push_bottom(chain, event, upper_edge)).transpose()?;
        if let (Some(lower), Some(upper), []) = (&mut lower, upper, &*self.leaving) {
            // Nothing leaves, so the two regions merge at the vertex.
            let ChainNode { above, edge, .. } = self.nodes[upper.bottom as usize];
            self.join(lower.top, above, edge);
            lower.top = upper.top;
        }
        if low > 0 {
            self.active[low - 1].chain = lower;
        }

        // Step 3: the leaving segments replace the arriving ones. The regions between them are new.
        let (old_len, new_high) = (self.active.len(), low + self.leaving.len());
        self.active.resize(old_len.max(old_len + new_high - high), Active::default())?;
        self.active.copy_within(high..old_len, new_high);
        self.active.truncate(old_len + new_high - high);
        // Winding numbers are counted upwards from the region under the vertex.
        let mut winding = beneath.winding;
        for index in low..new_high {
            let segment = self.leaving[index - low];
            winding += segment.winding;
            // The highest keeps the region that was above the vertex; each other starts one.
            let chain = match index + 1 == new_high {
                true => upper,
                false if rule.fills(winding) => {
                    let node = self.add_node(event)?;
                    Some(Chain { bottom: node, rightmost: node, top: node })
                }
                false => None,
            };
            debug_assert_eq!(chain.is_some(), rule.fills(winding));
            self.active[index] = Active { segment, winding, chain };
        }

        // Step 4: the first crossing is between segments that have been neighbours.
        Ok(![low, new_high].into_iter().any(|index| {
            (1..self.active.len()).contains(&index)
                && self.active[index - 1].segment.crosses(&self.active[index].segment)
        }))
    }

    #[inline(never)]
    fn add_node(&mut self, end: End) -> Result<u32, NoRoom> {
        self.nodes.push(ChainNode { end, below: NONE, above: NONE, edge: 0 })?;
        u32::try_from(self.nodes.len() - 1).or(Err(NoRoom::TooLarge))
    }

    #[inline(never)]
    fn join(&mut self, below: u32, above: u32, edge: u32) {
        (self.nodes[below as usize].above, self.nodes[below as usize].edge) = (above, edge);
        self.nodes[above as usize].below = below;
    }

    /// The parts of a chain below and above its rightmost vertex, which both of them get.
    fn split(&mut self, chain: Chain) -> Result<[Chain; 2], NoRoom> {
        let ChainNode { end, above, edge, .. } = self.nodes[chain.rightmost as usize];
        // The upper part gets a copy of that vertex, since a node is in only one chain.
        let copy = self.add_node(end)?;
        if above != NONE {
            self.join(copy, above, edge);
        }
        let top = if above == NONE { copy } else { chain.top };
        Ok([Chain { top: chain.rightmost, ..chain }, Chain { bottom: copy, rightmost: copy, top }])
    }

    /// Adds a vertex above the top, which it reaches along `edge`. If the region ends there, it
    /// reaches the bottom along `floor`.
    #[inline(never)]
    fn push_top(
        &mut self,
        chain: Chain,
        end: End,
        mut edge: u32,
        floor: Option<u32>,
    ) -> Result<Chain, NoRoom> {
        let mut top = chain.top;
        while top != chain.bottom {
            let upper = self.nodes[top as usize];
            let lower = self.nodes[upper.below as usize];
            // The vertex sees a link if it is strictly to the right of it.
            if turn(lower.end.at, upper.end.at, end.at) >= 0 {
                break;
            }
            // The triangle that closes a region has its lower side on the region's lower edge.
            let next = floor.filter(|_| upper.below == chain.bottom).unwrap_or(edge);
            self.triangles.push((
                [lower.end.vertex, end.vertex, upper.end.vertex],
                [next, edge, lower.edge],
            ))?;
            // The triangle hides the old top, which leaves the chain.
            (top, edge) = (upper.below, next);
        }
        let node = self.add_node(end)?;
        self.join(top, node, edge);
        Ok(Chain { bottom: chain.bottom, rightmost: node, top: node })
    }

    /// Adds a vertex below the bottom, which it reaches along `edge`.
    #[inline(never)]
    fn push_bottom(&mut self, chain: Chain, end: End, edge: u32) -> Result<Chain, NoRoom> {
        // This mirrors `push_top`: a triangle is cut off for each link that the vertex sees.
        let mut bottom = chain.bottom;
        while bottom != chain.top {
            let lower = self.nodes[bottom as usize];
            let upper = self.nodes[lower.above as usize];
            if turn(lower.end.at, upper.end.at, end.at) >= 0 {
                break;
            }
            self.triangles.push((
                [lower.end.vertex, end.vertex, upper.end.vertex],
                [edge, edge, lower.edge],
            ))?;
            bottom = lower.above;
        }
        let node = self.add_node(end)?;
        self.join(node, bottom, edge);
        Ok(Chain { bottom: node, rightmost: node, top: chain.top })
    }
}
