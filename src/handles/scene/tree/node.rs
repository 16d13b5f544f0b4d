//! A node of the scene's tree: sixteen entries side by side, so that all are tested at once.
//!
//! ```text
//! cache line   0       1       2        3        4          5        6, 7     8, 9   10
//!              min x   min y   -max x   -max y   children   layers   depths   keys   the rest
//!              |---------- read by every search ----------------|   to sort  |-- edits only --|
//! ```

use crate::geom::{Bounds, NONE, lesser};

pub(in super::super) const WIDTH: usize = 16;

/// A box of floats: the least x and y, then the greatest negated, so that a union is a minimum.
pub(in super::super) type Sides = [f32; 4];

/// The box of a vacant lane, or of an item that nothing can hit. It meets no window.
pub(in super::super) const NOWHERE: Sides = [f32::INFINITY; 4];

/// Applies a function to each of four sides. Unlike `array::map`, it is always inlined.
#[inline(always)]
pub(in super::super) fn each_side<T, U>([a, b, c, d]: [T; 4], each: impl Fn(T) -> U) -> [U; 4] {
    [each(a), each(b), each(c), each(d)]
}

/// The float box round one of doubles in the same form. Its sides are never +infinity or subnormal.
#[inline(always)]
pub(in super::super) fn round_outwards(sides: [f64; 4]) -> Sides {
    each_side(
        sides,
        // Going down by more than a float's ulp first makes rounding to the nearest safe.
        #[inline(always)]
        |side| lesser(side - (lesser(side.abs(), 1e300) * 1.2e-7 + 1e-30), f32::MAX.into()) as f32,
    )
}

/// A rectangle to search, as the greatest that each side of a box may be if it is to meet it.
#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Window([f32; 4]);

impl Window {
    /// Stands in for the window of a query that is not searched.
    pub const UNUSED: Self = Self([0.0; 4]);
}

impl From<&Bounds> for Window {
    #[inline(always)]
    fn from(Bounds { min, max }: &Bounds) -> Self {
        // A vacant lane's sides are infinite, so a window that stays finite never meets one.
        let negated = round_outwards([-max.x, -max.y, min.x, min.y]);
        Self(each_side(negated, |side| least(-side, f32::MAX)))
    }
}

#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn union(a: Sides, b: Sides) -> Sides {
    [least(a[0], b[0]), least(a[1], b[1]), least(a[2], b[2]), least(a[3], b[3])]
}

/// An item or a subtree. A subtree has the union of its entries' boxes and layers, the greatest of
/// their depths and the least of their keys.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    pub sides: Sides,
    pub depth: i64,
    pub key: u64,
    pub layers: u32,
    pub child: u32,
}

impl Entry {
    pub const VACANT: Self =
        Self { sides: NOWHERE, depth: i64::MIN, key: u64::MAX, layers: 0, child: NONE };
}

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Node {
    sides: [[f32; WIDTH]; 4],
    /// Items in a leaf, and otherwise nodes.
    pub children: [u32; WIDTH],
    layers: [u32; WIDTH],
    pub depths: [i64; WIDTH],
    keys: [u64; WIDTH],
    /// Where the entries were when they got their keys. A refit may move them away from here.
    pub home: Sides,
    pub parent: u32,
    /// 0 for a leaf.
    pub level: u8,
    len: u8,
}

pub(super) static VACANT_NODE: Node = Node {
    sides: [[NOWHERE[0]; WIDTH]; 4],
    children: [Entry::VACANT.child; WIDTH],
    layers: [Entry::VACANT.layers; WIDTH],
    depths: [Entry::VACANT.depth; WIDTH],
    keys: [Entry::VACANT.key; WIDTH],
    home: NOWHERE,
    parent: NONE,
    level: 0,
    len: 0,
};

impl Node {
    /// How much of a node [`Self::meeting`] and the choice of a child read.
    pub const TESTED_BYTES: usize = std::mem::offset_of!(Self, depths);
    /// The same with the depths.
    pub const SEARCHED_BYTES: usize = std::mem::offset_of!(Self, keys);

    /// Empties the node.
    #[inline(never)]
    pub fn reset(&mut self, level: u8, parent: u32) {
        *self = VACANT_NODE;
        (self.level, self.parent) = (level, parent);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len.into()
    }

    #[inline]
    pub fn sides(&self, lane: usize) -> Sides {
        each_side([0, 1, 2, 3], |side| self.sides[side][lane])
    }

    #[inline]
    pub fn set_sides(&mut self, lane: usize, sides: Sides) {
        let [left, bottom, right, top] = &mut self.sides;
        [left[lane], bottom[lane], right[lane], top[lane]] = sides;
    }

    fn get(&self, lane: usize) -> Entry {
        Entry {
            sides: self.sides(lane),
            depth: self.depths[lane],
            key: self.keys[lane],
            layers: self.layers[lane],
            child: self.children[lane],
        }
    }

    #[inline]
    fn set(&mut self, lane: usize, entry: Entry) {
        self.set_sides(lane, entry.sides);
        (self.depths[lane], self.keys[lane]) = (entry.depth, entry.key);
        (self.layers[lane], self.children[lane]) = (entry.layers, entry.child);
    }

    #[inline(never)]
    fn lane_of(&self, child: u32) -> usize {
        // All the lanes are compared at once, which beats a search that stops early.
        let lanes = (0..WIDTH)
            .fold(0_u32, |bits, lane| bits | u32::from(self.children[lane] == child) << lane);
        debug_assert_eq!(lanes.count_ones(), 1, "a child is in its parent once");
        lanes.trailing_zeros() as usize
    }

    /// Copies the entries to the start of `out`, and gives their number.
    #[inline(never)]
    pub fn copy_entries(&self, out: &mut [Entry]) -> usize {
        (0..self.len()).for_each(|lane| out[lane] = self.get(lane));
        self.len()
    }

    #[inline]
    pub fn push(&mut self, &entry: &Entry) {
        debug_assert!(self.len() < WIDTH);
        self.set(self.len(), entry);
        self.home = union(self.home, entry.sides);
        self.len += 1;
    }

    /// Replaces the entry of the same child, and says whether that changed it.
    #[inline(never)]
    pub fn replace(&mut self, &entry: &Entry) -> bool {
        let lane = self.lane_of(entry.child);
        // If nothing has changed, nothing changes in any node above either.
        let is_new = self.get(lane) != entry;
        self.set(lane, entry);
        self.home = union(self.home, entry.sides);
        is_new
    }

    /// Sets a child's depth and layers. Gives the node's own if those may have changed in a parent.
    #[inline]
    pub fn restack(&mut self, (child, depth, layers): (u32, i64, u32)) -> Option<(i64, u32)> {
        let lane = self.lane_of(child);
        let is_new = (self.depths[lane], self.layers[lane]) != (depth, layers);
        (self.depths[lane], self.layers[lane]) = (depth, layers);
        (is_new && self.parent != NONE).then(|| self.front_and_layers())
    }

    /// The greatest depth, and the union of the layers.
    #[inline(never)]
    fn front_and_layers(&self) -> (i64, u32) {
        let layers = self.layers.into_iter().fold(0, |all, layers| all | layers);
        (self.depths.into_iter().fold(i64::MIN, i64::max), layers)
    }

    /// Takes a child out, and fills its lane with the last entry.
    #[inline(never)]
    pub fn remove(&mut self, child: u32) {
        self.len -= 1;
        // The entries stay in the first lanes, and the lane that is freed must meet no window.
        self.set(self.lane_of(child), self.get(self.len()));
        self.set(self.len(), Entry::VACANT);
    }

    /// The node as an entry of its parent.
    #[inline(never)]
    pub fn summary(&self, own_id: u32) -> Entry {
        // Halving the lanes again and again lets the compiler use vector minima.
        let least_lane = |mut lanes: [f32; WIDTH]| {
            for half in [8, 4, 2, 1] {
                for lane in 0..half {
                    lanes[lane] = least(lanes[lane], lanes[lane + half]);
                }
            }
            lanes[0]
        };
        // A vacant lane holds values that change none of these.
        let (depth, layers) = self.front_and_layers();
        let key = self.keys.into_iter().fold(u64::MAX, u64::min);
        Entry { sides: each_side(self.sides, least_lane), depth, key, layers, child: own_id }
    }

    /// Whether the key is between two of the node's, or one of them.
    pub fn spans(&self, key: u64) -> bool {
        // The keys are in no order, so both ends of their range have to be looked for.
        let keys = || self.keys[..self.len()].iter();
        keys().any(|&own| own <= key) && keys().any(|&own| own >= key)
    }

    /// The child with the greatest key up to this one, or else the least, leaving one child out.
    #[inline(never)]
    pub fn child_for(&self, key: u64, except: u32) -> u32 {
        let mut best = (u64::MAX, NONE);
        for (&own, &child) in self.keys.iter().zip(&self.children).take(self.len()) {
            // A child past `key` ranks by its own key, which is more than any distance below `key`.
            let rank = std::hint::select_unpredictable(own <= key, key.wrapping_sub(own), own);
            best = std::hint::select_unpredictable(
                (rank < best.0) & (child != except),
                (rank, child),
                best,
            );
        }
        best.1
    }

    /// A bit for each entry that is on a layer of the mask, and whose box meets the window.
    #[inline(always)]
    pub fn meeting(&self, Window(most): Window, mask: u32) -> u32 {
        // With the upper sides negated, all four tests are the same comparison.
        let mut bits = 0;
        for lane in 0..WIDTH {
            let meets = (self.sides[0][lane] <= most[0])
                & (self.sides[1][lane] <= most[1])
                & (self.sides[2][lane] <= most[2])
                & (self.sides[3][lane] <= most[3])
                & (self.layers[lane] & mask != 0);
            bits |= u32::from(meets) << lane;
        }
        bits
    }
}

/// Calls `write` with 0, 1, ... and the lanes whose bits are set, and gives their number. The first
/// `EAGER` calls are made anyway, with any lane, since that costs less than a mispredicted branch.
#[inline(always)]
pub(super) fn compress<const EAGER: usize>(
    mut bits: u32,
    mut write: impl FnMut(usize, usize),
) -> usize {
    // A call with no bit left gets lane 0, and writes to a place that is not counted.
    let (count, mut place) = (bits.count_ones() as usize, 0);
    loop {
        for _ in 0..EAGER {
            write(place, bits.trailing_zeros() as usize % WIDTH);
            (bits, place) = (bits & bits.wrapping_sub(1), place + 1);
        }
        if bits == 0 {
            return count;
        }
    }
}

/// The lanes whose bits are set, lowest first.
#[inline(always)]
pub(in super::super) fn lanes_in(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let lane = (bits != 0).then_some(bits.trailing_zeros() as usize % WIDTH);
            bits &= bits.wrapping_sub(1);
            lane
        },
    )
}
