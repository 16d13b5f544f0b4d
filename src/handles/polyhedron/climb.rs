//! The extreme corner in a direction, by climbing along the hull's edges.
//!
//! On a convex hull, a corner with no higher neighbour is extreme. A climb that goes on too long
//! restarts from the best of √n random corners, and above that one there are about √n left. A corner
//! with many edges is searched in O(log n).

use std::hint::select_unpredictable;

use super::skeleton::{Skeleton, Spoke};
use crate::base::{Random, bisect, hooks};
use crate::geom::space::{compare_along, dot, turn_of_normals};
use crate::geom::{Point3, UNDERFLOW_ERROR, greater};

/// A corner with more edges than this is searched, not scanned.
const MOST_SCANNED: usize = 24;
/// The same for rounded comparisons, which are far cheaper than the search.
const MOST_ROUGHLY_SCANNED: usize = 128;
/// How many steps a climb may take before its comparisons become exact.
const ROUGH_STEPS: usize = 64;

/// One direction over one hull. Answers are corners' numbers, and the lowest on a tie.
pub(super) struct Climb<'a> {
    pub points: &'a [Point3],
    pub skeleton: &'a Skeleton,
    pub direction: Point3,
}

/// What a look at a corner's neighbours finds.
enum Step {
    /// This neighbour is higher.
    Up(u32),
    /// None is higher, and this is the lowest-numbered corner of the same height.
    Top(u32),
}

impl Climb<'_> {
    fn point(&self, corner: u32) -> Point3 {
        self.points[corner as usize]
    }

    /// 1 if the second corner is higher than the first, -1 if it is lower, 0 if they tie.
    fn rise(&self, from: u32, to: u32) -> i32 {
        compare_along(&self.direction, &self.points[from as usize], &self.points[to as usize])
    }

    /// Compares all the corners with a first one.
    #[inline(never)]
    pub fn best_of(&self, first: u32, corners: &mut dyn Iterator<Item = u32>) -> u32 {
        corners.fold(first, |best, corner| match self.rise(best, corner) {
            0 => best.min(corner),
            1 => corner,
            _ => best,
        })
    }

    /// The greatest rounded rise to a neighbour, and that neighbour.
    #[inline(always)]
    fn highest_neighbour(&self, corner: u32) -> (f64, u32) {
        hooks::step();
        // No branch depends on a height, since which neighbour wins cannot be predicted.
        let (here, mut most, mut best) = (self.point(corner), f64::NEG_INFINITY, corner);
        for &Spoke { end, .. } in self.skeleton.spokes.of(corner) {
            let rise = dot(self.direction.axes(), self.point(end).minus(here));
            (most, best) = (greater(rise, most), select_unpredictable(rise > most, end, best));
        }
        (most, best)
    }

    /// A neighbour that seems higher, and the cost of looking in steps at ordinary corners.
    pub fn rough_step(&self, corner: u32) -> (Option<u32>, u64) {
        const MOST_EDGES: usize = 2048;
        let edges = self.skeleton.spokes.span(corner).len();
        // At a hub of very many edges, the exact search is the cheaper way.
        let higher = if edges <= MOST_EDGES {
            let (rise, end) = self.highest_neighbour(corner);
            (rise > 0.0).then_some(end)
        } else if let Step::Up(end) = self.step(corner) {
            Some(end)
        } else {
            None
        };
        (higher, 1 + edges.min(MOST_EDGES) as u64 / 8)
    }

    /// Climbs by rounded heights for as long as they leave no doubt, and then exactly. No two
    /// corners differ by more than `extents`.
    #[inline]
    pub fn from(&self, mut corner: u32, extents: [f64; 3]) -> u32 {
        // One error bound serves every edge, unless the products might overflow.
        let bound = dot(self.direction.axes().map(f64::abs), extents);
        let error = 4.0 * f64::EPSILON * bound + UNDERFLOW_ERROR;
        for _ in 0..if bound < 1e300 { ROUGH_STEPS } else { 0 } {
            if self.skeleton.spokes.span(corner).len() > MOST_ROUGHLY_SCANNED {
                break;
            }
            let (most, best) = self.highest_neighbour(corner);
            // Case 1: every neighbour is surely lower, so this corner alone is extreme.
            if most < -error {
                return corner;
            }
            // Case 2: none is surely higher, so there may be a tie.
            if most <= error {
                break;
            }
            // Case 3: the highest is surely a step up.
            corner = best;
        }
        self.exactly_from(corner)
    }

    #[inline(never)]
    fn exactly_from(&self, mut corner: u32) -> u32 {
        let (count, root, mut steps) = (self.points.len(), self.points.len().isqrt(), 0);
        loop {
            match self.step(corner) {
                Step::Top(lowest) => return lowest,
                Step::Up(higher) => corner = higher,
            }
            steps += 1;
            // After √n steps, once, a sample of as many corners offers a short cut.
            if steps == root {
                let mut random = Random::default();
                corner = self.best_of(corner, &mut (0..steps).map(|_| random.below(count) as u32));
            }
        }
    }

    #[inline(never)]
    fn step(&self, corner: u32) -> Step {
        hooks::step();
        let spokes = self.skeleton.spokes.of(corner);
        let len = spokes.len();
        let rise = |place: usize| self.rise(corner, spokes[place].end);
        let wrap = |place: usize| if place >= len { place - len } else { place };
        // Of many spokes, only those round the first and round the one that faces the direction
        // can lead up.
        let runs = match len {
            ..=MOST_SCANNED => [(0, len), (0, 0)],
            _ => [(wrap(self.spoke_facing(corner) + len - 2), 5), (len - 2, 5)],
        };
        let mut lowest = corner;
        for (first, count) in runs {
            for place in (first..first + count).map(wrap) {
                let Spoke { end, face } = spokes[place];
                match rise(place) {
                    1 => return Step::Up(end),
                    // Two level edges in a row bound a level face, which starts at its lowest corner.
                    0 if self.skeleton.faces.key_count() > 0 && rise(wrap(place + 1)) == 0 => {
                        lowest = lowest.min(self.skeleton.faces.of(face)[0]);
                    }
                    // Otherwise the tie is only along this edge.
                    0 => lowest = lowest.min(end),
                    _ => {}
                }
            }
        }
        Step::Top(lowest)
    }

    /// The normals of a corner's faces span a convex cone with one side for each spoke. A direction
    /// that is inside the two sides at the first normal can be outside only the side found here.
    fn spoke_facing(&self, corner: u32) -> usize {
        let spokes = self.skeleton.spokes.of(corner);
        // Two successive spokes span the face between them.
        let face = |place: usize| {
            [corner, spokes[place].end, spokes[(place + 1) % spokes.len()].end]
                .map(|at| self.point(at))
        };
        let first = face(0);
        bisect(1..spokes.len(), |place| turn_of_normals(first, face(place), self.direction) > 0)
    }
}
