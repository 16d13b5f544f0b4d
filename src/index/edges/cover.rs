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

use super::block::{RELATIVE_ERROR, are_finite, residual};
use super::distance::{advance, dot, offset, size};
use super::{Block, Segment};
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, NoRoom, hooks, plain, stored};
use crate::geom::{Bounds, NONE, Point, greater, lesser};
use crate::index::box_tree::{Lanes, WIDTH, lanes_where, least};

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
    /// Covers the blocks if that is worth while. O(n).
    pub fn new(blocks: &[Block], bounds: Bounds, kernels: Kernels) -> Result<Self, NoRoom> {
        if blocks.len() < LEAST_BLOCKS || bounds.magnitude() > 1e100 || !is_sparse(blocks, bounds) {
            return Ok(Self::default());
        }
        // The root is a square with some room round the segments.
        let width = 1.125 * size(offset(bounds.min, bounds.max));
        let middle = advance(bounds.min, offset(bounds.min, bounds.max), 0.5);
        let origin = advance(middle, Point::new(width, width), -0.5);
        let mut cover = Self { origin, scale: f64::from(1 << BITS) / width, ..Self::default() };
        // This exceeds the rounding of a corner, of a foot, of a distance, and of a query's place.
        let margin = 1e-14 * bounds.magnitude() + 1e-13 * width + 1e-130;
        let (squares, settled_share) =
            cover.split_all(&mut Splitter { blocks, margin, kernels, entries: Buf::new() })?;
        if settled_share < 0.5 {
            return Ok(Self::default());
        }
        cover.squares = Array::from_slice(&squares)?;
        cover.skipped = (8 * blocks.len()).ilog2() / 2;
        let (skipped, shift) = (cover.skipped, BITS - cover.skipped);
        let shortcut = |at: u32| {
            let place = [at & ((1 << skipped) - 1), at >> skipped].map(|steps| steps << shift);
            cover.descend(0, place, shift..BITS).map_or(NONE, |(square, _)| square)
        };
        let shortcuts = Array::collect((0..1 << (2 * skipped)).map(shortcut))?;
        Ok(Self { shortcuts, ..cover })
    }

    /// Splits squares level by level, until all lists are short or the budget is spent. Also gives
    /// the share of the root's area that has lists.
    fn split_all(&self, splitter: &mut Splitter<'_>) -> Result<(Buf<Square>, f64), NoRoom> {
        let count = splitter.blocks.len();
        let mut squares = Buf::filled(Square([NONE; LISTED]), 1)?;
        let mut crowded =
            Buf::filled(Crowded { square: 0, corner: [0; 2], list: [0, count as u32] }, 1)?;
        let (mut lists, mut reads, mut settled_share) = (Buf::collect(0..count as u32)?, 0, 0.0);
        for depth in 1..=BITS {
            reads += lists.len();

            if lists.len() / ENTRIES_EACH > count || reads / READS_EACH > count {
                break;
            }
            let (step, mut next, mut next_lists) = (1 << (BITS - depth), Buf::new(), Buf::new());
            for &Crowded { square, corner, list } in &crowded {
                if squares.len() / SQUARES_EACH >= count {
                    break;
                }
                let lattice = |at: usize| {
                    [corner[0] + step * (at as u32 % 3), corner[1] + step * (at as u32 / 3)]
                };
                let place =
                    |at| advance(self.origin, lattice(at).map(f64::from).into(), 1.0 / self.scale);
                let list = &lists[list[0] as usize..list[1] as usize];
                let entries = splitter.split(list, &std::array::from_fn(place))?;
                let first_child = squares.len() as u32;
                squares[square as usize].0[..2].copy_from_slice(&[BRANCH, first_child]);
                for (child, at) in CHILD_CORNERS.into_iter().enumerate() {
                    let start = next_lists.len();
                    let kept = list
                        .iter()
                        .zip(entries)
                        .filter(|(_, entry)| least(entry.leads[child]) <= 0.0);
                    next_lists.extend(kept.map(|(&block, _)| block))?;
                    let mut leaf = Square([NONE; LISTED]);
                    if let kept @ [.., last] = &next_lists[start..]
                        && kept.len() <= LISTED
                    {
                        leaf.0 = std::array::from_fn(|index| *kept.get(index).unwrap_or(last));
                        settled_share += 1.0 / (1_u64 << (2 * depth)) as f64;
                        next_lists.truncate(start);
                    } else {
                        let list = [start, next_lists.len()].map(|at| at as u32);
                        next.push(Crowded {
                            square: squares.len() as u32,
                            corner: lattice(at),
                            list,
                        })?;
                    }
                    squares.push(leaf)?;
                }
            }
            (crowded, lists) = (next, next_lists);
        }
        Ok((squares, settled_share))
    }

    /// Links are checked as they are followed, and a descent takes one bit of the place each step.
    pub fn is_valid(&self) -> bool {
        self.skipped <= 15 && are_finite(&[self.origin.x, self.origin.y, self.scale])
    }

    /// Blocks that include every segment nearest to the query, unless it is left to the tree.
    #[inline(always)]
    pub fn blocks_near(&self, query: Point) -> Option<&[u32; LISTED]> {
        const LIMIT: f64 = (1 << BITS) as f64;
        let steps =
            [(query.x - self.origin.x) * self.scale, (query.y - self.origin.y) * self.scale];
        if !((steps[0] > 0.0) & (steps[0] < LIMIT) & (steps[1] > 0.0) & (steps[1] < LIMIT)) {
            return None;
        }
        // Adding 1.5 * 2^52 leaves the nearest integer in the low bits. Unlike a conversion, it cannot
        // raise an exception, even if the compiler moves it above the test.
        let place = steps
            .map(|steps| ((steps - 0.5) + (3_u64 << 51) as f64).to_bits() as u32 % (1 << BITS));
        let shift = BITS - self.skipped;
        let start = *self
            .shortcuts
            .get(((place[1] >> shift << self.skipped) + (place[0] >> shift)) as usize)?;
        self.descend(start, place, 0..shift)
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

    /// Follows those bits of a place on the lattice, the highest first, as far as there are branches.
    #[inline(always)]
    fn descend(
        &self,
        mut index: u32,
        [x, y]: [u32; 2],
        bits: std::ops::Range<u32>,
    ) -> Option<(u32, &Square)> {
        let mut square = self.squares.get(index as usize)?;
        for bit in bits.rev() {
            if square.0[0] != BRANCH {
                break;
            }
            hooks::step();
            index = square.0[1].wrapping_add((x >> bit & 1) + 2 * (y >> bit & 1));
            square = self.squares.get(index as usize)?;
        }
        Some((index, square))
    }
}

/// Whether the blocks leave most of their box empty, as an outline does. Where they fill it, every
/// query is near a segment, and the tree wastes little.
fn is_sparse(blocks: &[Block], bounds: Bounds) -> bool {
    let area = |Bounds { min, max }| (max.x - min.x) * (max.y - min.y);
    let own = |block: &Block| {
        block.segments().map(|segment| segment.bounds()).fold(Bounds::EMPTY, Bounds::union)
    };
    area(bounds) > 1e-200 && 4.0 * blocks.iter().map(own).map(area).sum::<f64>() < area(bounds)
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
    /// Says, for each block of a square's list, which of its children must keep it.
    fn split(&mut self, list: &[u32], corners: &[Point; 9]) -> Result<&[Entry], NoRoom> {
        if self.entries.len() < list.len() {
            self.entries.resize(list.len(), Entry::default())?;
        }
        let (blocks, margin, entries) = (self.blocks, self.margin, &mut self.entries[..list.len()]);

        // Step 1: measure every segment from every corner, and keep the least in each lane.
        let mut nearest = [[f64::INFINITY; WIDTH]; 9];
        self.kernels.vectorised(
            #[inline(always)]
            || {
                for (&block, entry) in list.iter().zip(&mut *entries) {
                    let block = blocks[block as usize];
                    for (squares, &corner) in entry.squares.iter_mut().zip(corners) {
                        *squares = block.squares(corner);
                    }
                    for (nearest, &square) in
                        nearest.as_flattened_mut().iter_mut().zip(entry.squares.as_flattened())
                    {
                        *nearest = lesser(square, *nearest);
                    }
                }
            },
        );

        // Step 2: the corners' feet are the points that may strike others out.
        let feet: [Point; 9] = std::array::from_fn(|at| {
            let least = least(nearest[at]);
            let lane =
                lanes_where(|lane| nearest[at][lane] == least).trailing_zeros() as usize % WIDTH;
            let index =
                entries.iter().position(|entry| entry.squares[at][lane] == least).unwrap_or(0);
            let Segment { a, b, .. } = blocks[list[index] as usize].segment(lane);
            offset(residual(offset(a, b), offset(a, corners[at])), corners[at])
        });

        // Step 3: in each child, a segment goes if one of its corners' feet is nearer at all four.
        for (child, first) in CHILD_CORNERS.into_iter().enumerate() {
            let own = [first, first + 1, first + 3, first + 4];
            let limits = own.map(|foot| {
                // Each is at least (|way| + margin)², without a square root.
                let ways = own.map(|corner| offset(feet[foot], corners[corner]));
                ways.map(|way| {
                    dot(way, way) + margin * (2.0 * (way.x.abs() + way.y.abs()) + margin)
                })
            });
            self.kernels.vectorised(
                #[inline(always)]
                || {
                    for entry in &mut *entries {
                        let (s, mut leads) =
                            (own.map(|corner| entry.squares[corner]), [0.0; WIDTH]);
                        for (lane, lead) in leads.iter_mut().enumerate() {
                            let by = |[a, b, c, d]: [f64; 4]| {
                                lesser(
                                    lesser(s[0][lane] - a, s[1][lane] - b),
                                    lesser(s[2][lane] - c, s[3][lane] - d),
                                )
                            };
                            *lead = greater(
                                greater(by(limits[0]), by(limits[1])),
                                greater(by(limits[2]), by(limits[3])),
                            );
                        }
                        entry.leads[child] = leads;
                    }
                },
            );
        }
        Ok(&self.entries[..list.len()])
    }
}
