//! A mesh's vertical rays.

use super::Mesh;
use crate::base::{Boxed, Options, Result, Status, stored};
use crate::geom::{Coordinates, NONE, Point, Shape};
use crate::index::edges::{EdgeIndex, STAGE, Searches, Stage, end_of_ray, stages};
use crate::index::subdivision::Planar;

/// What answers rays under the methods whose own structure cannot.
#[derive(Debug)]
pub(super) enum RayIndex {
    /// The mesh's edge index, which scans if it was not built.
    Shared,
    /// Logarithmic at worst, but only for edges that do not cross.
    Slabs(Boxed<Planar>),
    /// An edge index for crossing edges, where the mesh has none.
    Edges(EdgeIndex),
}

stored!(enum RayIndex { 0 => Shared, 1 => Slabs(slabs), 2 => Edges(edges) });

impl RayIndex {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        if !options.index_rays || Planar::has_rays(options.method) {
            return Ok(Self::Shared);
        }
        // Slabs refuse edges that cross, and then a ray becomes a cast.
        match Planar::for_rays(shape) {
            Err(error) if error.status() == Status::InvalidGeometry => {}
            slabs => return Ok(Self::Slabs(Boxed::new(slabs?)?)),
        }
        match EdgeIndex::is_asked_for(options) {
            true => Ok(Self::Shared),
            false => Ok(Self::Edges(EdgeIndex::new(shape, &options.with_index_casts(true))?)),
        }
    }

    pub fn is_valid(&self, shape: &Shape) -> bool {
        match self {
            Self::Shared => true,
            Self::Slabs(slabs) => slabs.is_valid(shape),
            Self::Edges(edges) => edges.is_valid(shape),
        }
    }
}

impl Mesh {
    /// The first edge at or straight below the point, or [`NONE`]; of several that the ray meets at
    /// once, the lowest-numbered. Faces that hold nothing have no edges.
    ///
    /// O(log n) under SLABS, CHAINS and TRAPEZOIDS, and under the other methods with
    /// [`Options::index_rays`], though only on typical input if edges cross. Otherwise O(n).
    pub fn edge_below(&self, query: Point) -> u32 {
        self.ray(query, false)
    }

    /// [`Self::edge_below`], but upwards.
    pub fn edge_above(&self, query: Point) -> u32 {
        self.ray(query, true)
    }

    #[inline(never)]
    fn ray(&self, query: Point, upwards: bool) -> u32 {
        if !query.is_finite() {
            return NONE;
        }
        // Most of the planar methods can shoot rays themselves.
        let own = self.locator.planar().and_then(|planar| planar.ray(query, upwards));
        own.unwrap_or_else(|| match &self.answers.rays {
            RayIndex::Shared => self.edges.ray(&self.shape, query, upwards),
            RayIndex::Slabs(slabs) => slabs.ray(query, upwards).unwrap_or(NONE),
            RayIndex::Edges(edges) => edges.ray(&self.shape, query, upwards),
        })
    }

    /// [`Self::edge_below`] for each query.
    pub fn edge_below_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.shoot_each(queries, false, out);
    }

    /// [`Self::edge_above`] for each query.
    pub fn edge_above_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.shoot_each(queries, true, out);
    }

    #[inline(never)]
    fn shoot_each(&self, queries: &[Point], upwards: bool, out: &mut [u32]) {
        let own = self.locator.planar().filter(|_| Planar::has_rays(self.recipe.method()));
        let (planar, edges) = match &self.answers.rays {
            RayIndex::Shared => (own, &self.edges),
            RayIndex::Slabs(slabs) => (own.or(Some(slabs)), &self.edges),
            RayIndex::Edges(edges) => (own, edges),
        };
        for (queries, out) in stages(queries, out) {
            // A planar structure stages its own searches, but takes only finite points.
            if let Some(planar) = planar.filter(|_| queries.iter().all(Point::is_finite)) {
                planar.ray_batch(queries, upwards, out);
                continue;
            }
            // Otherwise the rays are casts. Without an index there is nothing to stage.
            let (set, mut ends) =
                (edges.set().filter(|_| planar.is_none()), [Point::default(); STAGE]);
            if let Some(set) = set {
                for (end, &from) in ends.iter_mut().zip(queries) {
                    *end = end_of_ray(&set.bounds(), from, upwards);
                }
            }
            let stage = Stage::new(set, queries, Searches::Casts { ends: &ends });
            stage.answer(queries, out, |_, query| self.ray(query, upwards));
        }
    }
}
