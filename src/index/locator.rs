//! The choice of location method, which polygon and mesh share.

use crate::base::{Boxed, Buf, Method, Options, Result, answer_each};
use crate::geom::{Coordinates, Point, Probe, Shape};
use crate::index::grid::Grids;
use crate::index::subdivision::Planar;

/// How many queries of a batch go to a planar structure at once.
const PLANAR_BLOCK: usize = 64;

#[derive(Debug)]
pub(crate) enum Locator {
    Grids(Grids),
    Planar(Boxed<Planar>),
    Scan,
}

impl Locator {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        use Method::{Auto, Chains, Hierarchy, Scan, Slabs, Trapezoids};
        options.require_method(&[Auto, Hierarchy, Slabs, Chains, Trapezoids, Scan])?;
        Ok(match options.method {
            Auto => Self::Grids(Grids::new(shape, options)?),
            Scan => Self::Scan,
            method => {
                let faces = Buf::collect(shape.solid_faces())?;
                Self::Planar(Boxed::new(Planar::new(shape, &faces, method)?)?)
            }
        })
    }

    #[inline(never)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            Self::Grids(grids) => grids.probe(shape, query),
            _ if !query.is_finite() => Probe::NOTHING,
            Self::Planar(planar) => planar.probe(query),
            Self::Scan => shape.scan(query),
        }
    }

    /// The batch of every method but AUTO, whose grids have stages of their own.
    pub fn probe_batch<R>(
        &self,
        shape: &Shape,
        queries: &[Point],
        out: &mut [R],
        read: impl Fn(Probe) -> R,
    ) {
        let Self::Planar(planar) = self else {
            return answer_each(queries, out, |query| read(self.probe(shape, query)));
        };
        assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
        let mut probes = [Probe::NOTHING; PLANAR_BLOCK];
        for (queries, out) in queries.chunks(PLANAR_BLOCK).zip(out.chunks_mut(PLANAR_BLOCK)) {
            if queries.iter().all(Point::is_finite) {
                planar.probe_batch(queries, &mut probes[..queries.len()]);
                answer_each(&probes[..queries.len()], out, &read);
            } else {
                answer_each(queries, out, |query| read(self.probe(shape, query)));
            }
        }
    }

    /// The planar structure, under the methods that have one.
    pub fn planar(&self) -> Option<&Planar> {
        match self {
            Self::Planar(planar) => Some(planar),
            _ => None,
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        match self {
            Self::Grids(grids) => grids.extent(),
            Self::Planar(planar) => planar.extent(),
            Self::Scan => (0, 0),
        }
    }

    pub fn memory(&self) -> usize {
        match self {
            Self::Grids(grids) => grids.memory(),
            Self::Planar(planar) => size_of::<Planar>() + planar.memory(),
            Self::Scan => 0,
        }
    }
}
