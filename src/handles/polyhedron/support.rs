//! The extreme corner in a direction, by climbing along the hull's edges.
//!
//! A cube map of directions gives the corner to start from, which is usually the answer or beside
//! it. A climb that goes on too long restarts from the best of √n random corners, and above that
//! one there are about √n left. A corner with many edges is searched in O(log n). A small hull
//! first tries all its corners at once.

use super::corners::{Corners, MOST_TRIED};
use super::planes::Frame;
use crate::base::cpu::Kernels;
use crate::base::{Buf, Groups, Method, NoRoom, Options, bisect, hooks};
use crate::geom::space::{compare_along, turn_of_normals};
use crate::geom::{Coordinates, NONE, Point3, UNDERFLOW_ERROR, greater};

/// A corner with more edges than this is searched, not scanned.
const MOST_SCANNED: usize = 24;
/// How many steps a climb may take before its comparisons become exact.
const ROUGH_STEPS: usize = 6;

/// One of a corner's edges. They go anticlockwise from outside, and no two faces are coplanar.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spoke {
    pub end: u32,
    /// The lowest index among the corners of the face between this edge and the next.
    pub face_lowest: u32,
}

#[derive(Debug)]
pub(super) struct Support {
    pub points: Buf<Point3>,
    /// The caller's index of each corner.
    pub indices: Buf<u32>,
    spokes: Groups<Spoke>,
    /// Six squares of `side` by `side` cells.
    starts: Buf<u32>,
    side: usize,
    lowest: u32,
    /// The longest side of the hull's box; infinite if it is out of the filters' range.
    extent: f64,
    /// Nothing unless the hull is small.
    few: Option<Corners>,
    kernels: Kernels,
}

impl Support {
    pub fn new(
        points: Buf<Point3>,
        indices: Buf<u32>,
        spokes: Groups<Spoke>,
        options: &Options,
    ) -> Result<Self, NoRoom> {
        let is_indexed = options.method == Method::Auto;
        let extent =
            Some(Frame::new(&points).extent()).filter(|side| (1e-250..1e250).contains(side));
        let few = extent.filter(|_| is_indexed && points.len() <= MOST_TRIED);
        let few = few.map(|extent| Corners::new(&points, extent)).transpose()?;
        let (extent, kernels) = (extent.unwrap_or(f64::INFINITY), Kernels::choose(options));
        let side = if is_indexed { (points.len() / 2).isqrt().max(points.len().min(2)) } else { 0 };
        let lowest = indices.iter().copied().min().unwrap_or(NONE);
        let starts = Buf::with_capacity(6 * side * side)?;
        let mut support =
            Self { points, indices, spokes, starts, side, lowest, extent, few, kernels };
        let mut corner = 0;
        for cell in 0..6 * side * side {
            let (square, row, column) = (cell / (side * side), cell / side % side, cell % side);
            let centre = |index: usize| (2 * index + 1) as f64 / side as f64 - 1.0;
            let mut axes = [if square % 2 == 0 { 1.0 } else { -1.0 }, centre(row), centre(column)];
            axes.rotate_right(square / 2);
            if column == 0 && row > 0 {
                corner = support.starts[cell - side];
            }
            corner = support.climb(corner, axes.into()).0;
            support.starts.push(corner)?;
        }
        Ok(support)
    }

    #[inline(always)]
    pub fn extreme(&self, direction: Point3) -> u32 {
        let search = || self.search(direction.x, direction.y, direction.z);
        let Some(few) = &self.few else { return search() };
        let sure = self.kernels.vectorised_at(
            direction.axes(),
            #[inline(always)]
            move |axes| few.extreme(axes.into()),
        );
        sure.map_or_else(search, |corner| self.indices[corner])
    }

    #[inline(never)]
    fn search(&self, x: f64, y: f64, z: f64) -> u32 {
        let direction = Point3::new(x, y, z);
        if !direction.is_finite() {
            return NONE;
        }
        if direction == Point3::default() {
            return self.lowest;
        }
        let [x, y, z] = direction.axes().map(f64::abs);
        let axis = usize::from((x < y) | (x < z)) * (1 + usize::from(z > y));
        let cycle = [direction.x, direction.y, direction.z, direction.x, direction.y];
        let [main, down, across] = [0, 1, 2].map(|step| cycle[axis + step]);
        let side = self.side;
        let place = |part: f64| {
            (((part / main.abs() + 1.0) * 0.5 * side as f64) as usize).min(side.max(1) - 1)
        };
        let cell =
            ((2 * axis + usize::from(main < 0.0)) * side + place(down)) * side + place(across);
        match self.starts.get(cell) {
            Some(&start) => self.climb_roughly(start, direction),
            None => self
                .best_of(0..self.points.len() as u32, direction)
                .map_or(NONE, |best| self.indices[best as usize]),
        }
    }

    fn point(&self, corner: u32) -> Point3 {
        self.points[corner as usize]
    }

    fn best_of(&self, corners: impl Iterator<Item = u32>, direction: Point3) -> Option<u32> {
        corners.min_by(|&a, &b| {
            let by_gain = compare_along(direction, self.point(a), self.point(b)).cmp(&0);
            by_gain.then_with(|| self.indices[a as usize].cmp(&self.indices[b as usize]))
        })
    }

    /// The answer, by rounded gains for as long as they leave no doubt.
    #[inline]
    fn climb_roughly(&self, mut corner: u32, direction: Point3) -> u32 {
        let Point3 { x, y, z } = direction;
        let bound = (x.abs() + y.abs() + z.abs()) * self.extent;
        let error = 4.0 * f64::EPSILON * bound + UNDERFLOW_ERROR;
        for _ in 0..if bound < 1e300 { ROUGH_STEPS } else { 0 } {
            hooks::step();
            let (spokes, here) = (self.spokes.of(corner), self.point(corner));
            if spokes.len() > MOST_SCANNED {
                break;
            }
            let (mut most, mut best) = (f64::NEG_INFINITY, corner);
            for &Spoke { end, .. } in spokes {
                let [dx, dy, dz] = self.point(end).minus(here);
                let gain = x * dx + y * dy + z * dz;
                (most, best) =
                    (greater(gain, most), std::hint::select_unpredictable(gain > most, end, best));
            }
            if most < -error {
                return self.indices[corner as usize];
            }
            if most <= error {
                break;
            }
            corner = best;
        }
        self.climb(corner, direction).1
    }

    /// An extreme corner, and the lowest index among those that tie with it.
    fn climb(&self, mut corner: u32, direction: Point3) -> (u32, u32) {
        let (count, mut steps) = (self.points.len(), 0_usize);
        loop {
            hooks::step();
            let spokes = self.spokes.of(corner);
            let outcome = match spokes.len() {
                ..=MOST_SCANNED => self.step(corner, direction, 0..spokes.len()),
                len => {
                    let facing = self.spoke_facing(corner, direction);
                    let near =
                        |middle: usize| (len + middle - 2..=len + middle + 2).map(|at| at % len);
                    self.step(corner, direction, near(facing).chain(near(0)))
                }
            };
            match outcome {
                Ok(lowest) => return (corner, lowest),
                Err(higher) => corner = higher,
            }
            steps += 1;
            if (steps * steps <= count) & ((steps + 1) * (steps + 1) > count) {
                let sample = (0..count as u32).step_by(steps);
                corner = self.best_of(sample.chain([corner]), direction).unwrap_or(corner);
            }
        }
    }

    /// A higher neighbour along one of these spokes, or else the lowest index among the tied corners.
    #[inline]
    fn step(
        &self,
        corner: u32,
        direction: Point3,
        places: impl Iterator<Item = usize>,
    ) -> Result<u32, u32> {
        let (spokes, here) = (self.spokes.of(corner), self.point(corner));
        let gain_along =
            |place: usize| compare_along(direction, here, self.point(spokes[place].end));
        let mut lowest = self.indices[corner as usize];
        for place in places {
            let Spoke { end, face_lowest } = spokes[place];
            match gain_along(place) {
                1 => return Err(end),
                0 if gain_along((place + 1) % spokes.len()) == 0 => {
                    lowest = lowest.min(face_lowest)
                }
                0 => lowest = lowest.min(self.indices[end as usize]),
                _ => {}
            }
        }
        Ok(lowest)
    }

    /// The normals of a corner's faces span a convex cone with one side for each spoke. A direction
    /// that is inside the two sides at the first normal can be outside only the side found here.
    fn spoke_facing(&self, corner: u32, direction: Point3) -> usize {
        let spokes = self.spokes.of(corner);
        let face = |place: usize| {
            [corner, spokes[place].end, spokes[(place + 1) % spokes.len()].end]
                .map(|at| self.point(at))
        };
        bisect(1..spokes.len(), |place| turn_of_normals(face(0), face(place), direction) > 0)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.points.memory()
            + self.indices.memory()
            + self.spokes.memory()
            + self.starts.memory()
            + self.few.as_ref().map_or(0, Corners::memory)
    }
}
