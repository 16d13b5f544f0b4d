//! The choice of location method, which polygon and mesh share.

use crate::base::{Boxed, Method, Options, Result};
use crate::geom::{Coordinates, Point, Probe, Shape};
use crate::subdivision::Planar;

#[derive(Debug)]
pub(crate) enum Locator {
    Planar(Boxed<Planar>),
    Scan,
}

impl Locator {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        use Method::{Auto, Chains, Hierarchy, Scan, Slabs, Trapezoids};
        options.require_method(&[Auto, Hierarchy, Slabs, Chains, Trapezoids, Scan])?;
        Ok(match options.method {
            Auto | Scan => Self::Scan,
            _ => Self::Planar(Boxed::new(Planar::new(shape, options)?)?),
        })
    }

    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            _ if !query.is_finite() => Probe::NOTHING,
            Self::Planar(planar) => planar.probe(query),
            Self::Scan => shape.scan(query),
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
            Self::Planar(planar) => planar.extent(),
            Self::Scan => (0, 0),
        }
    }

    pub fn memory(&self) -> usize {
        match self {
            Self::Planar(planar) => size_of::<Planar>() + planar.memory(),
            Self::Scan => 0,
        }
    }
}
