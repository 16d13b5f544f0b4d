//! The Voronoi diagram drawn on an adaptive grid: each grid cell names the site nearest its centre.

use crate::base::{Buf, NoRoom, Sort, hooks};
use crate::geom::{Bounds, Point, greater, lesser};

/// Root cells for each site, and child cells for each site in a split cell.
const CELLS_PER_SITE: usize = 4;
/// A cell with more sites than this is split.
const FEW: usize = 2;
/// The bits of a coordinate below the root cell's.
const FRACTION: u32 = 32;
const MOST_ROOTS: f64 = (1 << (52 - FRACTION)) as f64;
/// Bounds the memory on sites that crowd at every scale.
const MOST_LEVELS: u32 = 5;
const MOST_SPLIT_BITS: u32 = 8;
/// Marks a split, which has 3 bits for its side and 28 for a quarter of its first child's place.
const SPLIT: u32 = 1 << 31;
/// Adding this leaves a number's nearest integer in the low bits.
const ROUNDER: f64 = (1_u64 << 52) as f64;

#[derive(Debug)]
pub(super) struct Map {
    origin: Point,
    /// From the plane to the grid, whose root cells are squares of side 2^`FRACTION`.
    scale: f64,
    /// The greatest coordinates on the grid.
    limit: Point,
    columns: usize,
    /// The roots row by row, then the children.
    cells: Buf<u32>,
}

/// A block of cells of side 2^`shift`, and the sites in it.
struct Block {
    first: usize,
    corner: [u64; 2],
    sides: [usize; 2],
    shift: u32,
    level: u32,
    spots: std::ops::Range<usize>,
}

impl Map {
    /// `nearest` finds the site for a point, given that of a point close by.
    pub fn new(
        points: impl ExactSizeIterator<Item = Point> + Clone,
        nearest: impl Fn(u32, Point) -> u32,
    ) -> Result<Self, NoRoom> {
        let Bounds { min, max } = Bounds::of(points.clone());
        let (width, height) = (max.x - min.x, max.y - min.y);
        let cells = (CELLS_PER_SITE * points.len()).min(1 << 27) as f64;
        let side = (width.sqrt() * (height / cells).sqrt())
            .max(width.max(height) / cells.min(MOST_ROOTS - 2.0));
        let scale =
            if (1e-250..1e250).contains(&side) { f64::from(1 << 16).powi(2) / side } else { 0.0 };
        let sides =
            [width, height].map(|extent| ((extent * scale) as u64 >> FRACTION) as usize + 1);
        let [right, top] = sides.map(|count| (((count as u64) << FRACTION) - 1) as f64);
        let cells = Buf::filled(0, (sides[0] * sides[1]).next_multiple_of(4))?;
        let mut map =
            Self { origin: min, scale, limit: Point::new(right, top), columns: sides[0], cells };
        if scale == 0.0 {
            return Ok(map);
        }

        let mut spots = Buf::collect(points.map(|point| map.spot(point)))?;
        let root = Block {
            first: 0,
            corner: [0; 2],
            sides,
            shift: FRACTION,
            level: 1,
            spots: 0..spots.len(),
        };
        let mut pending = Buf::collect([(root, 0)])?;
        while let Some((block, near)) = pending.pop() {
            map.paint(&block, near, &nearest);
            let Block { first, corner, sides, shift, level, .. } = block;
            let cell_of = |spot: &[u64; 2]| {
                ((spot[1] - corner[1]) >> shift) as usize * sides[0]
                    + ((spot[0] - corner[0]) >> shift) as usize
            };
            spots[block.spots.clone()].quicksort_by_key(cell_of);
            let mut end = block.spots.start;
            for group in spots[block.spots].chunk_by(|a, b| cell_of(a) == cell_of(b)) {
                end += group.len();
                let bits =
                    ((CELLS_PER_SITE * group.len()).ilog2() / 2).min(MOST_SPLIT_BITS).min(shift);
                let child = map.cells.len();
                if group.len() > FEW && level < MOST_LEVELS && bits > 0 && child < 1 << 30 {
                    map.cells.resize(child + (1 << (2 * bits)), 0)?;
                    let split = SPLIT | (bits - 1) << 28 | (child / 4) as u32;
                    let near = std::mem::replace(&mut map.cells[first + cell_of(&group[0])], split);
                    let block = Block {
                        first: child,
                        corner: group[0].map(|axis| axis >> shift << shift),
                        sides: [1 << bits; 2],
                        shift: shift - bits,
                        level: level + 1,
                        spots: end - group.len()..end,
                    };
                    pending.push((block, near))?;
                }
            }
        }
        map.cells.trim()?;
        Ok(map)
    }

    fn paint(&mut self, block: &Block, mut near: u32, nearest: impl Fn(u32, Point) -> u32) {
        let [columns, rows] = block.sides;
        let centre = |axis: usize, index: usize| {
            (block.corner[axis] as f64 + (index as f64 + 0.5) * (1_u64 << block.shift) as f64)
                / self.scale
        };
        for row in 0..rows {
            for step in 0..columns {
                let column = if row % 2 == 0 { step } else { columns - 1 - step };
                let (x, y) = (self.origin.x + centre(0, column), self.origin.y + centre(1, row));
                near = nearest(near, Point::new(x.min(f64::MAX), y.min(f64::MAX)));
                self.cells[block.first + row * columns + column] = near;
            }
        }
    }

    /// The nearest place on the grid; its corner for a NaN.
    #[inline(always)]
    fn spot(&self, point: Point) -> [u64; 2] {
        let along = |value: f64, origin: f64, limit: f64| {
            (lesser(greater((value - origin) * self.scale, 0.0), limit) + ROUNDER).to_bits()
                - ROUNDER.to_bits()
        };
        [along(point.x, self.origin.x, self.limit.x), along(point.y, self.origin.y, self.limit.y)]
    }

    /// A site whose Voronoi cell is at or near the point.
    #[inline(always)]
    pub fn site_near(&self, point: Point) -> u32 {
        let ([x, y], mut shift) = (self.spot(point), FRACTION);
        let mut cell = self.cells[(y >> shift) as usize * self.columns + (x >> shift) as usize];
        while cell >= SPLIT {
            hooks::step();
            let bits = (cell >> 28) % 8 + 1;
            shift -= bits;
            let along = |axis: u64| (axis >> shift) as usize & ((1 << bits) - 1);
            cell = self.cells[4 * (cell % (1 << 28)) as usize + (along(y) << bits) + along(x)];
        }
        cell
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.cells.memory()
    }
}
