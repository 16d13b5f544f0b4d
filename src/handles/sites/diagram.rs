//! A Voronoi diagram, held as its dual so that no rounded vertex takes part in an answer.
//!
//! A point is in a site's cell if no Delaunay neighbour is nearer. Otherwise a nearer neighbour is
//! a step towards the cell that it is in.

use std::array::from_fn;
use std::hint::select_unpredictable;

use super::delaunay::{Site, triangulate};
use crate::base::cpu::prefetch_value;
use crate::base::{Buf, NoRoom, bisect, hooks};
use crate::geom::circles::{earlier_bisector, nearer};
use crate::geom::{Point, is_acute, is_over, orient};

/// The neighbours that a site holds inline and tests at once.
const WIDTH: usize = 8;
/// A site with more neighbours than this is searched, not scanned.
const MOST_SCANNED: usize = 32;
/// Bounds the error of a float `offset · wall` as a share of its terms' magnitudes, in ulps of 2^-24:
/// one for each factor, product and sum, and sixteen for the lane number in the low bits.
const ERROR: f32 = 24.0 / (1 << 24) as f32;

/// For each of eight neighbours at offset e, 2e / |e|²: it is nearer than the site at the offsets
/// whose dot product with this exceeds 1.
type Walls = [[f32; WIDTH]; 2];

#[derive(Clone, Copy, Debug)]
#[repr(C, align(128))]
struct Cell {
    /// Zeros if there are too many neighbours.
    walls: Walls,
    /// Anticlockwise from an angle of -π. If there are too many, the first is where they are in
    /// `overflow`, and the second where their walls are in `wide_walls`.
    neighbours: [u32; WIDTH],
    point: Point,
    index: u32,
    degree: u32,
    /// The greatest magnitude in its walls; infinite if they are of no use.
    steepest: f32,
}

static_assertions::const_assert_eq!(size_of::<Cell>(), 128);

#[derive(Debug)]
pub(super) struct Diagram {
    cells: Buf<Cell>,
    overflow: Buf<u32>,
    /// For the sites that are scanned, but not inline.
    wide_walls: Buf<Walls>,
    /// Brings offsets into the range of floats.
    scale: f64,
}

impl Diagram {
    /// The sites are distinct, and are reordered as the cells are.
    pub fn new(sites: &mut [Site], scale: f64) -> Result<Self, NoRoom> {
        let mut rings = triangulate(sites)?;
        let mut diagram = Self {
            cells: Buf::with_capacity(sites.len())?,
            overflow: Buf::new(),
            wide_walls: Buf::new(),
            scale,
        };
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
            let offset = |neighbour: &u32| offset(point, end(*neighbour), scale);
            if ring.len() <= WIDTH {
                cell.neighbours[..ring.len()].copy_from_slice(ring);
                cell.walls = walls(ring.iter().map(offset), &mut cell.steepest);
            } else {
                cell.neighbours[0] = diagram.overflow.len() as u32;
                cell.neighbours[1] = diagram.wide_walls.len() as u32;
                diagram.overflow.extend_from_slice(ring)?;
                for eight in ring.chunks(WIDTH).filter(|_| ring.len() <= MOST_SCANNED) {
                    diagram.wide_walls.push(walls(eight.iter().map(offset), &mut cell.steepest))?;
                }
            }
            diagram.cells.push(cell)?;
        }
        diagram.overflow.trim()?;
        diagram.wide_walls.trim()?;
        Ok(diagram)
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
        let offset = offset(cell.point, query, self.scale);
        let (x, y) = (offset.x as f32, offset.y as f32);
        let (key, next) = match cell.degree as usize {
            ..=WIDTH => {
                let key = deepest(&cell.walls, x, y);
                (key, cell.neighbours[key as usize % WIDTH])
            }
            degree @ ..=MOST_SCANNED => {
                let blocks = &self.wide_walls[cell.neighbours[1] as usize..];
                let (mut key, mut place) = (0, 0);
                for (index, walls) in blocks[..degree.div_ceil(WIDTH)].iter().enumerate() {
                    let own = deepest(walls, x, y);
                    let own_place = WIDTH * index + own as usize % WIDTH;
                    (key, place) = select_unpredictable(own > key, (own, own_place), (key, place));
                }
                (key, self.overflow[cell.neighbours[0] as usize + place.min(degree - 1)])
            }
            _ => return self.step_exactly(site, query),
        };
        let excess = f32::from_bits(key as u32) - 1.0;
        if excess.abs() > (x.abs() + y.abs()) * cell.steepest * ERROR + ERROR {
            return select_unpredictable(excess > 0.0, next, site);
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
        self.cells.memory() + self.overflow.memory() + self.wide_walls.memory()
    }
}

#[inline(always)]
fn offset(from: Point, to: Point, scale: f64) -> Point {
    Point::new((to.x - from.x) * scale, (to.y - from.y) * scale)
}

/// The walls with up to eight neighbours at these offsets. Raises `steepest` to their magnitudes.
fn walls(offsets: impl Iterator<Item = Point>, steepest: &mut f32) -> Walls {
    let mut walls = [[0.0; WIDTH]; 2];
    for (lane, offset) in offsets.enumerate() {
        let square = offset.x * offset.x + offset.y * offset.y;
        let [x, y] = [offset.x, offset.y].map(|part| (2.0 * part / square) as f32);
        (walls[0][lane], walls[1][lane]) = (x, y);
        // In this range, what an offset or a wall loses to underflow is as nothing beside the error.
        let is_sound = (1e-50..1e50).contains(&square);
        *steepest = steepest.max(if is_sound { x.abs().max(y.abs()) } else { f32::INFINITY });
    }
    walls
}

/// The bits of the greatest dot product of an offset with a wall, with its lane in the lowest.
#[inline(always)]
fn deepest(walls: &Walls, x: f32, y: f32) -> i32 {
    // Positive floats have the order of their bits, and no other value matters here.
    let keys: [i32; WIDTH] = from_fn(|lane| {
        let reach = x * walls[0][lane] + y * walls[1][lane];
        reach.to_bits() as i32 & !(WIDTH as i32 - 1) | lane as i32
    });
    keys.into_iter().fold(0, i32::max)
}

/// Whether the direction from the centre to `a` has a smaller angle, from -π, than that to `b`.
fn precedes(centre: Point, a: Point, b: Point) -> bool {
    match (is_over(centre, a), is_over(centre, b)) {
        (first, second) if first != second => second,
        _ => orient(centre, a, b) > 0,
    }
}
