//! Method TRAPEZOIDS: Preparata, "A new approach to planar point location", 1981.
//!
//! A trapezoid is cut in two at its median vertex. In each half, the edges that span it from wall to
//! wall divide it into smaller trapezoids, which go into a tree balanced by their numbers of
//! vertices. Halving that weight costs at most three levels, and a run of empty trapezoids at most
//! log n + 2, so the depth is at most 4⌈log n⌉ + 3. An edge is cut into O(log n) pieces.

use std::ops::Range;

use super::graph::{Graph, Place};
use super::staging::{LANES, in_step};
use super::{every, next_id};
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, Groups, NoRoom, Sort, hooks, plain, stored};
use crate::geom::{NONE, Point};

/// Marks a node's test as a cut at a vertex.
const CUT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Decision {
    /// An edge, or `CUT` plus a vertex.
    test: u32,
    /// Below or left, then above or right. `NONE` is an empty trapezoid.
    children: [u32; 2],
}

plain!(Decision { test, children });

#[derive(Debug)]
pub(super) struct Trapezoids {
    /// The root is first, and every node comes before its children.
    nodes: Array<Decision>,
    depth: u32,
}

stored!(Trapezoids { nodes, depth });

impl Trapezoids {
    /// The graph's edges are in the order `BottomUp`.
    #[inline(never)]
    pub fn new(graph: &Graph) -> Result<Self, NoRoom> {
        let mut builder = Builder {
            nodes: Buf::new(),
            depth: 0,
            items: items_from_the_bottom(graph)?,
            pending: Buf::new(),
            vertices: Buf::new(),
        };
        // The first strip is the whole plane. Each strip hangs one or more nodes, and defers
        // smaller strips.
        let root = Branch { parent: NONE, side: 0, depth: 0 };
        builder.defer(0..builder.items.len(), [0, NONE], root)?;
        while let Some(strip) = builder.pending.pop() {
            builder.divide(strip)?;
        }
        drop(builder.items);
        Ok(Self { nodes: builder.nodes.freeze()?, depth: builder.depth })
    }

    /// Whether a tree from saved bytes tests only parts of the graph, and its links all go forwards.
    pub fn is_valid(&self, graph: &Graph) -> bool {
        let counts = [graph.edges.len(), graph.points.len()];
        self.depth as usize <= self.nodes.len()
            && every(self.nodes.iter().zip(0..), |(node, index)| {
                let is_part = ((node.test % CUT) as usize) < counts[usize::from(node.test >= CUT)];
                is_part & (node.children[0].min(node.children[1]) > index)
            })
    }

    pub fn place(&self, graph: &Graph, query: Point) -> Place {
        let (mut index, mut place) = (0, Place::NOWHERE);
        while let Some(node) = self.nodes.get(index as usize) {
            // Both children are fetched while the test decides between them.
            node.children.iter().for_each(|&child| prefetch(&self.nodes, child as usize));
            if !self.advance(graph, &mut index, query, &mut place) {
                break;
            }
        }
        place
    }

    /// [`Self::place`] for up to [`LANES`] queries, whose places start as nowhere.
    #[inline(never)]
    pub fn place_together(&self, graph: &Graph, queries: &[Point], places: &mut [Place]) {
        let fetch = |index: &mut u32| {
            let Some(&Decision { test, .. }) = self.nodes.get(*index as usize) else { return };
            // The node's kind cannot be predicted, so a vertex and an edge are both fetched. The
            // one that it does not test is the first, which stays in the cache.
            let vertex_mask = u32::from(test >= CUT).wrapping_neg();
            prefetch(&graph.points, ((test % CUT) & vertex_mask) as usize);
            graph.prefetch_ends(test & !vertex_mask);
        };
        // Links go only forwards, so the searches end by themselves.
        in_step(&mut [0; LANES][..queries.len()], u32::MAX, fetch, |lane, index| {
            let goes_on = self.advance(graph, index, queries[lane], &mut places[lane]);
            prefetch(&self.nodes, *index as usize);
            goes_on
        });
    }

    /// Tests the query at one node, narrows its place, and goes to a child. False once the place is
    /// final.
    #[inline(always)]
    fn advance(&self, graph: &Graph, index: &mut u32, query: Point, place: &mut Place) -> bool {
        let node = self.nodes.get(*index as usize);
        let (Some(Decision { test, children }), Place::Between(bounds)) = (node, &mut *place)
        else {
            return false;
        };
        let is_beyond = if *test >= CUT {
            // Case 1, a vertical cut: the query goes left or right of the vertex.
            hooks::step();
            let vertex = graph.point(test - CUT);
            if query == vertex {
                *place = Place::Vertex(test - CUT);
                return false;
            }
            (query.x > vertex.x) | ((query.x == vertex.x) & (query.y > vertex.y))
        } else {
            // Case 2, a spanning edge: it becomes the floor or the roof of the query's trapezoid.
            let side = graph.side(*test, query);
            if side == 0 {
                *place = Place::Edge(*test);
                return false;
            }
            bounds[usize::from(side < 0)] = *test;
            side > 0
        };
        *index = children[usize::from(is_beyond)];
        *index != NONE
    }

    pub fn extent(&self) -> (u32, u32) {
        (self.depth, self.nodes.len() as u32)
    }
}

/// An edge or a vertex within a strip.
#[derive(Clone, Copy, Default)]
struct Item {
    /// As in a node.
    test: u32,
    /// An edge's two vertices, or a vertex twice.
    ends: [u32; 2],
    /// How many vertices come before it in its list.
    weight_before: u32,
}

impl Item {
    fn is_vertex(&self) -> bool {
        self.test >= CUT
    }

    #[inline(never)]
    fn weight_through(&self) -> u32 {
        self.weight_before + u32::from(self.is_vertex())
    }
}

/// The edges in their order, each vertex following the edge that is under it.
#[inline(never)]
fn items_from_the_bottom(graph: &Graph) -> Result<Buf<Item>, NoRoom> {
    // Number the edges first, and then the vertices. Adding 1 puts those with no edge under them first.
    let (edge_count, count) = (graph.edges.len() as u32, graph.edges.len() + graph.points.len());
    let key = |number: u32| match number.checked_sub(edge_count) {
        None => number + 1,
        Some(vertex) => graph.vertices[vertex as usize].below.wrapping_add(1),
    };
    let item = |&number: &u32| {
        let (test, ends) = match graph.edges.get(number as usize) {
            Some(edge) => (number, [edge.from, edge.to]),
            None => (CUT + (number - edge_count), [number - edge_count; 2]),
        };
        Item { test, ends, weight_before: 0 }
    };
    let order = Groups::of_numbers(graph.edges.len() + 1, count, &key)?.items;
    let mut items = Buf::collect(order.iter().map(item))?;
    weigh(&mut items);
    Ok(items)
}

/// Numbers the vertices along a list, so that the weight of any part of it is a difference.
fn weigh(items: &mut [Item]) {
    let mut weight = 0;
    for item in items {
        item.weight_before = weight;
        weight = item.weight_through();
    }
}

/// Where a subtree will hang.
#[derive(Clone, Copy)]
struct Branch {
    parent: u32,
    side: usize,
    depth: u32,
}

/// A stack of trapezoids between the same two walls, which has no tree yet.
struct Strip {
    items: Range<usize>,
    /// The vertices strictly between the walls are those from the first of these up to the second.
    inner: [u32; 2],
    branch: Branch,
    /// How many of the builder's items this strip and those before it need.
    items_in_use: usize,
}

struct Builder {
    nodes: Buf<Decision>,
    depth: u32,
    /// The lists of the pending strips, as a stack.
    items: Buf<Item>,
    pending: Buf<Strip>,
    vertices: Buf<u32>,
}

impl Builder {
    /// Notes a strip to be divided later. An empty one leaves its branch as `NONE`.
    #[inline(never)]
    fn defer(
        &mut self,
        items: Range<usize>,
        inner: [u32; 2],
        branch: Branch,
    ) -> Result<(), NoRoom> {
        if items.is_empty() {
            return Ok(());
        }
        self.pending.push(Strip { items, inner, branch, items_in_use: self.items.len() })
    }

    /// Hangs a node on a branch, and gives its own two.
    #[inline(never)]
    fn add_node(&mut self, branch: Branch, test: u32) -> Result<[Branch; 2], NoRoom> {
        let (node, depth) = (next_id(&self.nodes)?, branch.depth + 1);
        self.nodes.push(Decision { test, children: [NONE; 2] })?;
        // The root hangs from nothing.
        if branch.parent != NONE {
            self.nodes[branch.parent as usize].children[branch.side] = node;
        }
        self.depth = self.depth.max(depth);
        Ok([0, 1].map(|side| Branch { parent: node, side, depth }))
    }

    /// Sets apart the trapezoid at the middle of a strip's weight, and cuts it.
    fn divide(
        &mut self,
        Strip { items, inner, mut branch, items_in_use }: Strip,
    ) -> Result<(), NoRoom> {
        // Strips are taken last first, so the lists of those that are done are on top of the stack.
        self.items.truncate(items_in_use);
        let list = &self.items[items.clone()];
        let weights = list[0].weight_before..list[list.len() - 1].weight_through();
        // Case 1: with no vertex inside, every edge spans the strip, and they form a balanced tree.
        if weights.is_empty() {
            let middle = items.start + list.len() / 2;
            let [below, above] = self.add_node(branch, self.items[middle].test)?;
            self.defer(items.start..middle, inner, below)?;
            return self.defer(middle + 1..items.end, inner, above);
        }
        // Case 2: find the spanning edges just below and just above the vertex of middle weight.
        // The stacks beyond them each have at most half of the weight.
        let half = weights.start.midpoint(weights.end);
        let middle = list.partition_point(|item| item.weight_through() <= half);
        // An edge spans the strip if neither of its ends is strictly between the walls.
        let spans = |item: &Item| item.ends[0] < inner[0] && item.ends[1] >= inner[1];
        let floor = list[..middle].iter().rposition(spans).map(|index| items.start + index);
        let roof = list[middle..].iter().position(spans).map(|index| items.start + middle + index);
        if let Some(floor) = floor {
            let [below, above] = self.add_node(branch, self.items[floor].test)?;
            self.defer(items.start..floor, inner, below)?;
            branch = above;
        }
        if let Some(roof) = roof {
            let [below, above] = self.add_node(branch, self.items[roof].test)?;
            self.defer(roof + 1..items.end, inner, above)?;
            branch = below;
        }
        // No edge spans what lies between those two, so it is a single trapezoid.
        self.cut(
            floor.map_or(items.start, |floor| floor + 1)..roof.unwrap_or(items.end),
            inner,
            branch,
        )
    }

    /// Cuts a trapezoid at its median vertex.
    fn cut(&mut self, items: Range<usize>, inner: [u32; 2], branch: Branch) -> Result<(), NoRoom> {
        // The median leaves at most half of the trapezoid's vertices on each side.
        self.vertices.clear();
        let vertices = self.items[items.clone()].iter().filter(|item| item.is_vertex());
        self.vertices.extend(vertices.map(|item| item.ends[0]))?;
        let half = self.vertices.len() / 2;
        let median = self.vertices.select_by(half, u32::cmp);
        // Each half takes the items that reach into it, still from the bottom up. An edge that passes
        // the cut goes into both.
        for branch in self.add_node(branch, CUT + median)? {
            let (start, is_left) = (self.items.len(), branch.side == 0);
            for index in items.clone() {
                hooks::step();
                let item = self.items[index];
                if if is_left { item.ends[0] < median } else { item.ends[1] > median } {
                    self.items.push(item)?;
                }
            }
            weigh(&mut self.items[start..]);
            // The median is now a wall, and so is in neither half.
            let inner = if is_left { [inner[0], median] } else { [median + 1, inner[1]] };
            self.defer(start..self.items.len(), inner, branch)?;
        }
        Ok(())
    }
}
