//! A static tree of boxes in two or three dimensions, eight to a node.
//!
//! The tree holds no items. Its owner keeps them in the tree's order, and each of the smallest boxes
//! encloses one *group*, a run of a fixed number of them. Every node but the last of a level is
//! full, so children are found by arithmetic and there are no links:
//!
//! ```text
//! level 1                 [ node 3 ]                 the root is stored last
//! level 0      [ node 0 ] [ node 1 ] [ node 2 ]
//! groups         0..8       8..16      16..19
//! ```
//!
//! There is one walk, [`BoxTree::search`], which a [`Visitor`] steers. [`BoxTree::search_window`],
//! [`BoxTree::any_meeting`] and [`BoxTree::nearest_first`] supply the common visitors.

mod build;
mod node;
mod octet;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use build::{Centre, arrange, first_cut, permute, select_along};
pub(crate) use node::{Aabb, Lanes, Node, WIDTH, lanes_where, least, rolled};
pub(crate) use octet::Octet;
pub(crate) use search::{Child, FIRST_GROUPS, InOrder, NearestFirst, Order, Step, Visitor};

use crate::base::{Array, ReadError, Reader, Stored, Writer};
use node::CacheLine;

/// Enough for 2^30 groups.
const MAX_LEVELS: usize = 10;

/// A tree in `D` dimensions. Its boxes are a little larger than what they enclose.
#[derive(Debug, Default)]
pub(crate) struct BoxTree<const D: usize = 2> {
    /// The nodes' axes, level after level, from the one above the groups up to the root.
    lines: Array<CacheLine>,
    levels: Levels,
}

/// The sizes of the levels, which follow from the number of groups.
#[derive(Clone, Copy, Debug, Default)]
struct Levels {
    count: u32,
    node_count: u32,
    /// The number of each level's first node.
    starts: [u32; MAX_LEVELS],
    /// How many children the nodes of each level have in all.
    children: [u32; MAX_LEVELS],
}

impl Levels {
    /// Nothing if the groups are too many.
    fn over(group_count: usize) -> Option<Self> {
        let (mut levels, mut width) = (Self::default(), u32::try_from(group_count).ok()?);
        // Even a single group has a node over it.
        while width > 1 || (width == 1 && levels.count == 0) {
            *levels.starts.get_mut(levels.count as usize)? = levels.node_count;
            levels.children[levels.count as usize] = width;
            width = width.div_ceil(WIDTH as u32);
            levels.node_count += width;
            levels.count += 1;
        }
        Some(levels)
    }
}

impl<const D: usize> BoxTree<D> {
    #[inline]
    pub fn group_count(&self) -> usize {
        self.levels.children[0] as usize
    }

    pub fn level_count(&self) -> usize {
        self.levels.count as usize
    }

    pub fn node_count(&self) -> usize {
        self.levels.node_count as usize
    }

    /// The [`Node::number`] of a level's node. Level 0 is just above the groups.
    #[inline(always)]
    pub fn node_number(&self, level: usize, index: usize) -> usize {
        self.levels.starts[level] as usize + index
    }

    /// Whether a tree from saved bytes is over exactly so many groups, and has finite frames. Any
    /// walk of it then ends, and visits only those groups.
    pub fn is_valid(&self, group_count: usize) -> bool {
        self.group_count() == group_count
            && self.lines.len() == (D * self.levels.node_count as usize).div_ceil(2)
            && self.lines.iter().fold(true, |all, line| all & line.is_finite())
    }
}

impl<const D: usize> Stored for BoxTree<D> {
    fn write(&self, out: &mut Writer<'_>) {
        self.levels.children[0].write(out);
        self.lines.write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        // Only the number of groups is saved, so the levels' sizes cannot contradict one another.
        let levels = Levels::over(u32::read(from)? as usize).ok_or(ReadError::Malformed)?;
        Ok(Self { levels, lines: Array::read(from)? })
    }
}
