//! Builds the candidate grid by halving its square until few Voronoi cells meet each part.
//!
//! A site may be dropped from a region only where it is certain that its closed cell misses the
//! region. Two tests show that: a box round the cell that allows for every rounding, and for cells
//! that are large beside the region, an exact comparison with each of the site's neighbours.

use std::ops::Range;

use super::super::graph::Graph;
use super::{COMPLETE, CandidateGrid, Frame, GRID_BITS, TABLE, TABLE_PLACE_BITS, WIDTH};
use crate::base::cpu::Kernels;
use crate::base::{Buf, NoRoom, hooks};
use crate::geom::circles::nearer;
use crate::geom::{Bounds, Point, greater, lesser};

/// The leaves' lists are at most this many times as long as the list of sites. That bounds the
/// memory and the build time where long thin cells cross many regions, as they do for sites on a line.
const ENTRIES_PER_SITE: u64 = 4;
/// No region's side is less than 2^this, and boxes are in these units so that they fit 32 bits.
const BOX_SHIFT: u32 = GRID_BITS - 32;
/// Keeps the error of snapping to the grid below 0.02 of a leaf's unit.
const LEAST_SHIFT: u32 = 5;
/// The most neighbours that a site is compared with, so that each test takes constant time.
const MOST_RIVALS: usize = 16;

/// In a long list, a run of so many successive sites is moved as one if it is all in one half. The
/// k-d tree's order keeps such sites close together.
const RUN: usize = 16;

/// The least and the greatest coordinate of a Voronoi cell, on each axis.
type CellBox = [[u32; 2]; 2];

/// A rectangle of the grid, which is a square or the left or right half of one.
#[derive(Clone, Copy)]
struct Region {
    corner: [u64; 2],
    /// The logarithms of its sides.
    bits: [u32; 2],
}

/// A table whose side is 2^`bits` entries, each for a square whose side is 2^`shift`.
#[derive(Clone, Copy)]
struct Table {
    first: usize,
    bits: u32,
    shift: u32,
}

struct Builder<'a> {
    graph: Graph<'a>,
    frame: Frame,
    boxes: Buf<CellBox>,
    /// The union of the boxes of each run.
    run_boxes: Buf<CellBox>,
    /// A stack of the candidates of the regions that are under way, each list in rising order.
    lists: Buf<u32>,
    tables: Buf<u32>,
    leaves: Buf<u32>,
}

impl CandidateGrid {
    /// Nothing if the sites' extent is 0, or so extreme that the grid's arithmetic could overflow.
    pub fn new(graph: Graph<'_>, bounds: Bounds, kernels: Kernels) -> Result<Option<Self>, NoRoom> {
        let extent = greater(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);
        if !(1e-60..1e60).contains(&extent) || bounds.magnitude() > 1e150 {
            return Ok(None);
        }
        // The square has a margin, so that it also takes the queries just outside the sites.
        let scale = (1_u64 << GRID_BITS) as f64 / (1.3 * extent);
        let frame = Frame { origin: bounds.widened(extent / 8.0).min, scale };
        // Step 1: put a box round each site's cell.
        let (sites, unit) = (0..graph.points.len() as u32, 1.0 / scale);
        let mut boxes = Buf::with_capacity(sites.len())?;
        kernels.vectorised(
            #[inline(always)]
            || -> Result<(), NoRoom> {
                for site in sites.clone() {
                    boxes.push(cell_box(graph, frame, unit, site))?;
                }
                Ok(())
            },
        )?;
        let mut builder = Builder {
            graph,
            frame,
            run_boxes: Buf::collect(boxes.chunks(RUN).map(union))?,
            boxes,
            lists: Buf::collect(sites.clone())?,
            tables: Buf::filled(0, 4)?,
            leaves: Buf::with_capacity(5 * sites.len())?,
        };
        // Step 2: halve the square. The root entry is built as a table of one.
        let square = Region { corner: [0; 2], bits: [GRID_BITS; 2] };
        let root = Table { first: 0, bits: 0, shift: GRID_BITS };
        builder.fill(square, 0..sites.len(), root, ENTRIES_PER_SITE * sites.len() as u64)?;
        // Step 3: pad the last leaf, so that a query can read a full one's worth from it.
        let Builder { mut tables, mut leaves, .. } = builder;
        leaves.extend_from_slice(&[0; WIDTH])?;
        tables.trim()?;
        leaves.trim()?;
        Ok(Some(Self {
            frame,
            root: tables[0],
            tables: tables.freeze()?,
            leaves: leaves.freeze()?,
        }))
    }
}

/// A box that holds every grid point to which a point of the site's Voronoi cell can snap. `unit`
/// is the grid's spacing in the plane.
#[inline(always)]
fn cell_box(graph: Graph<'_>, frame: Frame, unit: f64, site: u32) -> CellBox {
    const EVERYWHERE: CellBox = [[0, u32::MAX]; 2];
    let (centre, ring) = (graph.point(site), graph.rings.of(site));
    // A neighbour's offset, the square of its length, and the sum of its coordinates' magnitudes.
    let offset = |neighbour: u32| {
        let point = graph.point(neighbour);
        let (x, y) = (point.x - centre.x, point.y - centre.y);
        ([x, y], x * x + y * y, x.abs() + y.abs())
    };
    // The box starts as the site itself, and grows to hold each corner of the cell.
    let least_area = 1e-30 * unit * unit;
    let (mut least, mut greatest, mut error) = ([0.0; 2], [0.0; 2], 0.0);
    let (mut u, mut u_square, mut u_size) = offset(ring.get(ring.len() - 1));
    for neighbour in ring.iter() {
        // Two successive neighbours make a triangle, whose circumcentre is a corner of the cell.
        let (v, v_square, v_size) = offset(neighbour);
        let area = u[0] * v[1] - u[1] * v[0];
        // If they turn the other way the cell is unbounded, and if they hardly turn it is vague.
        if area <= 1e-6 * u_size * v_size + least_area {
            return EVERYWHERE;
        }
        // This is the corner's offset turned by a right angle, which treats both axes alike.
        let weights = [u_square, v_square].map(|square| square * (0.5 / area));
        let turned = [0, 1].map(|axis| v[axis] * weights[0] - u[axis] * weights[1]);
        least = [0, 1].map(|axis| lesser(least[axis], turned[axis]));
        greatest = [0, 1].map(|axis| greater(greatest[axis], turned[axis]));
        error = greater(error, v_size * weights[0] + u_size * weights[1]);
        (u, u_square, u_size) = (v, v_square, v_size);
    }
    // Turn the box back by that right angle.
    let (least, greatest) = ([least[1], -greatest[0]], [greatest[1], -least[0]]);
    // The area is good to a part in 10^9, and the rest is far better. The site and the query are
    // each snapped by less than a unit.
    let (margin, (position, _)) = (2e-9 * error + 4.0 * unit, frame.snap(centre));
    [0, 1].map(|axis| {
        [least[axis] - margin, greatest[axis] + margin].map(|offset| {
            let along =
                (position[axis] as i64 as f64 + offset * frame.scale) / f64::from(1 << BOX_SHIFT);
            // Straight to u32, 32-bit x86 would raise an exception for the upper half of the range.
            lesser(greater(along, 0.0), u32::MAX.into()) as i64 as u32
        })
    })
}

fn union(boxes: &[CellBox]) -> CellBox {
    boxes.iter().fold([[u32::MAX, 0]; 2], |all, one| {
        [0, 1].map(|axis| [all[axis][0].min(one[axis][0]), all[axis][1].max(one[axis][1])])
    })
}

impl Builder<'_> {
    /// Makes the entries of `table` that cover a region, whose candidates are on top of the stack.
    /// Its leaves' lists may be `budget` long in all, and it returns how long they are. It recurses
    /// at most 64 deep.
    fn fill(
        &mut self,
        region: Region,
        list: Range<usize>,
        mut table: Table,
        budget: u64,
    ) -> Result<u64, NoRoom> {
        let len = list.len();
        // A region is a leaf once its candidates fit, or when the boxes cannot tell its halves
        // apart.
        if len <= WIDTH || region.bits[1] == BOX_SHIFT {
            return self.add_leaf(region, list, table);
        }
        // Step 1: halve the region, in x and y by turns, and sort its candidates into the halves.
        let axis = usize::from(region.bits[0] < region.bits[1]);
        let mut halves = [region; 2];
        halves.iter_mut().for_each(|half| half.bits[axis] -= 1);
        halves[1].corner[axis] += 1 << halves[1].bits[axis];
        let [lower, upper] = self.distribute(list.clone(), halves, axis)?;
        let total = (lower + upper) as u64;
        // Cells that cross both halves lengthen the lists. Past the budget, the leaf keeps a
        // sample.
        if total > budget {
            return self.add_leaf(region, list, table);
        }
        // Step 2: the halves' lists replace the region's, with the lower on top.
        let middle = list.start + upper;
        self.lists.copy_within(list.end + len..list.end + len + upper, list.start);
        self.lists.copy_within(list.end..list.end + lower, middle);
        // Step 3: if the region was a single entry of its table, it needs a table of its own.
        if region.bits[0] == table.shift && region.bits[1] == table.shift {
            table = self.add_table(region, len, table)?;
        }
        // Step 4: the halves share the budget by their lengths, and the upper gets what is left over.
        let share = budget * lower as u64 / total.max(1);
        let used = self.fill(halves[0], middle..middle + lower, table, share)?;
        Ok(used + self.fill(halves[1], list.start..middle, table, budget - used)?)
    }

    /// Writes the candidates of each half after the list, with room for a whole list each, and gives
    /// their counts.
    #[inline(never)]
    fn distribute(
        &mut self,
        list: Range<usize>,
        halves: [Region; 2],
        axis: usize,
    ) -> Result<[usize; 2], NoRoom> {
        let len = list.len();
        self.lists.resize(self.lists.len().max(list.end + 2 * len), 0)?;
        let (sites, room) = self.lists[list.start..].split_at_mut(len);
        let (lower_list, upper_list) = room.split_at_mut(len);
        let upper_list = &mut upper_list[..len];
        let cut = (halves[1].corner[axis] >> BOX_SHIFT) as u32;
        let span = ((2_u64 << (halves[1].bits[axis] - BOX_SHIFT)) - 1) as u32;
        let (boxes, axis, mut lower, mut upper) = (&*self.boxes, axis % 2, 0, 0);
        let (mut rest, is_long) = (&*sites, len > 16 * RUN);
        while let [site, ..] = *rest {
            hooks::step();
            // Case 1: a whole run of sites is on one side of the cut.
            if is_long
                && (site as usize).is_multiple_of(RUN)
                && let Some((run, after)) = rest.split_first_chunk::<RUN>()
                && run[RUN - 1] == site + RUN as u32 - 1
                && let [least, greatest] = self.run_boxes[site as usize / RUN][axis]
                && (greatest < cut || least >= cut)
            {
                let (list, count) = if greatest < cut {
                    (&mut *lower_list, &mut lower)
                } else {
                    (&mut *upper_list, &mut upper)
                };
                list[*count..][..RUN].copy_from_slice(run);
                (*count, rest) = (*count + RUN, after);
                continue;
            }
            // Case 2: one site goes to each half that its box meets.
            rest = &rest[1..];
            let [least, greatest] = boxes[site as usize][axis];
            let (mut is_lower, mut is_upper) = (least < cut, greatest >= cut);
            // A box is a poor stand-in for a cell that is as long as the whole region.
            if greatest - least >= span {
                is_lower = is_lower && !is_beaten(&self.graph, site, &self.frame, &halves[0]);
                is_upper = is_upper && !is_beaten(&self.graph, site, &self.frame, &halves[1]);
            }
            // It is written to both lists, and stays in those whose count goes up.
            (lower_list[lower], upper_list[upper]) = (site, site);
            (lower, upper) = (lower + usize::from(is_lower), upper + usize::from(is_upper));
        }
        Ok([lower, upper])
    }

    /// A table for a square region with so many candidates, with about one entry for each leaf.
    fn add_table(&mut self, region: Region, len: usize, parent: Table) -> Result<Table, NoRoom> {
        let bits = ((len / 4).ilog2() / 2).clamp(1, parent.shift - BOX_SHIFT);
        let table = Table { first: self.tables.len(), bits, shift: parent.shift - bits };
        // An entry has only so many bits for the place of a table.
        if table.first / 4 >= 1 << TABLE_PLACE_BITS {
            return Err(NoRoom::TooLarge);
        }
        self.tables.resize(table.first + (1 << (2 * bits)), 0)?;
        self.set_entries(
            region,
            parent,
            TABLE | (bits - 1) << TABLE_PLACE_BITS | (table.first / 4) as u32,
        );
        Ok(table)
    }

    fn set_entries(&mut self, region: Region, table: Table, entry: u32) {
        let [column, row] =
            region.corner.map(|along| (along >> table.shift) as usize % (1 << table.bits));
        // A region may cover many entries, which then all lead to the same place.
        let [columns, rows] = region.bits.map(|bits| 1 << (bits - table.shift));
        for row in row..row + rows {
            self.tables[table.first + (row << table.bits) + column..][..columns].fill(entry);
        }
    }

    /// Writes a region's leaf, and returns the length of its list.
    fn add_leaf(
        &mut self,
        region: Region,
        list: Range<usize>,
        table: Table,
    ) -> Result<u64, NoRoom> {
        let place = u32::try_from(self.leaves.len()).ok().filter(|&place| place < TABLE);
        self.set_entries(region, table, place.ok_or(NoRoom::TooLarge)?);
        // Of too long a list, an even sample is kept.
        let stride = list.len().div_ceil(WIDTH).max(1);
        let (mut positions, mut numbers, mut count) = ([[0; 2]; WIDTH], [0; WIDTH], 0);
        // Find how far a candidate can be from a point of the region, along either axis.
        let mut reach = 0;
        for &site in self.lists[list.clone()].iter().step_by(stride) {
            let (position, _) = self.frame.snap(self.graph.point(site));
            for (axis, along) in position.into_iter().enumerate() {
                let half_side = 1 << (region.bits[axis] - 1);
                reach = reach.max(along.abs_diff(region.corner[axis] + half_side) + half_side);
            }
            (positions[count], numbers[count]) = (position, self.graph.numbers[site as usize]);
            count += 1;
        }
        // That must stay below 2^15 in the leaf's units, with a little to spare for rounding down.
        let shift = (((reach + reach / 1024) >> 15 | 1).ilog2() + 1).max(LEAST_SHIFT);
        // The header comes first, then the positions, then the numbers.
        self.leaves.push(count as u32 | shift << 8 | if stride == 1 { COMPLETE } else { 0 })?;
        let pack =
            |&[x, y]: &[u64; 2]| u32::from((x >> shift) as u16) | ((y >> shift) as u32) << 16;
        self.leaves.extend(positions[..count].iter().map(pack))?;
        self.leaves.extend_from_slice(&numbers[..count])?;
        Ok(list.len() as u64)
    }
}

/// Whether some one neighbour is nearer than the site to every point that snaps into the region.
#[cold]
#[inline(never)]
fn is_beaten(graph: &Graph<'_>, site: u32, frame: &Frame, region: &Region) -> bool {
    // Two units on each side allow for the snapping. Adding the origin may round by more, but never
    // past a double, and so never past a query.
    let origin = <[f64; 2]>::from(frame.origin);
    let [xs, ys] = [0, 1].map(|axis| {
        let least = region.corner[axis] as i64;
        [least - 2, least + (1 << region.bits[axis]) + 2]
            .map(|along| origin[axis] + along as f64 / frame.scale)
    });
    let centre = graph.point(site);
    graph.rings.of(site).iter().take(MOST_RIVALS).any(|neighbour| {
        // Only the corner that favours the site most needs testing.
        let rival = graph.point(neighbour);
        let corner =
            Point::new(xs[usize::from(centre.x > rival.x)], ys[usize::from(centre.y > rival.y)]);
        nearer(corner, rival, centre) > 0
    })
}
