//! The sites handle: the nearest site, the k nearest, those in a disc, and Voronoi cells.
//!
//! Except under SCAN, the sites are ordered by a k-d tree, which serves the lists, and triangulated,
//! which serves the cells. The method chooses how the one nearest site is found:
//!
//! - AUTO asks a grid of candidates. If that is not certain, it walks the Delaunay graph from the
//!   grid's guess, and if that walk is long, it starts again from the top of the Delaunay hierarchy.
//! - SLABS locates the query in the implicit Voronoi diagram.

mod candidates;
mod cell;
mod delaunay;
mod distance;
mod graph;
mod hierarchy;
mod kd_tree;
mod nearby;
mod pile;
mod slabs;
mod structure;

pub use cell::CellEdge;

use crate::base::{
    Buf, Kind, Method, Opener, Options, Part, Parts, Recipe, Result, Stored, Writer, budget,
};
use crate::geom::circles::nearer;
use crate::geom::{Coordinates, NONE, Point, check_points};
use crate::index::subdivision::Slabs;
use candidates::{CandidateGrid, STAGE};
use graph::Walker;
use structure::{Geometry, Search, Structure};

/// How many sites a walk from the grid's guess visits before it turns to the hierarchy.
const LONGEST_WALK: usize = 8;

/// Points, prepared for nearest-site queries. These are exact and allocate nothing.
///
/// | method | [`Self::nearest`], typically | at worst |
/// | --- | --- | --- |
/// | `Auto` | O(1) | O(log² n) in expectation |
/// | `Slabs` | O(log n) | O(log n) |
/// | `Scan` | O(n) | O(n) |
///
/// ```
/// use polyloc::{Options, Point, Sites};
///
/// let towns = [(0.0, 0.0), (4.0, 0.0), (0.0, 3.0)].map(Point::from);
/// let sites = Sites::new(&towns, &Options::new())?;
/// assert_eq!(sites.nearest(Point::new(3.0, 1.0)), 1);
///
/// let mut two = [0; 2];
/// sites.k_nearest(Point::new(3.0, 1.0), &mut two);
/// assert_eq!(two, [1, 0]);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Sites {
    geometry: Geometry,
    structure: Option<Structure>,
    recipe: Recipe,
}

impl Sites {
    /// Prepares any points, in O(n log n) time and O(n) space.
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Slabs, Method::Scan])?;
        check_points(points)?;
        let (geometry, structure) =
            budget::within(options.max_bytes, || Structure::build(points, options))?;
        Ok(Self { geometry, structure, recipe: Recipe::of(options) })
    }

    /// The lowest index among the nearest sites; [`NONE`] if there is none or the query is not finite.
    #[inline]
    pub fn nearest(&self, query: Point) -> u32 {
        let Some(structure) = &self.structure else {
            return self.nearest_exactly(query.x, query.y, 0);
        };
        structure.kernels.vectorised_at(
            [query.x, query.y, 0.0],
            #[inline(always)]
            move |[x, y, _]| {
                let Search::Auto(Some(grid), _) = &structure.search else {
                    return self.nearest_exactly(x, y, 0);
                };
                let lookup = grid.find_leaf(Point::new(x, y));
                // The winner's number may be in any of the leaf's lines, so all load together.
                grid.prefetch(lookup, 4);
                grid.read_number(grid.find_winner(lookup, structure.kernels))
                    .unwrap_or_else(|guess| self.nearest_exactly(x, y, guess))
            },
        )
    }

    /// [`Self::nearest`] without the grid. `guess` is the index of a site that may be near.
    #[inline(never)]
    fn nearest_exactly(&self, x: f64, y: f64, guess: u32) -> u32 {
        let (query, points) = (Point::new(x, y), &*self.geometry.points);
        if !query.is_finite() {
            return NONE;
        }
        let Some(structure) = &self.structure else {
            // Method SCAN. Only a strictly nearer site replaces the best, so the lowest wins a tie.
            let better = |best: usize, other: usize| {
                if nearer(query, points[other], points[best]) > 0 { other } else { best }
            };
            return (0..points.len()).reduce(better).map_or(NONE, |index| index as u32);
        };
        let mut walker = [Walker { query, site: guess, lane: 0 }];
        match &structure.search {
            Search::Auto(..) => self.walk_from_guesses(structure, &mut walker),
            Search::Slabs(slabs) => walker[0].site = slabs.nearest(structure.graph(points), query),
        }
        structure.numbers[walker[0].site as usize]
    }

    /// Under AUTO, takes each walker to its best site. It comes with the caller's index of a guess
    /// in place of a site.
    #[inline(never)]
    fn walk_from_guesses(&self, structure: &Structure, walkers: &mut [Walker]) {
        let Search::Auto(_, hierarchy) = &structure.search else { return };
        for walker in walkers.iter_mut() {
            walker.site = self.geometry.places.get(walker.site as usize).copied().unwrap_or(0);
        }
        let graph = structure.graph(&self.geometry.points);
        // A good guess is a step or two from the answer. The walks that are not start again.
        let stragglers = graph.walk_at_most(LONGEST_WALK, walkers);
        if stragglers > 0 {
            hierarchy.descend(&graph, &mut walkers[..stragglers]);
        }
    }

    /// [`Self::nearest`] for each query. Panics if the two slices differ in length.
    pub fn nearest_batch(&self, queries: &[Point], out: &mut [u32]) {
        assert!(queries.len() == out.len(), "a batch needs one result for each query");
        match &self.structure {
            Some(structure @ Structure { search: Search::Auto(grid, _), .. }) => {
                self.nearest_in_stages(structure, grid.as_ref(), queries, out)
            }
            Some(structure @ Structure { search: Search::Slabs(slabs), .. }) => {
                for (queries, out) in queries.chunks(Slabs::LANES).zip(out.chunks_mut(Slabs::LANES))
                {
                    slabs.nearest_batch(structure.graph(&self.geometry.points), queries, out);
                }
            }
            // A scan reads memory in order, and has no waits to overlap.
            None => {
                for (query, number) in queries.iter().zip(out) {
                    *number = self.nearest_exactly(query.x, query.y, 0);
                }
            }
        }
    }

    /// Takes many queries through one stage before the next, so that their waits for memory overlap.
    #[inline(never)]
    fn nearest_in_stages(
        &self,
        structure: &Structure,
        grid: Option<&CandidateGrid>,
        queries: &[Point],
        out: &mut [u32],
    ) {
        let mut walkers = [Walker::default(); STAGE];
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // The grid answers most queries, and leaves a guess for each of the others.
            let mut unsure = match grid {
                Some(grid) => structure.kernels.vectorised(
                    #[inline(always)]
                    || grid.answer_or_guess(queries, out, structure.kernels),
                ),
                None => u64::MAX >> (STAGE - queries.len()),
            };
            // Those that are finite go on through the graph together.
            let mut count = 0;
            while unsure != 0 {
                let lane = unsure.trailing_zeros();
                let (query, number) = (queries[lane as usize], &mut out[lane as usize]);
                let guess = std::mem::replace(number, NONE);
                walkers[count] =
                    Walker { query, site: if grid.is_some() { guess } else { 0 }, lane };
                count += usize::from(query.is_finite());
                unsure &= unsure - 1;
            }
            self.walk_from_guesses(structure, &mut walkers[..count]);
            for walker in &walkers[..count] {
                out[walker.lane as usize] = structure.numbers[walker.site as usize];
            }
        }
    }

    /// The bytes that the sites hold, this struct included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}

const STRUCTURE: Part = Part::new(b"SITE", 1);

impl Parts for Sites {
    const KIND: Kind = Kind::Sites;
    const INDEXES: &[Part] = &[STRUCTURE];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.geometry.write(out));
        out.index(STRUCTURE, &self.structure);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let saved = file.geometry(Geometry::is_valid)?;
        // A scan reads the points in the caller's order.
        let is_valid = |structure: &Option<Structure>| match structure {
            Some(structure) => structure.is_valid(saved.points.len()),
            None => saved.places.is_empty(),
        };
        // A structure that is built again puts the points in an order of its own.
        let mut reordered = None;
        let structure = file.index(STRUCTURE, is_valid, |options| {
            let input =
                Buf::collect((0..saved.site_count() as u32).map(|site| saved.point_of(site)))?;
            let (geometry, structure) = Structure::build(&input, options)?;
            reordered = Some(geometry);
            Ok(structure)
        })?;
        Ok(Self { geometry: reordered.unwrap_or(saved), structure, recipe: file.recipe() })
    }
}
