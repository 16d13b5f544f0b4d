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
mod graph;
mod hierarchy;
mod kd_tree;
mod nearby;
mod slabs;
mod structure;

pub use cell::CellEdge;

use crate::base::{
    Buf, Kind, Method, Opener, Options, Part, Parts, Recipe, Result, Stored, Writer, answer_each,
    budget,
};
use crate::geom::circles::nearer;
use crate::geom::{Coordinates, NONE, Point, check_points};
use crate::index::subdivision::Slabs;
use candidates::{CandidateGrid, Lookup};
use structure::{Geometry, Search, Structure};

/// How many sites a walk from the grid's guess visits before it turns to the hierarchy.
const LONGEST_WALK: usize = 8;
/// How many queries of a batch are under way in the grid at once.
const STAGE: usize = 64;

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
        let Some(Structure { search: Search::Auto(Some(grid), _), kernels, .. }) = &self.structure
        else {
            return self.nearest_exactly(query.x, query.y, 0);
        };
        kernels.vectorised_at(
            [query.x, query.y, 0.0],
            #[inline(always)]
            move |[x, y, _]| {
                let lookup = grid.find_leaf(Point::new(x, y));
                // The winner's number may be in any of the leaf's lines, so all load together.
                grid.prefetch(lookup, 4);
                grid.read_number(grid.find_winner(lookup))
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
            let better = |best: usize, other: usize| {
                if nearer(query, points[other], points[best]) > 0 { other } else { best }
            };
            return (0..points.len()).reduce(better).map_or(NONE, |index| index as u32);
        };
        let graph = structure.graph(points);
        let site = match &structure.search {
            Search::Auto(_, hierarchy) => {
                let start = self.geometry.places.get(guess as usize).copied().unwrap_or(0);
                graph
                    .walk_at_most(LONGEST_WALK, start, query)
                    .unwrap_or_else(|| hierarchy.nearest(graph, query))
            }
            Search::Slabs(slabs) => slabs.nearest(graph, query),
        };
        graph.numbers[site as usize]
    }

    /// [`Self::nearest`] for each query. Panics if the two slices differ in length.
    pub fn nearest_batch(&self, queries: &[Point], out: &mut [u32]) {
        match self.structure.as_ref().filter(|_| queries.len() == out.len()) {
            Some(Structure { search: Search::Auto(Some(grid), _), kernels, .. }) => {
                for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
                    kernels.vectorised(
                        #[inline(always)]
                        || self.nearest_in_stages(grid, queries, out),
                    );
                }
            }
            Some(structure @ Structure { search: Search::Slabs(slabs), .. }) => {
                for (queries, out) in queries.chunks(Slabs::LANES).zip(out.chunks_mut(Slabs::LANES))
                {
                    slabs.nearest_batch(structure.graph(&self.geometry.points), queries, out);
                }
            }
            _ => answer_each(queries, out, |query| self.nearest(query)),
        }
    }

    /// Takes all the queries through one stage before the next, so that their waits for memory overlap.
    #[inline(always)]
    fn nearest_in_stages(&self, grid: &CandidateGrid, queries: &[Point], out: &mut [u32]) {
        let lookups = &mut [Lookup::default(); STAGE][..queries.len()];
        for (lookup, &query) in lookups.iter_mut().zip(queries) {
            *lookup = grid.find_leaf(query);
            grid.prefetch(*lookup, 3);
        }
        for lookup in lookups.iter_mut() {
            *lookup = grid.find_winner(*lookup);
            grid.prefetch(*lookup, 1);
        }
        for ((&lookup, query), number) in lookups.iter().zip(queries).zip(out) {
            *number = grid
                .read_number(lookup)
                .unwrap_or_else(|guess| self.nearest_exactly(query.x, query.y, guess));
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
