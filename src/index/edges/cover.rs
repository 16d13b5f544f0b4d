//! A conservative cover of the segments' Voronoi cells, by a quadtree.
//!
//! Each leaf lists every segment that can be the nearest anywhere in its square, so a query locates
//! its leaf and tests only those. The lists are of whole blocks, so that they are short and need no
//! gathering.
//!
//! A segment s is struck from a square's list if one point p of the set is nearer than s to all four
//! corners. The places that are nearer to p than to s form a convex region, which then holds the
//! whole square. A square whose list stays long, where many Voronoi cells crowd together, is left
//! to the box tree.

use super::block::{RELATIVE_ERROR, residual};
use super::distance::{advance, dot, offset, size};
use super::{Block, Segment};
use crate::base::cpu::{self, Job, Kernels};
use crate::base::{Array, Buf, NoRoom, hooks, plain, stored};
use crate::geom::{Bounds, Coordinates, NONE, Point, greater, lesser};
use crate::index::box_tree::{Lanes, Octet, WIDTH, lanes_where, least, rolled};

/// The most blocks in a leaf.
pub(super) const LISTED: usize = 4;
/// The root is 2 to this power lattice steps wide, and no square is narrower than one.
const BITS: u32 = 24;
/// Smaller sets are searched quickly enough by their tree.
const LEAST_BLOCKS: usize = 64;
/// For each block there may be so many squares,
const SQUARES_EACH: usize = 12;
/// and so many entries in the lists of one level. A smooth curve soon needs more.
const ENTRIES_EACH: usize = 12;
/// The build may read each block so many times.
const READS_EACH: usize = 80;

/// Splitting also stops at so many squares, once three quarters of the root's area have lists. Deeper
/// squares would not stay in the caches, and lie close to the segments, where the tree is quick.
const ENOUGH_SQUARES: usize = 1 << 17;

/// A leaf's blocks in rising order, the last repeated to fill it; or `[BRANCH, first child, ..]`;
/// or all `NONE` for a square that is left to the tree.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
struct Square([u32; LISTED]);

plain!(Square { 0 });

const BRANCH: u32 = NONE - 1;

#[derive(Debug, Default)]
pub(super) struct Cover {
    origin: Point,
    /// Lattice steps for each unit of length; 0 if there is no cover.
    scale: f64,
    /// How many levels `shortcuts` skips.
    skipped: u32,
    /// Row after row, the square at that depth, or the leaf above it.
    shortcuts: Array<u32>,
    /// Level after level. A branch's four children follow one another, row after row.
    squares: Array<Square>,
}

stored!(Cover { origin, scale, skipped, shortcuts, squares });

/// A square that is still to be split.
#[derive(Clone, Copy)]
struct Crowded {
    square: u32,
    /// Its lower left corner on the lattice.
    corner: [u32; 2],
    /// Where its list starts and ends.
    list: [u32; 2],
}

impl Cover {
    /// Covers the blocks, which have these boxes, if that is worth while. O(n).
    #[inline(never)]
    pub fn new(
        blocks: &[Block],
        boxes: &[Bounds],
        bounds: Bounds,
        kernels: Kernels,
    ) -> Result<Self, NoRoom> {
        if blocks.len() < LEAST_BLOCKS || bounds.magnitude() > 1e100 || !is_sparse(boxes, bounds) {
            return Ok(Self::default());
        }
        // The root is a square with some room round the segments.
        let width = 1.125 * size(offset(bounds.min, bounds.max));
        let middle = advance(bounds.min, offset(bounds.min, bounds.max), 0.5);
        let origin = advance(middle, Point::new(width, width), -0.5);
        let mut cover = Self { origin, scale: f64::from(1 << BITS) / width, ..Self::default() };
        // This exceeds the rounding of a corner, of a foot, of a distance, and of a query's place.
        let margin = 1e-14 * bounds.magnitude() + 1e-13 * width + 1e-130;
        let mut builder = Builder {
            splitter: Splitter { blocks, margin, kernels, entries: Buf::new() },
            origin,
            spacing: 1.0 / cover.scale,
            squares: Buf::new(),
            crowded: Level::default(),
            settled_share: 0.0,
        };
        builder.split_all()?;
        // A cover that leaves most queries to the tree would only delay them.
        if builder.settled_share < 0.5 {
            return Ok(Self::default());
        }
        cover.squares = Array::from_slice(&builder.squares)?;
        drop(builder);
        // There are up to eight shortcuts for each block.
        cover.skipped = (8 * blocks.len()).ilog2() / 2;
        cover.shortcuts = cover.find_shortcuts()?;
        Ok(cover)
    }

    #[inline(never)]
    fn find_shortcuts(&self) -> Result<Array<u32>, NoRoom> {
        let (skipped, shift) = (self.skipped, BITS - self.skipped);
        let mut shortcuts = Buf::filled(NONE, 1 << (2 * skipped))?;
        for (at, shortcut) in (0_u32..).zip(&mut *shortcuts) {
            let place = [at & ((1 << skipped) - 1), at >> skipped].map(|steps| steps << shift);
            let found = descend(&self.squares, 0, place, shift..BITS);
            *shortcut = found.map_or(NONE, |(square, _)| square);
        }
        shortcuts.freeze()
    }

    /// Links are checked as they are followed, and a descent takes one bit of the place each step.
    pub fn is_valid(&self) -> bool {
        self.skipped <= 15 && self.origin.is_finite() && self.scale.is_finite()
    }

    /// Whether a search within this radius gains from the cover: it is an eighth of the root's width.
    #[inline(always)]
    pub fn suits(&self, radius: f64) -> bool {
        // The cap is on the bits, so that no radius can overflow the product.
        let capped = f64::from_bits(radius.to_bits().min(1e110_f64.to_bits()));
        capped * self.scale >= f64::from(1 << (BITS - 3))
    }

    /// Blocks that include every segment nearest to the query, unless it is left to the tree.
    #[inline(always)]
    pub fn blocks_near(&self, query: Point) -> Option<&[u32; LISTED]> {
        const LIMIT: f64 = (1 << BITS) as f64;
        let steps =
            [(query.x - self.origin.x) * self.scale, (query.y - self.origin.y) * self.scale];
        // A query outside the root is left to the tree.
        if !((steps[0] > 0.0) & (steps[0] < LIMIT) & (steps[1] > 0.0) & (steps[1] < LIMIT)) {
            return None;
        }
        // Adding 1.5 * 2^52 leaves the nearest integer in the low bits. Unlike a conversion, it cannot
        // raise an exception, even if the compiler moves it above the test.
        let place = steps
            .map(|steps| ((steps - 0.5) + (3_u64 << 51) as f64).to_bits() as u32 % (1 << BITS));
        // The high bits of the place pick a shortcut, and the low ones lead on from there.
        let shift = BITS - self.skipped;
        let start = *self
            .shortcuts
            .get(((place[1] >> shift << self.skipped) + (place[0] >> shift)) as usize)?;
        descend(&self.squares, start, place, 0..shift)
            .map(|(_, leaf)| &leaf.0)
            .filter(|list| list[0] < BRANCH)
    }

    /// Within the root, two rounded squared distances that differ by more than this are in order.
    #[inline(always)]
    pub fn tolerance(&self) -> f64 {
        // Each is off by less than a fifth of `RELATIVE_ERROR` times the square of the diagonal.
        let width = f64::from(1 << BITS) / self.scale;
        RELATIVE_ERROR * width * width
    }
}

/// Follows those bits of a place on the lattice, the highest first, as far as there are branches.
#[inline(always)]
fn descend(
    squares: &[Square],
    mut index: u32,
    [x, y]: [u32; 2],
    bits: std::ops::Range<u32>,
) -> Option<(u32, &Square)> {
    let mut square = squares.get(index as usize)?;
    for bit in bits.rev() {
        if square.0[0] != BRANCH {
            break;
        }
        hooks::step();
        // One bit of each coordinate picks the child.
        index = square.0[1].wrapping_add((x >> bit & 1) + 2 * (y >> bit & 1));
        square = squares.get(index as usize)?;
    }
    Some((index, square))
}

/// Whether the blocks leave most of their box empty, as an outline does. Where they fill it, every
/// query is near a segment, and the tree wastes little.
fn is_sparse(boxes: &[Bounds], bounds: Bounds) -> bool {
    let area = |&Bounds { min, max }: &Bounds| (max.x - min.x) * (max.y - min.y);
    area(&bounds) > 1e-200 && 4.0 * boxes.iter().map(area).sum::<f64>() < area(&bounds)
}

/// The squares of one depth that are still to be split, and their lists.
#[derive(Default)]
struct Level {
    squares: Buf<Crowded>,
    lists: Buf<u32>,
}

struct Builder<'a> {
    splitter: Splitter<'a>,
    origin: Point,
    /// The length of one lattice step.
    spacing: f64,
    squares: Buf<Square>,
    /// The level that is being filled.
    crowded: Level,
    /// The share of the root's area that has lists.
    settled_share: f64,
}

impl Builder<'_> {
    /// Splits squares level by level, until all lists are short or the budget is spent.
    #[inline(never)]
    fn split_all(&mut self) -> Result<(), NoRoom> {
        // The root lists every block.
        let (count, mut reads) = (self.splitter.blocks.len(), 0);
        for block in 0..count {
            self.crowded.lists.push(block as u32)?;
        }
        self.add_square([0; 2], 0, 0)?;
        for depth in 1..=BITS {
            let level = std::mem::take(&mut self.crowded);
            // The lists of a smooth curve do not shrink, and these limits keep its build linear.
            reads += level.lists.len();
            if level.lists.len() / ENTRIES_EACH > count || reads / READS_EACH > count {
                break;
            }
            for parent in &level.squares {
                let is_enough = self.squares.len() >= ENOUGH_SQUARES && self.settled_share >= 0.75;
                if self.squares.len() / SQUARES_EACH < count && !is_enough {
                    let list = &level.lists[parent.list[0] as usize..parent.list[1] as usize];
                    self.split(parent, list, depth)?;
                }
            }
        }
        Ok(())
    }

    /// Turns a square into a branch, and adds its four children, which are at that depth.
    #[inline(never)]
    fn split(&mut self, parent: &Crowded, list: &[u32], depth: u32) -> Result<(), NoRoom> {
        let ([x, y], step) = (parent.corner, 1 << (BITS - depth));
        let lattice = |at: usize| [x + step * (at as u32 % 3), y + step * (at as u32 / 3)];
        let mut corners = [Point::default(); 9];
        for (at, corner) in rolled(9).zip(&mut corners) {
            *corner = advance(self.origin, lattice(at).map(f64::from).into(), self.spacing);
        }
        self.splitter.split(list, &corners)?;
        self.squares[parent.square as usize] =
            Square([BRANCH, self.squares.len() as u32, NONE, NONE]);
        for (child, at) in rolled(4).zip(CHILD_CORNERS) {
            // A child keeps each block of which some segment is not struck out.
            let start = self.crowded.lists.len();
            for (&block, entry) in list.iter().zip(&self.splitter.entries) {
                if least(entry.leads[child % 4]) <= 0.0 {
                    self.crowded.lists.push(block)?;
                }
            }
            self.add_square(lattice(at), start, depth)?;
        }
        Ok(())
    }

    /// Adds a square whose list is the end of the level's lists, from `start` on.
    #[inline(never)]
    fn add_square(&mut self, corner: [u32; 2], start: usize, depth: u32) -> Result<(), NoRoom> {
        let (mut leaf, lists) = (Square([NONE; LISTED]), &mut self.crowded.lists);
        if let kept @ [.., last] = &lists[start..]
            && kept.len() <= LISTED
        {
            // A short list moves into the square itself.
            leaf.0 = std::array::from_fn(|index| *kept.get(index).unwrap_or(last));
            self.settled_share += 1.0 / (1_u64 << (2 * depth)) as f64;
            lists.truncate(start);
        } else {
            let (square, list) = (self.squares.len() as u32, [start as u32, lists.len() as u32]);
            self.crowded.squares.push(Crowded { square, corner, list })?;
        }
        self.squares.push(leaf)
    }
}

/// A square's four children have nine corners, numbered row after row. Each child's lower left one:
const CHILD_CORNERS: [usize; 4] = [0, 1, 3, 4];

/// One block of a square's list.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// Each segment's squared distance from each of the nine corners.
    squares: [Lanes; 9],
    /// For each child and segment, a number that is positive if the segment is struck out there.
    leads: [Lanes; 4],
}

struct Splitter<'a> {
    blocks: &'a [Block],
    margin: f64,
    kernels: Kernels,
    entries: Buf<Entry>,
}

impl Splitter<'_> {
    /// Says, for each block of a square's list, which of its children must keep it, in `entries`.
    #[inline(never)]
    fn split(&mut self, list: &[u32], corners: &[Point; 9]) -> Result<(), NoRoom> {
        if self.entries.len() < list.len() {
            self.entries.resize(list.len(), Entry::default())?;
        }
        let (blocks, margin, entries) = (self.blocks, self.margin, &mut self.entries[..list.len()]);

        // Step 1: measure every segment from every corner, and keep the least in each lane.
        let mut nearest = [[f64::INFINITY; WIDTH]; 9];
        self.kernels.run(Measure { blocks, list, corners, entries, nearest: &mut nearest });

        // Step 2: the corners' feet are the points that may strike others out.
        let mut feet = [Point::default(); 9];
        for at in rolled(9).take(9) {
            // Find the lane that holds the least distance, and then a block that has it there.
            let least = least(nearest[at]);
            let lane =
                lanes_where(|lane| nearest[at][lane] == least).trailing_zeros() as usize % WIDTH;
            let index =
                entries.iter().position(|entry| entry.squares[at][lane] == least).unwrap_or(0);
            let Segment { a, b, .. } = blocks[list[index] as usize].segment(lane);
            feet[at] = offset(residual(offset(a, b), offset(a, corners[at])), corners[at]);
        }

        // Step 3: in each child, a segment goes if one of its corners' feet is nearer at all four.
        for child in rolled(4).take(4) {
            let first = CHILD_CORNERS[child].min(4);
            let own = [first, first + 1, first + 3, first + 4];
            let mut limits = [[0.0; 4]; 4];
            for (_, (limits, foot)) in rolled(4).zip(limits.iter_mut().zip(own)) {
                // Each is at least (|way| + margin)², without a square root.
                *limits = own.map(|corner| {
                    let way = offset(feet[foot], corners[corner]);
                    dot(way, way) + margin * (2.0 * (way.x.abs() + way.y.abs()) + margin)
                });
            }
            self.kernels.vectorised(
                #[inline(always)]
                || {
                    for entry in &mut *entries {
                        // The four corners' rows are the first two and the last two of five.
                        let [a, b, _, c, d] = &entry.squares[first..first + 5] else { continue };
                        let mut leads = [f64::NEG_INFINITY; WIDTH];
                        // A lead is positive if, for some foot, the segment is the further at every corner.
                        for (_, limit) in rolled(4).zip(&limits) {
                            for (lane, lead) in leads.iter_mut().enumerate() {
                                let below = lesser(a[lane] - limit[0], b[lane] - limit[1]);
                                let above = lesser(c[lane] - limit[2], d[lane] - limit[3]);
                                *lead = greater(lesser(below, above), *lead);
                            }
                        }
                        entry.leads[child] = leads;
                    }
                },
            );
        }
        Ok(())
    }
}

/// Fills in each entry's squared distances, and lowers `nearest` to the least in each lane.
struct Measure<'a> {
    blocks: &'a [Block],
    list: &'a [u32],
    corners: &'a [Point; 9],
    entries: &'a mut [Entry],
    nearest: &'a mut [Lanes; 9],
}

impl Job for Measure<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: cpu::Lanes>(self, _: [f64; 3]) {
        for (&block, entry) in self.list.iter().zip(self.entries) {
            let block = self.blocks[block as usize];
            for at in rolled(9).take(9) {
                let [squares, ..] = block.squares::<L::Doubles>(self.corners[at]);
                self.nearest[at] = squares.min(Octet::new(self.nearest[at])).values();
                entry.squares[at] = squares.values();
            }
        }
    }
}
