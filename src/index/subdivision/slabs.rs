//! Method SLABS: one binary search for the slab between two successive vertices, and one among the
//! edges that cross it (Dobkin and Lipton, 1976).
//!
//! The slabs' lists are the versions of one balanced tree, kept in O(n) space by node copying
//! (Sarnak and Tarjan, "Planar point location using persistent search trees", 1986): a node has room
//! for one later child, and is copied only when that room is taken.

use super::graph::{Graph, Place};
use super::tree::{DOWN, END, Slot, Tree, UP};
use crate::base::{Buf, NoRoom};
use crate::geom::{NONE, Point};

#[derive(Clone, Copy, Debug)]
struct Node {
    edge: u32,
    children: [u32; 2],
    later_child: u32,
    /// Twice the first slab that has `later_child`, plus its side; `NONE` while there is none.
    since: u32,
}

impl Node {
    #[inline]
    fn child(&self, side: usize, slab: u32) -> u32 {
        let is_replaced = self.since % 2 == side as u32 && self.since / 2 <= slab;
        if is_replaced { self.later_child } else { self.children[side] }
    }
}

/// An edge in the current version of the tree, and the node that records it.
#[derive(Clone, Copy)]
struct Current {
    edge: u32,
    node: u32,
}

impl Default for Current {
    fn default() -> Self {
        Self { edge: NONE, node: NONE }
    }
}

#[derive(Debug)]
pub(super) struct Slabs {
    /// The tree of the slab right of each vertex.
    roots: Buf<u32>,
    nodes: Buf<Node>,
    /// No version is higher.
    height: u32,
}

impl Slabs {
    pub fn new(graph: &Graph) -> Result<Self, NoRoom> {
        let (leaving, arriving) =
            (graph.edges_by(|edge| edge.from)?, graph.edges_by(|edge| edge.to)?);
        let roots = Buf::with_capacity(graph.points.len())?;
        let mut slabs = Self { roots, nodes: Buf::new(), height: 0 };
        let mut tree = Tree::<Current>::new()?;
        let mut slots = Buf::filled(END, graph.edges.len())?;
        for (index, vertex) in (0..).zip(&graph.vertices) {
            arriving.of(index).iter().for_each(|&edge| tree.remove(slots[edge as usize]));
            let mut below: Slot = slots.get(vertex.below as usize).copied().unwrap_or(END);
            for &edge in leaving.of(index) {
                below = tree.insert_after(below, Current { edge, node: NONE })?;
                slots[edge as usize] = below;
            }
            slabs.record(&mut tree)?;
        }
        slabs.nodes.shrink()?;
        Ok(slabs)
    }

    /// Adds the tree as it now stands as the next version, sharing what has not changed.
    fn record(&mut self, tree: &mut Tree<Current>) -> Result<(), NoRoom> {
        let (slab, first_new) = (self.roots.len() as u32, self.nodes.len());
        while let Some(slot) = tree.take_changed() {
            let Current { edge, node } = tree[slot];
            let children = [DOWN, UP].map(|side| tree[tree.child(slot, side)].node);
            if let Some(old) = self.nodes.get_mut(node as usize) {
                if node as usize >= first_new {
                    old.children = children;
                    continue;
                }
                let differs = [DOWN, UP].map(|side| old.child(side, slab) != children[side]);
                if differs == [false; 2] {
                    continue;
                }
                let side = usize::from(differs[UP]);
                let since = 2 * slab + side as u32;
                if !differs[1 - side] && (old.since == NONE || old.since == since) {
                    (old.later_child, old.since) = (children[side], since);
                    continue;
                }
            }
            tree[slot].node = super::next_id(&self.nodes)?;
            self.nodes.push(Node { edge, children, later_child: NONE, since: NONE })?;
            tree.mark_changed(tree.parent(slot));
        }
        self.height = self.height.max(tree.root_rank());
        self.roots.push(tree[tree.root()].node)
    }

    pub fn place(&self, graph: &Graph, query: Point) -> Place {
        let slab = match graph.slab(query) {
            Ok(slab) => slab,
            Err(place) => return place,
        };
        let (mut bounds, mut index) = ([NONE; 2], self.roots[slab as usize]);
        while let Some(node) = self.nodes.get(index as usize) {
            let side = match graph.side(node.edge, query) {
                0 => return Place::Edge(node.edge),
                side => usize::from(side > 0),
            };
            bounds[1 - side] = node.edge;
            index = node.child(side, slab);
        }
        Place::Between(bounds)
    }

    /// The levels of both searches together, and the nodes.
    pub fn extent(&self) -> (u32, u32) {
        (super::search_levels(self.roots.len()) + self.height, self.nodes.len() as u32)
    }

    pub fn memory(&self) -> usize {
        self.roots.memory() + self.nodes.memory()
    }
}
