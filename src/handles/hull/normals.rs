//! Finds the extreme corner from the directions of the edges' normals.
//!
//! A corner is extreme for the directions between the outward normals of its two edges. Each normal
//! has a *bearing*, a 31-bit stand-in for its angle. A table over bearings leads to a few neighbouring
//! edges, which are compared at once. Only a direction within rounding of a normal needs the exact
//! binary search.

use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, Method, NoRoom, all_below, bisect, hooks, stored};
use crate::geom::bearing::{self, CERTAIN_DIFFERENCE as CERTAIN};
use crate::geom::{NONE, Point, compare_along};
use crate::index::box_tree::rolled;

/// The bearing of a whole turn. Bearings run from 0, at an angle of -π, up to this.
const TURN: u32 = 1 << 30;
/// A normal is in doubt if its bearing is within this of a direction's. The least such bearing is
/// the direction's *floor*.
const SLACK: i32 = CERTAIN - 1;
/// How many bearings are compared at once.
const WINDOW: usize = 4;
/// Follows the last bearing, and is beyond that of any direction.
const PADDING: i32 = i32::MAX - CERTAIN;
/// How many directions of a batch are turned into bearings at once.
const STAGE: usize = 64;
/// Up to so many edges, a batch compares them all rather than looking any up.
const MOST_COMPARED: usize = 16;
/// A table of up to so many cells stays in the cache, and is not worth prefetching.
const CACHED_CELLS: usize = 1 << 16;

/// The edges are listed anticlockwise. Those whose bearings are close to either end of the turn come
/// again at the other, so that a search never wraps round:
///
/// ```text
/// | the last `repeated` edges | every edge, from the least corner | the first few | padding |
/// ```
#[derive(Debug)]
pub(super) struct Normals {
    bearings: Array<i32>,
    /// The caller's index of the corner at which each edge starts.
    indices: Array<u32>,
    repeated: u32,
    /// The first edge whose bearing is not certainly before each cell. Empty for method SCAN.
    table: Array<u32>,
    /// A cell spans 2 to this power of bearings.
    shift: u32,
}

stored!(Normals { bearings, indices, repeated, table, shift });

/// Negative if the vector is zero or its size is not finite.
#[inline(always)]
fn bearing(vector: Point) -> i32 {
    bearing::bearing::<{ TURN as i32 / 4 }>(vector).map_or(-1, |signed| signed + TURN as i32 / 2)
}

/// 1 if the second point is further along the direction than the first, -1 if less far, else 0.
#[inline(never)]
pub(super) fn rise(direction: Point, from: &Point, to: &Point) -> i32 {
    compare_along(direction, *from, *to)
}

/// The bearing of an edge's outward normal.
fn normal_bearing(from: Point, to: Point) -> i32 {
    let scaled = |scale: f64| {
        // The sign must be exact, since it tells the two ends of the turn apart.
        let sign = if from.x < to.x { -1.0 } else { 1.0 };
        bearing(Point::new(
            to.y * scale - from.y * scale,
            (from.x * scale - to.x * scale).copysign(sign),
        ))
    };
    // If the edge's size overflows, an eighth of it does not.
    Some(scaled(1.0)).filter(|&bearing| bearing >= 0).unwrap_or_else(|| scaled(0.125))
}

impl Normals {
    pub fn new(points: &[Point], indices: &[u32], method: Method) -> Result<Self, NoRoom> {
        // Step 1: the bearings of one turn. Rounding must not undo their order.
        let count = points.len();
        let mut turn = Buf::with_capacity(count)?;
        for edge in 0..if count > 1 { count } else { 0 } {
            let own = normal_bearing(points[edge], *points.get(edge + 1).unwrap_or(&points[0]));
            turn.push(own.max(turn.last().copied().unwrap_or(0)))?;
        }

        // Step 2: repeat those at each end.
        let whole = TURN as i32;
        let late = &turn[turn.partition_point(|&bearing| bearing <= whole - CERTAIN)..];
        let early = &turn[..turn.partition_point(|&bearing| bearing < CERTAIN)];
        let (repeated, listed) = (late.len(), late.len() + turn.len() + early.len());
        let mut bearings = Buf::filled(PADDING, listed + WINDOW)?;
        let mut names = Buf::filled(NONE, listed + WINDOW)?;
        // The corners go on round the ring into the padding, so that the last edge has an end.
        let (mut edge, mut offset) = if repeated > 0 { (count - repeated, -whole) } else { (0, 0) };
        for place in 0..if count > 0 { names.len() } else { 0 } {
            names[place] = indices[edge];
            if place < listed {
                bearings[place] = turn[edge] + offset;
            }
            edge += 1;
            if edge == count {
                (edge, offset) = (0, offset.saturating_add(whole));
            }
        }

        // Step 3: the table, with about two cells for each edge.
        let cells = match method {
            Method::Scan => 0,
            _ => (2 * count).next_power_of_two().clamp(32, 1 << 24),
        };
        let shift = TURN.ilog2() - cells.max(1).ilog2();
        let mut edge = 0;
        let table = Array::collect((0..cells + cells.min(1)).map(|cell| {
            let start = (cell << shift) as i32;
            edge += bearings[edge..].iter().take_while(|&&at| at <= start - CERTAIN).count();
            edge as u32
        }))?;
        let (bearings, indices) = (bearings.freeze()?, names.freeze()?);
        Ok(Self { bearings, indices, repeated: repeated as u32, table, shift })
    }

    pub fn has_table(&self) -> bool {
        !self.table.is_empty()
    }

    /// The answer, unless rounding leaves it in doubt.
    #[inline(always)]
    pub fn extreme(&self, direction: Point) -> Option<u32> {
        const ORIGIN: i32 = TURN as i32 / 2 - SLACK;
        self.table()
            .look_up(bearing::bearing_if_ordinary::<{ TURN as i32 / 4 }>(direction, ORIGIN)?)
    }

    /// Answers equally many directions as there are results, with `search` for those in doubt.
    #[inline(always)]
    pub fn extreme_batch(
        &self,
        directions: &[Point],
        out: &mut [u32],
        search: impl Fn(Point) -> u32,
    ) {
        let is_tiny = self.bearings.len() <= MOST_COMPARED + WINDOW && self.has_table();
        // With equal lengths, one check of an edge's number serves both arrays.
        let table = Table { indices: &self.indices[..self.bearings.len()], ..self.table() };
        let mut floors = [0; STAGE];
        for (directions, out) in directions.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // Stage 1: the divisions, which go several to an instruction.
            for (floor, &direction) in floors.iter_mut().zip(directions) {
                *floor = bearing(direction) - SLACK;
            }
            // Stage 2: a tiny hull needs no table, and a huge one needs its table fetched.
            if is_tiny && self.compare_all(&floors, out) {
                continue;
            }
            if self.table.len() > CACHED_CELLS {
                self.fetch(&floors[..out.len()]);
            }
            // Stage 3: look each one up.
            for ((result, &floor), direction) in out.iter_mut().zip(&floors).zip(directions) {
                *result = table.look_up(floor).unwrap_or_else(|| search(*direction));
            }
        }
    }

    #[inline(always)]
    fn table(&self) -> Table<'_> {
        Table {
            cells: &self.table,
            shift: self.shift,
            bearings: &self.bearings,
            indices: &self.indices,
        }
    }

    /// Starts loading the directions' cells, and then the edges that those lead to.
    #[inline(never)]
    fn fetch(&self, floors: &[i32]) {
        floors.iter().for_each(|&floor| prefetch(&self.table, self.table().cell(floor)));
        for &first in floors.iter().filter_map(|&floor| self.table.get(self.table().cell(floor))) {
            prefetch(&self.bearings, first as usize);
            prefetch(&self.indices, first as usize);
        }
    }

    /// Answers a whole stage with one direction to a lane, unless any of them is in doubt.
    #[inline(always)]
    fn compare_all(&self, floors: &[i32; STAGE], out: &mut [u32]) -> bool {
        hooks::step();
        let Ok(out) = <&mut [u32; STAGE]>::try_from(out) else { return false };
        let edges = &self.bearings[..self.bearings.len() - WINDOW];
        let mut is_sure = floors.iter().fold(0, |all, floor| all | floor) >= 0;
        for half in rolled(STAGE / 32) {
            let (floors, out) =
                (&floors.as_chunks::<32>().0[half], &mut out.as_chunks_mut().0[half]);
            // Each direction ends with the corner after the last normal that it has passed.
            let (mut found, mut closest) = ([self.indices[0]; 32], [u32::MAX; 32]);
            for (&at, &after) in edges.iter().zip(&self.indices[1..]) {
                for lane in 0..32 {
                    // `ahead` is 0, 1 or 2 if the normal is within rounding of the direction.
                    let ahead = at.wrapping_sub(floors[lane]);
                    found[lane] = if ahead < 0 { after } else { found[lane] };
                    closest[lane] = closest[lane].min(ahead as u32);
                }
            }
            is_sure &= closest.into_iter().fold(u32::MAX, u32::min) > 2 * SLACK as u32;
            *out = found;
        }
        is_sure
    }

    /// The answer for any finite direction but zero. There must be a table, and a corner.
    pub fn search(&self, points: &[Point], direction: Point) -> u32 {
        // Step 1: narrow down by bearings to the edges whose order with the direction is in doubt.
        let bearing = match bearing(direction) {
            // The direction's size has overflowed, and half of it cannot.
            ..0 => bearing(Point::new(direction.x / 2.0, direction.y / 2.0)).max(0),
            own => own,
        };
        let cell = bearing as usize >> self.shift;
        let start = self.table[cell] as usize;
        let end = self.table.get(cell + 2).map_or(self.bearings.len(), |&edge| edge as usize);
        let unsure = bisect(start..end, |edge| self.bearings[edge] <= bearing - CERTAIN);
        if self.bearings[unsure] >= bearing + CERTAIN {
            return self.indices[unsure];
        }
        let beyond = bisect(unsure..end, |edge| self.bearings[edge] < bearing + CERTAIN);

        // Step 2: of those, find exactly the first along which the dot product does not rise.
        let point =
            |edge: usize| &points[(edge + points.len() - self.repeated as usize) % points.len()];
        let rise = |edge: usize| rise(direction, point(edge), point(edge + 1));
        let best = bisect(unsure..beyond, |edge| rise(edge) > 0);
        // If that edge is level, its two ends tie.
        let is_tied = best < beyond && rise(best) == 0;
        self.indices[best].min(self.indices[best + usize::from(is_tied)])
    }

    pub fn is_valid(&self, corner_count: usize) -> bool {
        let Some((edges, padding)) = self.bearings.split_last_chunk::<WINDOW>() else {
            return false;
        };
        let is_in_range = |&at: &i32| (-CERTAIN..=TURN as i32 + CERTAIN).contains(&at);
        *padding == [PADDING; WINDOW]
            && edges.iter().all(is_in_range)
            && self.indices.len() == self.bearings.len()
            && self.repeated as usize <= corner_count
            && self.shift <= TURN.ilog2()
            && (!self.has_table() || self.table.len() == (TURN >> self.shift) as usize + 1)
            && all_below(&self.table, edges.len() + 1)
    }
}

/// What a look-up reads, in a form that a batch can keep in registers.
#[derive(Clone, Copy)]
struct Table<'a> {
    cells: &'a [u32],
    shift: u32,
    bearings: &'a [i32],
    indices: &'a [u32],
}

impl Table<'_> {
    #[inline(always)]
    fn cell(self, floor: i32) -> usize {
        // The floor's cell may be just before the direction's, which only starts the window earlier.
        // A negative floor, as of a direction with no bearing, leads past the end of the table.
        (floor as u32 >> self.shift) as usize
    }

    #[inline(always)]
    fn look_up(self, floor: i32) -> Option<u32> {
        hooks::step();
        let first = *self.cells.get(self.cell(floor))? as usize;
        let window = self.bearings.get(first..first + WINDOW)?;
        // The sign bit of a difference is a comparison that needs no flags.
        let is_passed = |at: &i32| (at.wrapping_sub(floor) as u32 >> 31) as usize;
        let passed: usize = window[..WINDOW - 1].iter().map(is_passed).sum();
        // The next normal must be certainly ahead, which also fails if the window was too short.
        self.indices.get(first + passed).copied().filter(|_| window[passed] > floor + 2 * SLACK)
    }
}
