//! The sites handle: the nearest site, by locating the query in the Voronoi diagram.
//!
//! A grid names a Voronoi cell at or near the query, and exact comparisons with its Delaunay
//! neighbours finish. If that takes more than a few steps, the search starts again from the top of
//! a hierarchy of diagrams of ever larger random samples (Karavelas and Yvinec, "Dynamic additively
//! weighted Voronoi diagrams in 2D", 2002), where each level takes O(1) expected steps.

mod cell;
mod delaunay;
mod diagram;
mod map;

pub use cell::CellEdge;

use crate::base::cpu::Kernels;
use crate::base::{Buf, Method, NoRoom, Options, Random, Result, Sort, answer_each, budget};
use crate::geom::{Bounds, Coordinates, NONE, Point, check_points};
use delaunay::Site;
use diagram::Diagram;
use map::Map;

/// One site in this many is also in the level above.
const THINNING: usize = 16;
/// How many steps a search takes from the grid's site before it turns to the hierarchy.
const PATIENCE: usize = 16;
/// How many queries of a batch are under way at once.
const STAGE: usize = 64;

/// Points, prepared for nearest-site queries.
///
/// Queries are exact and allocate nothing. They take O(1) on typical input, and an expected O(log n)
/// steps on any. The batch form panics if the two slices differ in length.
#[derive(Debug)]
pub struct Sites {
    /// The diagram of all the sites, then the samples. A sample's indices are cells of the one below.
    levels: Buf<Diagram>,
    /// Nothing under method SCAN.
    map: Option<Map>,
    /// The cell of each of the caller's sites.
    places: Buf<u32>,
    kernels: Kernels,
}

impl Sites {
    /// Builds the Voronoi diagram of any points, in O(n log n).
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        check_points(points)?;
        Ok(budget::within(options.max_bytes, || Self::build(points, options))?)
    }

    fn build(points: &[Point], options: &Options) -> Result<Self, NoRoom> {
        let mut sites: Buf<Site> = Buf::collect(points.iter().copied().zip(0..))?;
        sites.quicksort_by(|a, b| a.0.order(&b.0).then(a.1.cmp(&b.1)));
        let mut places = Buf::filled(NONE, points.len())?;
        for equal in sites.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|site| places[site.1 as usize] = equal[0].1);
        }
        sites.dedup_by(|a, b| a.0 == b.0);

        let Bounds { min, max } = Bounds::of(sites.iter().map(|site| site.0));
        let scale = 1.0 / (max.x - min.x).max(max.y - min.y).clamp(1e-250, 1e250);
        let (mut levels, mut random) = (Buf::new(), Random::default());
        while !sites.is_empty() {
            levels.push(Diagram::new(&mut sites, scale)?)?;
            (0..).zip(sites.iter_mut()).for_each(|(cell, site)| site.1 = cell);
            let kept = sites.len() / THINNING;
            random.shuffle(&mut sites);
            sites.truncate(kept);
        }
        drop(sites);
        levels.shrink()?;
        let mut handle =
            Self { levels, map: None, places: Buf::new(), kernels: Kernels::choose(options) };
        let Some(diagram) = handle.levels.first() else { return Ok(handle) };

        let cells = 0..diagram.len() as u32;
        let mut cell_of = Buf::filled(NONE, points.len())?;
        cells.clone().for_each(|cell| cell_of[diagram.index(cell) as usize] = cell);
        places.iter_mut().for_each(|place| *place = cell_of[*place as usize]);
        drop(cell_of);
        if options.method == Method::Auto {
            let points = cells.map(|cell| diagram.point(cell));
            handle.map = Some(Map::new(points, |near, point| handle.walk(diagram, near, point))?);
        }
        handle.places = places;
        Ok(handle)
    }

    /// The lowest index among the nearest sites; [`NONE`] if there is none or the query is not finite.
    #[inline]
    pub fn nearest(&self, query: Point) -> u32 {
        let Some(diagram) = self.levels.first().filter(|_| query.is_finite()) else { return NONE };
        diagram.index(match &self.map {
            Some(map) => self.kernels.vectorised_at(
                [query.x, query.y, 0.0],
                #[inline(always)]
                move |[x, y, _]| {
                    let query = Point::new(x, y);
                    self.walk(&self.levels[0], map.site_near(query), query)
                },
            ),
            None => diagram.best(0, 1..diagram.len() as u32, query),
        })
    }

    #[inline(always)]
    fn walk(&self, diagram: &Diagram, mut site: u32, query: Point) -> u32 {
        for _ in 0..PATIENCE {
            let next = diagram.step(site, query);
            if next == site {
                return site;
            }
            site = next;
        }
        self.descend(query)
    }

    #[inline(never)]
    fn descend(&self, query: Point) -> u32 {
        let (mut site, mut start) = (0, 0);
        for diagram in self.levels.iter().rev() {
            let mut next = start;
            site = NONE;
            while next != site {
                (site, next) = (next, diagram.step(next, query));
            }
            start = diagram.index(site);
        }
        site
    }

    /// [`Self::nearest`] for each query.
    pub fn nearest_batch(&self, queries: &[Point], out: &mut [u32]) {
        let (Some(map), true) = (&self.map, queries.len() == out.len()) else {
            return answer_each(queries, out, |query| self.nearest(query));
        };
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            self.kernels.vectorised(
                #[inline(always)]
                || self.stage(map, queries, out),
            );
        }
    }

    /// Takes the searches a step at a time each, so that their waits for memory overlap.
    #[inline(always)]
    fn stage(&self, map: &Map, queries: &[Point], out: &mut [u32]) {
        let diagram = &self.levels[0];
        let (mut open, mut count) = ([(0, 0); STAGE], 0);
        for (lane, &query) in queries.iter().enumerate() {
            let site = map.site_near(query);
            diagram.prefetch(site);
            (open[count % STAGE], out[lane]) = ((lane as u32, site), NONE);
            count += usize::from(query.is_finite());
        }
        for _ in 0..PATIENCE {
            for index in 0..std::mem::take(&mut count) {
                let (lane, site) = open[index % STAGE];
                let next = diagram.step(site, queries[lane as usize]);
                diagram.prefetch(next);
                (open[count % STAGE], out[lane as usize]) = ((lane, next), diagram.index(site));
                count += usize::from(next != site);
            }
            if count == 0 {
                return;
            }
        }
        for &(lane, _) in &open[..count] {
            out[lane as usize] = diagram.index(self.descend(queries[lane as usize]));
        }
    }

    /// The bytes that the sites hold, this struct included.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.levels.memory()
            + self.levels.iter().map(Diagram::memory).sum::<usize>()
            + self.map.as_ref().map_or(0, Map::memory)
            + self.places.memory()
    }
}
