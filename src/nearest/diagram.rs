//! A Voronoi diagram, held as its dual so that no rounded vertex takes part in an answer.
//!
//! A point is in a site's cell if no Delaunay neighbour is nearer. Otherwise a nearer neighbour is
//! a step towards the cell that it is in.

use std::array::from_fn;

use super::delaunay::{Site, triangulate};
use crate::base::cpu::prefetch_value;
use crate::base::{Buf, NoRoom, bisect, hooks};
use crate::geom::circles::{earlier_bisector, nearer};
use crate::geom::{Point, is_acute, is_over, orient};

/// The neighbours that a site holds inline and tests at once.
const WIDTH: usize = 8;
/// A site with more neighbours than this is searched, not scanned.
const MOST_SCANNED: usize = 24;
/// Bounds the error of a float `offset · wall` as a share of its terms' magnitudes, in ulps of 2^-24:
/// one for each factor, product and sum, and sixteen for the lane number in the low bits.
const ERROR: f32 = 24.0 / (1 << 24) as f32;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(128))]
struct Cell {
    /// For each neighbour at offset e, 2e / |e|²: it is nearer than the site at the offsets whose
    /// dot product with this exceeds 1.
    walls: [[f32; WIDTH]; 2],
    /// Anticlockwise from an angle of -π. If there are too many, the first is where they are in
    /// `overflow`.
    neighbours: [u32; WIDTH],
    point: Point,
    index: u32,
    degree: u32,
    /// The greatest magnitude in `walls`; infinite if they are of no use.
    steepest: f32,
}

static_assertions::const_assert_eq!(size_of::<Cell>(), 128);

#[derive(Debug)]
pub(super) struct Diagram {
    cells: Buf<Cell>,
    overflow: Buf<u32>,
    /// Brings offsets into the range of floats.
    scale: f64,
}

impl Diagram {
    /// The sites are distinct, and are reordered as the cells are.
    pub fn new(sites: &mut [Site], scale: f64) -> Result<Self, NoRoom> {
        let mut rings = triangulate(sites)?;
        let mut diagram =
            Self { cells: Buf::with_capacity(sites.len())?, overflow: Buf::new(), scale };
        for (site, &(point, index)) in (0..).zip(sites.iter()) {
            let span = rings.span(site);
            let ring = &mut rings.items[span];
            let end = |neighbour: u32| sites[neighbour as usize].0;
            let first =
                (1..ring.len()).find(|&at| precedes(point, end(ring[at]), end(ring[at - 1])));
            ring.rotate_left(first.unwrap_or(0));
            let mut cell = Cell {
                walls: [[0.0; WIDTH]; 2],
                neighbours: [site; WIDTH],
                point,
                index,
                degree: ring.len() as u32,
                steepest: 0.0,
            };
            if ring.len() > WIDTH {
                (cell.neighbours[0], cell.steepest) =
                    (diagram.overflow.len() as u32, f32::INFINITY);
                diagram.overflow.extend_from_slice(ring)?;
            } else {
                for (lane, &neighbour) in ring.iter().enumerate() {
                    cell.set_wall(lane, neighbour, diagram.offset(point, end(neighbour)));
                }
            }
            diagram.cells.push(cell)?;
        }
        diagram.overflow.trim()?;
        Ok(diagram)
    }

    #[inline(always)]
    fn offset(&self, from: Point, to: Point) -> Point {
        Point::new((to.x - from.x) * self.scale, (to.y - from.y) * self.scale)
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn point(&self, site: u32) -> Point {
        self.cells[site as usize].point
    }

    #[inline(always)]
    pub fn index(&self, site: u32) -> u32 {
        self.cells[site as usize].index
    }

    pub fn neighbours(&self, site: u32) -> &[u32] {
        let Cell { neighbours, degree, .. } = &self.cells[site as usize];
        let spilled = || &self.overflow[neighbours[0] as usize..][..*degree as usize];
        neighbours.get(..*degree as usize).unwrap_or_else(spilled)
    }

    #[inline(always)]
    pub fn prefetch(&self, site: u32) {
        prefetch_value(&self.cells[site as usize], usize::MAX);
    }

    /// A better neighbour, or the site itself if it is the answer. The query is finite.
    #[inline(always)]
    pub fn step(&self, site: u32, query: Point) -> u32 {
        hooks::step();
        let cell = &self.cells[site as usize];
        let offset = self.offset(cell.point, query);
        let (x, y) = (offset.x as f32, offset.y as f32);
        // Positive floats have the order of their bits, and no other value matters here.
        let keys: [i32; WIDTH] = from_fn(|lane| {
            let reach = x * cell.walls[0][lane] + y * cell.walls[1][lane];
            reach.to_bits() as i32 & !(WIDTH as i32 - 1) | lane as i32
        });
        let key = keys.into_iter().fold(0, i32::max);
        let excess = f32::from_bits(key as u32) - 1.0;
        if excess.abs() > (x.abs() + y.abs()) * cell.steepest * ERROR + ERROR {
            return std::hint::select_unpredictable(
                excess > 0.0,
                cell.neighbours[key as usize % WIDTH],
                site,
            );
        }
        self.step_exactly(site, query)
    }

    #[inline(never)]
    fn step_exactly(&self, site: u32, query: Point) -> u32 {
        let ring = self.neighbours(site);
        if ring.len() <= MOST_SCANNED {
            return self.best(site, ring.iter().copied(), query);
        }
        // A site that is not the lowest on a circle has at most three neighbours there.
        let near = |middle: usize| {
            (middle + ring.len() - 2..=middle + ring.len() + 2).map(|at| ring[at % ring.len()])
        };
        self.best(site, self.first_walls(site, query).into_iter().flat_map(near), query)
    }

    /// The nearest of a site and some others, and of those the one of lowest index.
    pub fn best(&self, site: u32, others: impl Iterator<Item = u32>, query: Point) -> u32 {
        others.fold(site, |best, other| match nearer(query, self.point(other), self.point(best)) {
            1 => other,
            0 if self.index(other) < self.index(best) => other,
            _ => best,
        })
    }

    /// Two places in a site's ring, one of which has the wall that the way to the query meets first.
    /// Among the neighbours ahead, the walls come earlier up to that one and later after it.
    fn first_walls(&self, site: u32, query: Point) -> [usize; 2] {
        let (ring, centre) = (self.neighbours(site), self.point(site));
        let (len, end) = (ring.len(), |place: usize| self.point(ring[place % ring.len()]));
        let after = bisect(0..len, |place| precedes(centre, end(place), query));
        [(after, 1), (after + len - 1, -1)].map(|(first, way)| {
            let place =
                |steps: usize| (first + len).wrapping_add_signed(way as isize * steps as isize);
            let is_ahead = |point: Point| {
                orient(centre, query, point) * way >= 0 && is_acute(centre, query, point)
            };
            let improves = |steps: usize| {
                let (here, next) = (end(place(steps)), end(place(steps + 1)));
                is_ahead(here) && is_ahead(next) && earlier_bisector(centre, query, next, here) > 0
            };
            place(bisect(0..len - 1, improves)) % len
        })
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.cells.memory() + self.overflow.memory()
    }
}

impl Cell {
    fn set_wall(&mut self, lane: usize, neighbour: u32, offset: Point) {
        let square = offset.x * offset.x + offset.y * offset.y;
        let wall = [offset.x, offset.y].map(|part| (2.0 * part / square) as f32);
        (self.walls[0][lane], self.walls[1][lane], self.neighbours[lane]) =
            (wall[0], wall[1], neighbour);
        // In this range, what an offset or a wall loses to underflow is as nothing beside the error.
        let is_sound = (1e-50..1e50).contains(&square);
        let size = if is_sound { wall[0].abs().max(wall[1].abs()) } else { f32::INFINITY };
        self.steepest = self.steepest.max(size);
    }
}

/// Whether the direction from the centre to `a` has a smaller angle, from -π, than that to `b`.
fn precedes(centre: Point, a: Point, b: Point) -> bool {
    match (is_over(centre, a), is_over(centre, b)) {
        (first, second) if first != second => second,
        _ => orient(centre, a, b) > 0,
    }
}
