//! Triangles as the builder's pieces: finds the cells that each touches, and those that it covers.

mod window;

use super::super::bins::{Bin, Bins};
use super::super::build::{Layer, LeafWriter, Pieces};
use super::super::cell::Cell;
use super::super::lattice::{MARGIN, Span};
use super::super::line;
use super::super::plan::Prices;
use super::fan::Triangles;
use super::sides::Sides;
use super::write::Writing;
use super::{Fans, PER_TRIANGLE};
use crate::base::cpu::{Doubles, Job, Lanes, WIDTH};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point};
use window::{Footprints, STAGE, WINDOW};

impl Pieces for Fans<'_> {
    fn prices(&self) -> &'static Prices {
        &Prices {
            piece_bytes: 2.0 * PER_TRIANGLE as f64,
            split_bytes: 80.0,
            budget_bytes: 98.0,
            roots_per_piece: 0.45,
            children_per_piece: 1.0,
            few: WIDTH + WIDTH / 2,
            many: 12 * WIDTH,
        }
    }

    fn all(&self) -> (Bin, Bounds) {
        let count = self.entries.levels[0].len() as u32;
        (Bin { cell: 0, start: 0, end: count, pieces: count }, self.bounds)
    }

    fn face(&self, level: usize, entry: usize) -> u32 {
        self.triangles().face(self.entries.levels[level][entry])
    }

    fn size(&self, cell: &Layer, rest: &mut Bin, piece: &mut u32) -> [f64; 3] {
        let triangle = self.entries.levels[cell.level][(rest.start + *piece) as usize];
        let corners = self.triangles().corners(triangle);
        let [a, b, c]: [[f64; 2]; 3] =
            corners.map(|point| cell.lattice.within(&cell.tiling, point).into());
        // Going round a triangle covers its width and its height twice.
        let sides = [[a, b], [b, c], [c, a]].map(|[from, to]| line::size_in_cell(from, to));
        let [width, height] = [0, 1].map(|axis| sides.iter().map(|side| side[axis] / 2.0).sum());
        let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        [width, height, area.min(width * height / 2.0)]
    }

    fn bin(&mut self, parent: Bin, layer: &Layer, bins: &mut Bins) -> Result<bool, NoRoom> {
        // A triangle touches about four cells.
        let mut added = std::mem::take(&mut self.entries.added);
        added.clear();
        added.reserve((4 * parent.pieces as usize).min(bins.most_pieces))?;
        let (source, list) = (self.triangles(), &self.entries.levels[layer.level - 1]);
        let marks = Marks { source, bins, added: &mut added, pending: [(0, 0); MOST_PENDING + 4] };
        let (list, count) = (&list[parent.start as usize..], parent.pieces as usize);
        let fits = layer.kernels.run(Binning { list, count, layer, marks: &mut { marks } })?;
        self.entries.added = added;
        if fits {
            self.entries.sort(layer.level, bins)?;
        }
        Ok(fits)
    }

    fn release_input(&mut self) {
        self.entries.release_input();
    }

    fn write_leaves(
        &mut self,
        layer: &Layer,
        bins: &[Bin],
        cells: &mut [Cell],
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        layer.kernels.run(Writing { fans: self, layer, bins, cells, leaves })
    }
}

/// The most marks that wait to become entries.
const MOST_PENDING: usize = 128;

/// Takes the cells that triangles touch. How many each has cannot be predicted, so they are noted
/// four at a time without a branch, and one flat loop then makes entries of them.
struct Marks<'a> {
    source: Triangles<'a>,
    bins: &'a mut Bins,
    added: &'a mut Buf<(u32, u32)>,
    /// Each is a cell and a triangle. The caller keeps their count, so that it stays in a register.
    pending: [(u32, u32); MOST_PENDING + 4],
}

impl Marks<'_> {
    /// Makes entries of the first `len` pending marks, but for those that a lower face hides.
    #[inline(never)]
    fn flush(&mut self, len: usize) -> Result<(), NoRoom> {
        let (source, pending, mut kept) = (self.source, &mut self.pending[..len], 0);
        let covers = &self.bins.covers[..];
        let counts = &mut self.bins.counts[..covers.len()];
        for index in 0..len {
            let mark @ (cell, triangle) = pending[index];
            // Faces come lowest first, so any face that hides this one has covered the cell by now.
            if source.face(triangle) < covers[cell as usize].face() {
                counts[cell as usize] += 1;
                pending[kept] = mark;
                kept += 1;
            }
        }
        self.bins.pieces += kept;
        self.added.extend_from_slice(&pending[..kept])
    }

    /// Notes that a triangle fills the cell `first + places[bit]` for each of some bits. The `len`
    /// pending marks came earlier, and so must not be hidden by it.
    #[inline(never)]
    fn cover(
        &mut self,
        len: usize,
        triangle: u32,
        first: u32,
        places: &[u32],
        mut bits: u32,
    ) -> Result<(), NoRoom> {
        if len > 0 {
            self.flush(len)?;
        }
        while bits != 0 {
            let cell = first.wrapping_add(places[bits.trailing_zeros() as usize]);
            // Where faces overlap, the lowest is the one that queries find.
            let cover = &mut self.bins.covers[cell as usize];
            *cover = Cell::answer(cover.face().min(self.source.face(triangle)));
            bits &= bits - 1;
        }
        Ok(())
    }

    /// The room for four more marks after `len`, which is reset if they have to be flushed first.
    #[inline(always)]
    fn room(&mut self, len: &mut usize) -> Result<&mut [(u32, u32)], NoRoom> {
        if *len > MOST_PENDING {
            self.flush(std::mem::take(len))?;
        }
        Ok(&mut self.pending[*len..][..4])
    }
}

/// Bins the first `count` triangles of a list. Its output is false if the bins overflow.
struct Binning<'a, 'b> {
    list: &'a [u32],
    count: usize,
    layer: &'a Layer,
    marks: &'a mut Marks<'b>,
}

impl Job for Binning<'_, '_> {
    type Output = Result<bool, NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let Self { list, count, layer, marks } = self;
        let (source, columns, mut len) = (marks.source, layer.tiling.columns as u32, 0);
        // How far each cell of a window is from its first.
        let places: [u32; WINDOW * WINDOW] =
            std::array::from_fn(|bit| (bit / WINDOW) as u32 * columns + (bit % WINDOW) as u32);
        // The spare lanes of a short stage hold the origin or an earlier triangle, and so cannot
        // overflow.
        let origin = layer.lattice.origin;
        let (mut xs, mut ys) = ([[origin.x; STAGE]; 3], [[origin.y; STAGE]; 3]);
        for (index, stage) in list[..count].chunks(STAGE).enumerate() {
            // Step 1: gather a stage of triangles, and test them all against their windows.
            for (lane, &triangle) in stage.iter().enumerate().take(STAGE) {
                source.prefetch_ahead::<1>(&list[STAGE * index + lane..]);
                for (corner, point) in source.corners(triangle).into_iter().enumerate() {
                    (xs[corner][lane], ys[corner][lane]) = (point.x, point.y);
                }
            }
            let footprints = Footprints::of([&xs, &ys], layer);

            // Step 2: note the cells of each, in the order of the triangles.
            for (lane, &triangle) in stage.iter().enumerate().take(STAGE) {
                let (first, mut touched, covered) = footprints.get(lane, columns);
                // A triangle that outgrows its window takes the slower way, and few cover a whole
                // cell.
                if touched | covered == 0 {
                    let corners = [0, 1, 2].map(|at| Point::new(xs[at][lane], ys[at][lane]));
                    if !bin_rows::<L::Doubles>(triangle, corners, layer, marks, &mut len)? {
                        return Ok(false);
                    }
                } else if covered != 0 {
                    marks.cover(std::mem::take(&mut len), triangle, first, &places, covered)?;
                }
                while touched != 0 {
                    // Four marks are always written, and only those for set bits are counted.
                    let (room, found) = (marks.room(&mut len)?, touched.count_ones().min(4));
                    for mark in room {
                        let place = places[touched.trailing_zeros() as usize % places.len()];
                        *mark = (first.wrapping_add(place), triangle);
                        touched &= touched.wrapping_sub(1);
                    }
                    len += found as usize;
                }
            }
            if !marks.bins.visit(0) {
                return Ok(false);
            }
        }
        marks.flush(len)?;
        Ok(marks.bins.visit(0))
    }
}

/// Bins a triangle of any size, row by row and four cells at a time. False if the bins overflow.
#[inline(always)]
fn bin_rows<D: Doubles>(
    triangle: u32,
    corners: [Point; 3],
    Layer { lattice, tiling, .. }: &Layer,
    marks: &mut Marks<'_>,
    len: &mut usize,
) -> Result<bool, NoRoom> {
    // Only the cells within the margin of the triangle's box can be touched.
    let Bounds { min, max } = Bounds::of(corners);
    let [columns, rows] =
        tiling.cells_near(tiling.offset(lattice.snap(min)), tiling.offset(lattice.snap(max)));
    let sides = Sides::<D>::new(corners.map(|point| lattice.within(tiling, point)));
    let slopes = sides.a.values();
    // From a cell's centre to the margin round it, in sides of the cell.
    let reach = 0.5 + MARGIN as f64 * tiling.per_side();
    for row in rows.iter() {
        // A wide box is first narrowed to the columns that the triangle may reach in this row.
        let at_row = sides.at_first + sides.b * D::splat(row as f64);
        let near = if columns.len() > 4 { sides.columns(at_row, reach, columns) } else { columns };
        if !marks.bins.visit(near.len().max(1)) {
            return Ok(false);
        }
        let (at_row, Span { first: mut column, last }) = (at_row.values(), near);
        while column <= last {
            // A centre's depth is its least distance inside any side.
            let four = D::splat(column as f64) + D::new([0.0, 1.0, 2.0, 3.0]);
            let depth = (D::splat(at_row[0]) + D::splat(slopes[0]) * four)
                .min(D::splat(at_row[1]) + D::splat(slopes[1]) * four)
                .min(D::splat(at_row[2]) + D::splat(slopes[2]) * four);
            // A cell is covered if its centre is a whole reach inside, and missed if it is as far
            // outside.
            let wanted = (2 << (last - column).min(3)) - 1;
            let covered = depth.above_bits(D::splat(reach)) & wanted;
            let touched = !D::splat(-reach).above_bits(depth) & wanted & !covered;
            let first = (row * tiling.columns + column) as u32;
            if covered != 0 {
                marks.cover(std::mem::take(len), triangle, first, &[0, 1, 2, 3], covered)?;
            }
            // Each cell is written down, and kept only if it is touched.
            let (room, mut found) = (marks.room(len)?, 0);
            for lane in 0..4 {
                room[found % 4] = (first + lane, triangle);
                found += (touched >> lane & 1) as usize;
            }
            (*len, column) = (*len + found, column + 4);
        }
    }
    Ok(true)
}
