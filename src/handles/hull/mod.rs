//! The hull handle: the extreme point of a set in any direction.
//!
//! Each edge's outward normal has a *bearing*, a 31-bit stand-in for its angle. A table over
//! bearings leads to a few neighbouring edges, which are compared at once. Only a direction within
//! rounding of a normal needs the exact binary search.

pub(crate) mod corners;

use crate::base::cpu::Kernels;
use crate::base::{Buf, Method, Options, Result, answer_each, bisect, budget, hooks};
use crate::geom::bearing::{self, CERTAIN_DIFFERENCE as CERTAIN};
use crate::geom::{Coordinates, NONE, Point, check_points, compare_along};

/// The bearing of a whole turn. Bearings run from 0, at an angle of -π, up to this.
const TURN: u32 = 1 << 30;
/// How many bearings are compared at once.
const WINDOW: usize = 4;
/// How many directions of a batch are turned into bearings at once.
const STAGE: usize = 64;
/// Up to so many edges, a batch compares them all rather than looking any up.
const MOST_COMPARED: usize = 16;

/// The convex hull of a set of points, prepared for extreme-point queries.
///
/// Queries are exact, allocate nothing and take O(log n) at worst. The batch form panics if the two
/// slices differ in length.
#[derive(Debug)]
pub struct Hull {
    /// The edge that leaves each corner, anticlockwise, then padding. The edges whose bearings are
    /// close to either end of the turn come again at the other.
    bearings: Buf<i32>,
    indices: Buf<u32>,
    points: Buf<Point>,
    /// The first edge whose bearing is not certainly before each cell.
    table: Buf<u32>,
    shift: u32,
    /// One turn of `indices`, from the least corner.
    cycle: std::ops::Range<usize>,
    lowest: u32,
    kernels: Kernels,
}

/// Negative if the vector is zero or its size is not finite.
#[inline(always)]
fn bearing(vector: Point) -> i32 {
    bearing::bearing::<{ TURN as i32 / 4 }>(vector).map_or(-1, |signed| signed + TURN as i32 / 2)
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
    Some(scaled(1.0)).filter(|&bearing| bearing >= 0).unwrap_or_else(|| scaled(0.125))
}

impl Hull {
    /// Builds the hull of any points in O(n log n). See also [`Options::simple_polygon`].
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        check_points(points)?;
        budget::within(options.max_bytes, || {
            let linear = options.simple_polygon.then(|| corners::of_simple_polygon(points));
            let corners = match linear.transpose()?.flatten() {
                Some(corners) => corners,
                None => corners::by_sorting(points.iter().copied())?,
            };
            Self::from_corners(&corners, options)
        })
    }

    fn from_corners(corners: &[corners::Corner], options: &Options) -> Result<Self> {
        let count = corners.len();
        let mut turn = Buf::with_capacity(count)?;
        for edge in 0..if count > 1 { count } else { 0 } {
            // Rounding must not undo the order.
            let own = normal_bearing(corners[edge].0, corners[(edge + 1) % count].0);
            turn.push(own.max(turn.last().copied().unwrap_or(0)))?;
        }
        let whole = TURN as i32;
        let late = &turn[turn.partition_point(|&bearing| bearing <= whole - CERTAIN)..];
        let early = &turn[..turn.partition_point(|&bearing| bearing < CERTAIN)];
        let mut bearings = Buf::with_capacity(late.len() + turn.len() + early.len() + WINDOW)?;
        bearings.extend(late.iter().map(|bearing| bearing - whole))?;
        bearings.extend_from_slice(&turn)?;
        bearings.extend(early.iter().map(|bearing| bearing + whole))?;
        bearings.extend([i32::MAX - CERTAIN; WINDOW])?;

        let cells = match options.method {
            Method::Scan => 0,
            _ => (2 * count).next_power_of_two().clamp(32, 1 << 24),
        };
        let shift = TURN.ilog2() - cells.max(1).ilog2();
        let mut edge = 0;
        let table = Buf::collect((0..cells + cells.min(1)).map(|cell| {
            let start = (cell << shift) as i32;
            edge += bearings[edge..].iter().take_while(|&&at| at <= start - CERTAIN).count();
            edge as u32
        }))?;
        let corner = |edge: usize| match count {
            0 => (Point::default(), NONE),
            _ => corners[(edge + count - late.len()) % count],
        };
        Ok(Self {
            indices: Buf::collect((0..bearings.len()).map(|edge| corner(edge).1))?,
            points: Buf::collect((0..bearings.len()).map(|edge| corner(edge).0))?,
            bearings,
            table,
            shift,
            cycle: late.len()..late.len() + count,
            lowest: corners.iter().map(|corner| corner.1).min().unwrap_or(NONE),
            kernels: Kernels::choose(options),
        })
    }

    /// The index of the corner with the greatest dot product; on a tie, or for a zero direction, the
    /// lowest index among the tied corners. [`NONE`] if there is none or the direction is not finite.
    #[inline(always)]
    pub fn extreme(&self, direction: Point) -> u32 {
        self.look_up(bearing(direction)).unwrap_or_else(|| self.search(direction))
    }

    /// [`Self::extreme`] for each direction.
    pub fn extreme_batch(&self, directions: &[Point], out: &mut [u32]) {
        if directions.len() != out.len() {
            return answer_each(directions, out, |direction| self.extreme(direction));
        }
        let is_tiny = self.bearings.len() <= MOST_COMPARED + WINDOW && !self.table.is_empty();
        self.kernels.vectorised(
            #[inline(always)]
            || {
                let mut bearings = [0; STAGE];
                for (directions, out) in directions.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
                    for (place, &direction) in bearings.iter_mut().zip(directions) {
                        *place = bearing(direction);
                    }
                    if is_tiny && self.compare_all(&bearings, out) {
                        continue;
                    }
                    for ((result, &bearing), direction) in
                        out.iter_mut().zip(&bearings).zip(directions)
                    {
                        *result = self.look_up(bearing).unwrap_or_else(|| self.search(*direction));
                    }
                }
            },
        );
    }

    /// Answers a whole stage with one direction to a lane, unless any of them is in doubt.
    #[inline(always)]
    fn compare_all(&self, bearings: &[i32; STAGE], out: &mut [u32]) -> bool {
        hooks::step();
        let Ok(out) = <&mut [u32; STAGE]>::try_from(out) else { return false };
        let edges = &self.bearings[..self.bearings.len() - WINDOW];
        let mut is_sure = bearings.iter().fold(0, |all, bearing| all | bearing) >= 0;
        for (bearings, out) in bearings.as_chunks::<32>().0.iter().zip(out.as_chunks_mut().0) {
            let (mut found, mut closest) = ([self.indices[0]; 32], [u32::MAX; 32]);
            for (&at, &after) in edges.iter().zip(&self.indices[1..]) {
                for lane in 0..32 {
                    let past = bearings[lane].wrapping_sub(at - CERTAIN + 1);
                    found[lane] = if past < 0 { found[lane] } else { after };
                    closest[lane] = closest[lane].min(past as u32);
                }
            }
            is_sure &= closest.into_iter().fold(u32::MAX, u32::min) >= 2 * CERTAIN as u32 - 1;
            *out = found;
        }
        is_sure
    }

    #[inline(always)]
    fn look_up(&self, bearing: i32) -> Option<u32> {
        hooks::step();
        let first = *self.table.get((bearing as u32 >> self.shift) as usize)? as usize;
        let window = self.bearings.get(first..first + WINDOW)?;
        // The sign bit of a difference is a comparison that needs no flags.
        let is_passed = |at: &i32| (at.wrapping_sub(bearing - CERTAIN + 1) as u32 >> 31) as usize;
        let passed: usize = window[..WINDOW - 1].iter().map(is_passed).sum();
        (window[passed] >= bearing + CERTAIN).then(|| self.indices[first + passed])
    }

    #[cold]
    #[inline(never)]
    fn search(&self, direction: Point) -> u32 {
        if !direction.is_finite() {
            return NONE;
        }
        if direction == Point::default() {
            return self.lowest;
        }
        if self.table.is_empty() {
            return self.scan(direction);
        }
        let shrunk = || bearing(Point::new(direction.x / 2.0, direction.y / 2.0));
        let bearing =
            Some(bearing(direction)).filter(|&own| own >= 0).unwrap_or_else(shrunk).max(0);
        let cell = bearing as usize >> self.shift;
        let start = self.table[cell] as usize;
        let end = self.table.get(cell + 2).map_or(self.bearings.len(), |&edge| edge as usize);
        let unsure = bisect(start..end, |edge| self.bearings[edge] <= bearing - CERTAIN);
        if self.bearings[unsure] >= bearing + CERTAIN {
            return self.indices[unsure];
        }
        let beyond = bisect(unsure..end, |edge| self.bearings[edge] < bearing + CERTAIN);
        let gain_along =
            |edge: usize| compare_along(direction, self.points[edge], self.points[edge + 1]);
        let best = bisect(unsure..beyond, |edge| gain_along(edge) > 0);
        let is_tied = best < beyond && gain_along(best) == 0;
        self.indices[best].min(self.indices[best + usize::from(is_tied)])
    }

    /// Method SCAN.
    fn scan(&self, direction: Point) -> u32 {
        let best = self.cycle.clone().min_by(|&a, &b| {
            let by_gain = compare_along(direction, self.points[a], self.points[b]).cmp(&0);
            by_gain.then(self.indices[a].cmp(&self.indices[b]))
        });
        best.map_or(NONE, |corner| self.indices[corner])
    }

    /// The indices of the strict corners, anticlockwise from the one of least x, and then least y.
    /// Of equal points the lowest index is given.
    pub fn corners(&self) -> &[u32] {
        &self.indices[self.cycle.clone()]
    }

    /// The bytes that the hull holds, itself included.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.bearings.memory()
            + self.indices.memory()
            + self.points.memory()
            + self.table.memory()
    }
}
