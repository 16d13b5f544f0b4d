//! For each cell of directions, the few corners that can be extreme there, in one cache line.
//!
//! Within a cell a corner's dot product is a linear function of the direction's two offsets from the
//! centre. A corner's *lag* is how far it falls behind the corner that is best at the centre. Lags
//! are scaled to 16 bits, so that one 128-bit vector tries eight corners at once.

use super::octants::{Centre, OctantGrid};
use super::planes::{Frame, Plane};
use super::skeleton::Skeleton;
use crate::base::{Array, Buf, NoRoom, hooks, plain};
use crate::geom::{Point3, greater};

const LANES: usize = 8;
/// A corner's number must fit in a lane.
const MOST_CORNERS: usize = 1 << 16;
/// The greatest slope. A lag is then from -1.01 to 2.01 times this.
const FULL_SCALE: f64 = 10_000.0;
/// Added to every lag, which makes it positive.
const BIAS: i16 = 10_100;
/// The lag of a lane without a corner.
const UNUSED: i16 = 32_000;
/// A lag is off by at most 0.5 at the centre, 0.5 for its slopes and 0.2 for the offsets, and is
/// rounded down by less than 2. So a lead of this much is certain.
pub(super) const CERTAIN_LEAD: i16 = 5;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Candidates {
    /// At the cell's centre. If the corners do not fit, all lanes tie.
    pub lags: [i16; LANES],
    /// How much the lags change across the cell, along a and along s.
    pub slopes: [[i16; LANES]; 2],
    /// The first is the best at the centre.
    pub corners: [u16; LANES],
}

plain!(Candidates { lags, slopes, corners });

/// A corner's dot product at a cell's centre, and its change across the cell along a and along s.
type Function = [f64; 3];

impl Candidates {
    /// The cells of the grid, over directions as they are in the frame's cube. Nothing if the hull
    /// is flat or has too many corners, or if their cones of directions are too long and thin.
    #[inline(never)]
    pub fn table(
        grid: OctantGrid,
        frame: &Frame,
        points: &[Point3],
        skeleton: &Skeleton,
        planes: &[Plane],
    ) -> Result<Option<Array<Self>>, NoRoom> {
        let count = points.len();
        if count > MOST_CORNERS || planes.is_empty() || !frame.is_in_range() {
            return Ok(None);
        }
        // A corner is extreme in the cone that the normals of its faces span.
        let normals = |corner: u32, out: &mut Buf<[f32; 3]>| {
            let normal = |[x, y, z, _]: Plane| [x, y, z];
            out.extend(skeleton.spokes.of(corner).iter().map(|at| normal(planes[at.face as usize])))
        };
        let Some(lists) = grid.bin(count, 32 * count + 16_384, &normals)? else { return Ok(None) };
        // Each cell then keeps those of its listed corners that can really win there.
        let places = frame.map_all(points)?;
        let mut functions = Buf::filled([0.0; 3], count)?;
        let cells = (0..).zip(grid.centres()).map(|(cell, centre)| {
            Self::new(centre, grid.cell_width(), lists.of(cell), &places, &mut functions)
        });
        Array::collect(cells).map(Some)
    }

    /// `listed` holds every corner that is extreme somewhere in the cell, each once.
    #[inline]
    fn new(
        Centre { signs, a, s }: Centre,
        width: f64,
        listed: &[u32],
        places: &[[f64; 3]],
        functions: &mut [Function],
    ) -> Self {
        // Step 1: find each corner's function, and the best at the centre.
        let (mut best, mut top) = (0, f64::MIN);
        for (index, (&corner, function)) in listed.iter().zip(&mut *functions).enumerate() {
            let place = places[corner as usize];
            let [x, y, z] = [0, 1, 2].map(|axis| place[axis] * signs[axis]);
            *function = [z + a * (x - y) + s * (y - z), width * (x - y), width * (y - z)];
            best = std::hint::select_unpredictable(function[0] > top, index, best);
            top = greater(function[0], top);
        }
        let first = listed.get(best).map_or(0, |&corner| corner as u16);
        let tied = Self { lags: [BIAS; LANES], slopes: [[0; LANES]; 2], corners: [first; LANES] };

        // Step 2: drop the corners that it beats all over the cell. The least spread keeps the
        // doubles' rounding far below one unit of a lag.
        let (mut kept, mut count, mut spread) = ([([0.0; 3], 0); LANES + 1], 1, 1e-9);
        for (index, (&corner, function)) in listed.iter().zip(&*functions).enumerate() {
            let [height, along_a, along_s] = [0, 1, 2].map(|i| function[i] - functions[best][i]);
            // An offset is at most half a cell, so this is the most that the corner can gain.
            let is_rival = height + 0.501 * (along_a.abs() + along_s.abs()) >= -1e-13;
            kept[count.min(LANES)] = ([height, along_a, along_s], corner as u16);
            count += usize::from(is_rival & (index != best));
        }
        // With too many rivals all lanes tie, and every query in the cell climbs.
        if count > LANES || listed.is_empty() {
            return tied;
        }
        for ([_, along_a, along_s], _) in &kept[1..count] {
            spread = greater(greater(along_a.abs(), along_s.abs()), spread);
        }

        // Step 3: round the rest to 16 bits.
        /// Adding this leaves a small number's nearest integer in the low bits.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        let (mut cell, scale) = (tied, -FULL_SCALE / spread);
        cell.lags[1..].fill(UNUSED);
        for (lane, &(function, corner)) in kept.iter().enumerate().take(count).skip(1) {
            [cell.lags[lane], cell.slopes[0][lane], cell.slopes[1][lane]] =
                function.map(|value| (value * scale + ROUNDER).to_bits() as i16);
            cell.lags[lane] += BIAS;
            cell.corners[lane] = corner;
        }
        cell
    }

    /// The corner that is surely the only extreme one at these offsets, if there is such a one.
    #[inline]
    pub fn winner(&self, offsets: [i16; 2]) -> Option<usize> {
        hooks::step();
        // Each lane's lag at the direction is its lag at the centre, plus two slopes times offsets.
        let mut lags = self.lags;
        for (slopes, offset) in self.slopes.iter().zip(offsets) {
            for (lag, &slope) in lags.iter_mut().zip(slopes) {
                *lag = lag.wrapping_add(((i32::from(slope) * i32::from(offset)) >> 16) as i16);
            }
        }
        // If only one lane is not certainly behind, the sum over such lanes is its corner.
        let limit = lags.into_iter().fold(i16::MAX, i16::min).wrapping_add(CERTAIN_LEAD);
        let (mut rivals, mut sum) = (0_u16, 0_u16);
        for (lag, corner) in lags.into_iter().zip(self.corners) {
            rivals += u16::from(lag < limit);
            sum = sum.wrapping_add(u16::from(lag < limit) * corner);
        }
        (rivals == 1).then_some(sum.into())
    }
}
