//! A node: eight boxes, rounded outwards to a grid of the node's own.
//!
//! Each axis takes 32 bytes, so a node in the plane is one cache line:
//!
//! ```text
//! | centre: f64 | step: f64 | low sides: 8 x i8 | high sides: 8 x i8 |
//! ```
//!
//! A side is at `centre + byte * step`, as doubles compute that. Since each node has its own grid,
//! boxes stay tight at every magnitude, and a far outlier loosens only the nodes above it. The idea
//! is from Ylitie, Karras and Laine's compressed wide BVH (2017).

use std::array::from_fn;

use super::Octet;
use crate::base::cpu::Doubles;
use crate::base::{hooks, plain};
use crate::geom::{Bounds, Point, greater, lesser};

/// The children of a node.
pub(crate) const WIDTH: usize = 8;

/// One number for each child. Loops over these compile to vector instructions.
pub(crate) type Lanes = [f64; WIDTH];

/// A closed axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aabb<const D: usize> {
    pub min: [f64; D],
    pub max: [f64; D],
}

impl<const D: usize> Aabb<D> {
    pub const EMPTY: Self = Self { min: [f64::INFINITY; D], max: [f64::NEG_INFINITY; D] };

    #[inline]
    pub fn of(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        points
            .into_iter()
            .map(|point| Self { min: point, max: point })
            .fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: from_fn(|axis| lesser(self.min[axis], other.min[axis])),
            max: from_fn(|axis| greater(self.max[axis], other.max[axis])),
        }
    }

    #[inline]
    pub fn centre(&self) -> [f64; D] {
        from_fn(|axis| self.min[axis] * 0.5 + self.max[axis] * 0.5)
    }
}

impl From<Bounds> for Aabb<2> {
    #[inline]
    fn from(bounds: Bounds) -> Self {
        Self { min: bounds.min.into(), max: bounds.max.into() }
    }
}

impl From<Aabb<2>> for Bounds {
    #[inline]
    fn from(aabb: Aabb<2>) -> Self {
        Self { min: Point::from(aabb.min), max: Point::from(aabb.max) }
    }
}

/// The children's extents along one axis.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Axis {
    centre: f64,
    step: f64,
    /// The low sides, then the high ones. A spare lane has them the wrong way round.
    sides: [[i8; WIDTH]; 2],
}

plain!(Axis { centre, step, sides });

impl Axis {
    /// The grid has this many steps on each side of its centre.
    const REACH: i8 = 127;

    /// Rounds up to eight finite intervals outwards. Also gives their exact extent.
    #[inline(never)]
    pub fn enclosing(count: usize, interval: &dyn Fn(usize) -> [f64; 2]) -> (Self, [f64; 2]) {
        let intervals =
            (0..count).map(interval).map(|[low, high]| Aabb { min: [low], max: [high] });
        let extent = intervals.fold(Aabb::EMPTY, Aabb::union);
        let [centre] = extent.centre();
        // The divisor is a little short, so that the grid covers the extent in spite of rounding.
        // The step is a normal number, so that flushing to zero changes nothing.
        let radius = greater(extent.max[0] - centre, centre - extent.min[0]);
        let step = greater(radius / (f64::from(Self::REACH) - 0.001), 1e-300);
        // Every lane starts out spare, with its sides the wrong way round, so that nothing meets
        // it.
        let sides = [[Self::REACH; WIDTH], [-Self::REACH; WIDTH]];
        let mut axis = Self { centre, step, sides };
        for lane in 0..count {
            let [low, high] = interval(lane);
            // Guess each side, then move it outwards until it encloses as a query will compute it.
            let [mut below, mut above] = [low, high].map(|side| ((side - centre) / step) as i8);
            while axis.at(below) > low && below > -Self::REACH {
                below -= 1;
            }
            while axis.at(above) < high && above < Self::REACH {
                above += 1;
            }
            debug_assert!(axis.at(below) <= low && high <= axis.at(above));
            (axis.sides[0][lane % WIDTH], axis.sides[1][lane % WIDTH]) = (below, above);
        }
        (axis, [extent.min[0], extent.max[0]])
    }

    #[inline(always)]
    fn at(&self, steps: i8) -> f64 {
        self.centre + f64::from(steps) * self.step
    }
}

/// Two axes, which in the plane are one node.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct CacheLine(pub [Axis; 2]);

plain!(CacheLine { 0 });

impl CacheLine {
    pub fn is_finite(&self) -> bool {
        self.0.iter().fold(true, |all, axis| all & axis.centre.is_finite() & axis.step.is_finite())
    }
}

/// A node as a visitor sees it. What a visitor says of a spare lane is ignored.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a, const D: usize> {
    axes: [&'a Axis; D],
    /// Counts the nodes level after level from the bottom, for arrays kept beside the tree.
    pub number: usize,
}

impl<'a, const D: usize> Node<'a, D> {
    #[inline(always)]
    pub(super) fn at(lines: &'a [CacheLine], number: usize) -> Self {
        // In space a node has three axes, so every other node starts in the middle of a line.
        let mut axes = [&lines[D * number / 2].0[D * number % 2]; D];
        for (axis, place) in axes.iter_mut().zip(D * number..).skip(1) {
            *axis = &lines[place / 2].0[place % 2];
        }
        Self { axes, number }
    }

    /// The children's low or high sides along an axis. Only at the end of the range of doubles can
    /// one be infinite.
    #[inline(always)]
    pub fn sides(&self, axis: usize, high: bool) -> Lanes {
        let (axis, mut sides) = (self.axes[axis], [0.0; WIDTH]);
        for (side, &steps) in sides.iter_mut().zip(&axis.sides[usize::from(high)]) {
            *side = axis.at(steps);
        }
        sides
    }

    /// The low sides and the high ones, in a kernel's own vectors.
    #[inline(always)]
    pub fn sides_in<V: Doubles>(&self, axis: usize) -> [Octet<V>; 2] {
        let axis = self.axes[axis];
        let (centre, step) = (Octet::splat(axis.centre), Octet::splat(axis.step));
        // The bytes are read one by one, or the compiler would load all eight and shift them
        // apart.
        let [mut lows, mut highs] = [[0.0; WIDTH]; 2];
        for lane in 0..WIDTH {
            (lows[lane], highs[lane]) = (axis.sides[0][lane].into(), axis.sides[1][lane].into());
        }
        [centre + Octet::new(lows) * step, centre + Octet::new(highs) * step]
    }

    /// One child's box, which is finite.
    #[inline(always)]
    pub fn child(&self, lane: usize) -> Aabb<D> {
        let side = |axis: usize, high: usize| {
            let axis = self.axes[axis];
            // Rounding outwards may have passed the end of the range of doubles, where no item is.
            lesser(greater(axis.at(axis.sides[high][lane % WIDTH]), f64::MIN), f64::MAX)
        };
        Aabb { min: from_fn(|axis| side(axis, 0)), max: from_fn(|axis| side(axis, 1)) }
    }

    /// A bit for each child that meets the window, which may be infinite.
    #[inline(always)]
    pub fn meeting(&self, window: &Aabb<D>) -> u32 {
        hooks::step();
        // Two boxes meet if their extents overlap along every axis.
        let mut lanes = u32::MAX;
        for axis in 0..D {
            let (lows, highs) = (self.sides(axis, false), self.sides(axis, true));
            lanes &= lanes_where(|lane| {
                (lows[lane] <= window.max[axis]) & (window.min[axis] <= highs[lane])
            });
        }
        lanes
    }

    /// Each child's squared distance from a finite point. Rounding raises it by a factor of at most
    /// 1 + 2^-50.
    #[inline(always)]
    pub fn square_distances(&self, point: [f64; D]) -> Lanes {
        hooks::step();
        let mut squares = [0.0; WIDTH];
        for (axis, value) in point.into_iter().enumerate() {
            let (lows, highs) = (self.sides(axis, false), self.sides(axis, true));
            for lane in 0..WIDTH {
                // Clamping the point to the box gives the box's nearest point.
                let offset = value - lesser(greater(value, lows[lane]), highs[lane]);
                squares[lane] =
                    if axis == 0 { offset * offset } else { squares[lane] + offset * offset };
            }
        }
        squares
    }

    /// The same in a kernel's own vectors.
    #[inline(always)]
    pub fn square_distances_in<V: Doubles>(&self, point: [f64; D]) -> Octet<V> {
        hooks::step();
        let mut squares = Octet::splat(0.0);
        for (index, value) in point.into_iter().enumerate() {
            let ([lows, highs], value) = (self.sides_in(index), Octet::splat(value));
            // Clamping the point to the box gives the box's nearest point.
            let offset = value - value.max(lows).min(highs);
            squares = if index == 0 { offset * offset } else { squares + offset * offset };
        }
        squares
    }
}

/// A bit for each lane that passes the test.
#[inline(always)]
pub(crate) fn lanes_where(test: impl Fn(usize) -> bool) -> u32 {
    // Narrow masks let the comparisons stay in vector registers until one instruction gathers them.
    let mut masks = [0_i16; WIDTH];
    for (lane, mask) in masks.iter_mut().enumerate() {
        *mask = -i16::from(test(lane));
    }
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code, reason = "the compiler does not find this instruction by itself")]
    // SAFETY: SSE2 is part of x86-64, and the load reads the sixteen bytes of `masks`.
    return unsafe {
        use std::arch::x86_64::{
            _mm_loadu_si128, _mm_movemask_epi8, _mm_packs_epi16, _mm_setzero_si128,
        };
        _mm_movemask_epi8(_mm_packs_epi16(
            _mm_loadu_si128(masks.as_ptr().cast()),
            _mm_setzero_si128(),
        )) as u32
    };
    #[cfg(not(target_arch = "x86_64"))]
    (0..WIDTH).fold(0, |bits, lane| bits | (masks[lane] as u32 & (1 << lane)))
}

#[inline(always)]
pub(crate) fn least(lanes: Lanes) -> f64 {
    let half: [f64; 4] = from_fn(|lane| lesser(lanes[lane], lanes[lane + 4]));
    lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
}

/// The numbers below `count`, for a loop that is not worth unrolling. The compiler cannot see the
/// count, and so compiles the body once.
#[inline(always)]
pub(crate) fn rolled(count: usize) -> std::ops::Range<usize> {
    0..std::hint::black_box(count)
}
