//! A node of the scene's tree: sixteen float boxes side by side, each with a key and a z.

use crate::geom::{Bounds, NONE};

pub(super) const WIDTH: usize = 16;

/// The bits of each coordinate in a key.
const KEY_BITS: u32 = 27;

/// An item or a subtree. For a subtree the key is its least and the z its greatest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    /// The least x and y, then the greatest negated, so that a union is a minimum.
    pub sides: [f32; 4],
    pub key: u64,
    pub z: i32,
    pub child: u32,
}

impl Entry {
    pub const VACANT: Self =
        Self { sides: [f32::INFINITY; 4], key: u64::MAX, z: i32::MIN, child: NONE };

    pub fn new(bounds: &Bounds, z: i32, item: u32) -> Self {
        Self { sides: sides_round(bounds), key: key(bounds), z, child: item }
    }
}

/// The sides of a float box that holds the given one. They are never +infinity, nor subnormal.
#[inline]
pub(super) fn sides_round(Bounds { min, max }: &Bounds) -> [f32; 4] {
    let down =
        |side: f64| (side - (side.abs().min(1e300) * 1.2e-7 + 1e-30)).min(f32::MAX.into()) as f32;
    [min.x, min.y, -max.x, -max.y].map(down)
}

/// What [`Node::meeting`] takes for a rectangle: the greatest that each side of a box may be.
#[inline]
pub(super) fn window(bounds: &Bounds) -> [f32; 4] {
    let [left, bottom, right, top] = sides_round(bounds);
    [right, top, left, bottom].map(|side| (-side).min(f32::MAX))
}

/// Boxes whose sizes differ sixteenfold are kept apart, since one large box would spoil a leaf of
/// small ones. Within a class, the grid of the Hilbert curve is finer than the boxes, and wraps.
fn key(Bounds { min, max }: &Bounds) -> u64 {
    let class = (max.x - min.x).max(max.y - min.y).clamp(1e-250, 1e250).to_bits() >> 54;
    let per_cell = f64::from_bits((2 * 1023 + 4 - 4 * class) << 52);
    let [mut x, mut y] = [min.x.midpoint(max.x), min.y.midpoint(max.y)]
        // The offset keeps the origin, where scenes tend to be, off the curve's coarsest seams.
        .map(|centre| ((centre * per_cell) as i64 as u32).wrapping_add(0x555_5555));
    (0..KEY_BITS).rev().fold(class, |key, bit| {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        let (is_low, flip) = (up.wrapping_sub(1), right.wrapping_neg());
        let change = (x ^ y ^ flip) & is_low;
        (x, y) = (x ^ change, y ^ change);
        key << 2 | u64::from((3 * right) ^ up)
    })
}

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Node {
    sides: [[f32; WIDTH]; 4],
    pub children: [u32; WIDTH],
    pub zs: [i32; WIDTH],
    pub parent: u32,
    /// 0 for a leaf.
    pub level: u8,
    len: u8,
    keys: [u64; WIDTH],
}

impl Node {
    /// How much of a node a search reads.
    pub const SEARCHED_BYTES: usize = std::mem::offset_of!(Self, keys);

    pub fn new(level: u8) -> Self {
        let Entry { sides, key, z, child } = Entry::VACANT;
        let sides = sides.map(|side| [side; WIDTH]);
        Self {
            sides,
            children: [child; WIDTH],
            zs: [z; WIDTH],
            parent: NONE,
            level,
            len: 0,
            keys: [key; WIDTH],
        }
    }

    pub fn clear(&mut self) {
        *self = Self { parent: self.parent, ..Self::new(self.level) };
    }

    pub fn len(&self) -> usize {
        self.len.into()
    }

    fn get(&self, lane: usize) -> Entry {
        let sides = self.sides.each_ref().map(|side| side[lane]);
        Entry { sides, key: self.keys[lane], z: self.zs[lane], child: self.children[lane] }
    }

    fn set(&mut self, lane: usize, entry: Entry) {
        self.sides.iter_mut().zip(entry.sides).for_each(|(side, value)| side[lane] = value);
        (self.keys[lane], self.zs[lane], self.children[lane]) = (entry.key, entry.z, entry.child);
    }

    fn lane_of(&self, child: u32) -> usize {
        let lanes = (0..WIDTH)
            .fold(0_u32, |bits, lane| bits | u32::from(self.children[lane] == child) << lane);
        lanes.trailing_zeros() as usize
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        (0..self.len()).map(|lane| self.get(lane))
    }

    pub fn entry_of(&self, child: u32) -> Entry {
        self.get(self.lane_of(child))
    }

    pub fn push(&mut self, entry: Entry) {
        self.set(self.len(), entry);
        self.len += 1;
    }

    /// Replaces the entry of the same child, and says whether that changed it.
    pub fn replace(&mut self, entry: Entry) -> bool {
        let lane = self.lane_of(entry.child);
        let is_new = self.get(lane) != entry;
        self.set(lane, entry);
        is_new
    }

    pub fn remove(&mut self, child: u32) {
        self.len -= 1;
        self.set(self.lane_of(child), self.get(self.len()));
        self.set(self.len(), Entry::VACANT);
    }

    /// The node as an entry of its parent.
    pub fn summary(&self, own_id: u32) -> Entry {
        let least = |mut lanes: [f32; WIDTH]| {
            for half in [8, 4, 2, 1] {
                for lane in 0..half {
                    lanes[lane] = if lanes[lane] < lanes[lane + half] {
                        lanes[lane]
                    } else {
                        lanes[lane + half]
                    };
                }
            }
            lanes[0]
        };
        Entry {
            sides: self.sides.map(least),
            key: self.keys.into_iter().fold(u64::MAX, u64::min),
            z: self.zs.into_iter().fold(i32::MIN, i32::max),
            child: own_id,
        }
    }

    /// Whether the key is between two of the node's, or one of them.
    pub fn spans(&self, key: u64) -> bool {
        let keys = || self.keys[..self.len()].iter();
        keys().any(|&own| own <= key) && keys().any(|&own| own >= key)
    }

    /// The child with the greatest key up to this one, or else the least, leaving one child out.
    pub fn child_for(&self, key: u64, except: u32) -> u32 {
        let mut best = (u64::MAX, NONE);
        for (&own, &child) in self.keys.iter().zip(&self.children).take(self.len()) {
            // Keys are below 2^63, so those past `key` rank after all the others.
            let rank = std::hint::select_unpredictable(own <= key, key.wrapping_sub(own), own);
            best = std::hint::select_unpredictable(
                (rank < best.0) & (child != except),
                (rank, child),
                best,
            );
        }
        best.1
    }

    /// A bit for each entry whose box meets the [`window`].
    #[inline(always)]
    pub fn meeting(&self, window: [f32; 4]) -> u32 {
        let meets = |lane: usize| {
            (0..4).fold(true, |all, side| all & (self.sides[side][lane] <= window[side]))
        };
        (0..WIDTH).fold(0, |bits, lane| bits | u32::from(meets(lane)) << lane)
    }
}
