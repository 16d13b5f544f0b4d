//! Method CHAINS: a binary search among monotone chains that cross the whole regular graph (Lee and
//! Preparata, "Location of a point in a planar subdivision and its applications", 1977).
//!
//! Chains are numbered from 1 at the bottom. They form a complete binary tree in which chain c is as
//! high as c has trailing zeros, and a strand is kept only in the highest of its chains. Each chain's
//! list of abscissae also takes every other entry from its two children, so one comparison carries
//! the query's position down a level (Edelsbrunner, Guibas and Stolfi, "Optimal point location in a
//! monotone subdivision", 1986). That gives O(log n) queries in O(n) space.

use std::ops::Range;

use super::graph::{Graph, Place};
use super::monotone::{Regular, Strand};
use crate::base::{Buf, Groups, NoRoom, hooks};
use crate::geom::{NONE, Point};

/// A stretch of one chain, up to where the next starts. A chain's first starts at vertex 0.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: u32,
    /// The strand along it, or `NONE` if that is kept higher in the tree.
    strand: u32,
    /// In the lower and the upper child, the stretch that holds `start`.
    bridges: [u32; 2],
}

#[derive(Debug)]
pub(super) struct Chains {
    strands: Buf<Strand>,
    /// The highest chain through each strand.
    top_chains: Buf<u32>,
    /// The chains' lists, level by level from the leaves. The root's is last.
    stretches: Buf<Stretch>,
    root_start: usize,
    levels: u32,
}

impl Chains {
    pub fn new(graph: &Graph, diagonals: &[Strand]) -> Result<Self, NoRoom> {
        let regular = Regular::new(graph, diagonals)?;
        let spans = chains_through_strands(&regular, graph.points.len())?;
        let top_chains = Buf::collect(spans.iter().map(|span| span.end - 1))?;
        let levels = super::search_levels(top_chains.iter().max().map_or(0, |&top| top as usize));
        // Taking the strands vertex by vertex leaves each chain's in order from left to right.
        let homes = regular.leaving.items.iter().map(|&s| (highest_in_tree(&spans[s as usize]), s));
        let kept = Groups::new(1 << levels, homes)?;

        let strands = regular.strands;
        let mut chains = Self { strands, top_chains, stretches: Buf::new(), root_start: 0, levels };
        let mut lists = Buf::collect(std::iter::repeat_n(0..0, 1 << levels))?;
        for level in 0..levels {
            for chain in (1 << level..1 << levels).step_by(2 << level) {
                let reach = (1 << level) / 2;
                let children = [chain - reach, chain + reach].map(|child| lists[child].clone());
                chains.root_start = chains.stretches.len();
                chains.add_list(kept.of(chain as u32), children)?;
                lists[chain] = chains.root_start as u32..super::next_id(&chains.stretches)?;
            }
        }
        chains.stretches.shrink()?;
        Ok(chains)
    }

    /// Merges the ends of a chain's own strands with every other start in its children's lists.
    fn add_list(&mut self, mut own: &[u32], children: [Range<u32>; 2]) -> Result<(), NoRoom> {
        let (mut start, mut bridges) = (0, [children[0].start, children[1].start]);
        while start != NONE {
            let mut next = NONE;
            for (bridge, child) in bridges.iter_mut().zip(&children) {
                let start_of = |index: u32| match index < child.end {
                    true => self.stretches[index as usize].start,
                    false => NONE,
                };
                while start_of(*bridge + 1) <= start {
                    *bridge += 1;
                }
                next = next.min(start_of(*bridge + 2 - (*bridge - child.start) % 2));
            }
            if own.first().is_some_and(|&first| self.strands[first as usize].to == start) {
                own = &own[1..];
            }
            let mut strand = NONE;
            if let Some(&first) = own.first() {
                let Strand { from, to, .. } = self.strands[first as usize];
                strand = if from <= start { first } else { NONE };
                next = next.min(if from <= start { to } else { from });
            }
            self.stretches.push(Stretch { start, strand, bridges })?;
            start = next;
        }
        Ok(())
    }

    pub fn place(&self, graph: &Graph, query: Point) -> Place {
        let slab = match graph.slab(query) {
            Ok(slab) => slab,
            Err(place) => return place,
        };
        let started = self.stretches[self.root_start..].partition_point(|stretch| {
            hooks::step();
            stretch.start <= slab
        });
        let mut index = (self.root_start + started).wrapping_sub(1);
        // The chains up to `passed` are settled as below the query by the path through the tree,
        // and those up to `known_below` by the strands tested on the way.
        let (mut bounds, mut passed, mut known_below) = ([NONE; 2], 0, 0);
        for level in (0..self.levels).rev() {
            hooks::step();
            let (chain, stretch) = (passed + (1 << level), self.stretches[index]);
            if let Some(strand) = self.strands.get(stretch.strand as usize) {
                match graph.side_of_line(strand.from, strand.to, query) {
                    0 if strand.edge() != NONE => return Place::Edge(strand.edge()),
                    -1 => bounds[1] = strand.bounds[1],
                    _ => {
                        bounds[0] = strand.bounds[0];
                        known_below = self.top_chains[stretch.strand as usize];
                    }
                }
            }
            let is_above = chain <= known_below;
            passed = if is_above { chain } else { passed };
            index = stretch.bridges[usize::from(is_above)] as usize;
            // A start of 0 is the next chain's list.
            let next = self.stretches.get(index + 1).map_or(0, |next| next.start);
            index += usize::from((1..=slab).contains(&next));
        }
        Place::Between(bounds)
    }

    /// The levels of the two searches by abscissa and of the tree together, and the stretches.
    pub fn extent(&self, graph: &Graph) -> (u32, u32) {
        let searches = [graph.points.len(), self.stretches.len() - self.root_start];
        let levels = searches.map(super::search_levels).iter().sum::<u32>() + self.levels;
        (levels, self.stretches.len() as u32)
    }

    pub fn memory(&self) -> usize {
        self.strands.memory() + self.top_chains.memory() + self.stretches.memory()
    }
}

/// The chains through each strand. A strand's weight is how many there are; two passes raise the
/// weights from 1 until as much leaves each inner vertex as arrives.
fn chains_through_strands(regular: &Regular, count: usize) -> Result<Buf<Range<u32>>, NoRoom> {
    let leaving = &regular.leaving;
    let arriving = &Groups::new(count, regular.strands.iter().map(|strand| strand.to).zip(0..))?;
    let mut weights = Buf::filled(1_u32, regular.strands.len())?;
    let mut pass_on = |given: &[u32], taken: &[u32]| {
        let [have, want] =
            [taken, given].map(|strands| strands.iter().map(|&s| weights[s as usize]).sum::<u32>());
        weights[taken[0] as usize] += want.saturating_sub(have);
    };
    let inner = 1..(count as u32).saturating_sub(1);
    inner.clone().for_each(|vertex| pass_on(arriving.of(vertex), leaving.of(vertex)));
    inner.rev().for_each(|vertex| pass_on(leaving.of(vertex), arriving.of(vertex)));

    let mut spans = Buf::collect(std::iter::repeat_n(0..0, weights.len()))?;
    for vertex in 0..count as u32 {
        let mut chain = arriving.of(vertex).first().map_or(1, |&low| spans[low as usize].start);
        for &strand in leaving.of(vertex) {
            spans[strand as usize] = chain..chain + weights[strand as usize];
            chain += weights[strand as usize];
        }
    }
    Ok(spans)
}

/// The chain with the most trailing zeros: the lowest common ancestor of them all.
fn highest_in_tree(chains: &Range<u32>) -> u32 {
    let (before, last) = (chains.start - 1, chains.end - 1);
    last & (u32::MAX << (before ^ last).ilog2())
}
