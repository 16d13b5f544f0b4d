//! What saved bytes hold, read from their header alone.

use super::diagram::Diagram;
use super::hull::Hull;
use super::mesh::Mesh;
use super::polygon::Polygon;
use super::polyhedron::Polyhedron;
use super::range::Range;
use super::segments::Segments;
use super::sites::Sites;
use super::surface::Surface;
use crate::base::saving::Header;
use crate::base::{Kind, Parts, Result};

/// A description of a saved handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedInfo {
    /// Which handle it is.
    pub kind: Kind,
    /// Its size in bytes, which is a multiple of 64.
    pub size: usize,
    /// Whether another release saved an index in a form that this one cannot use. Opening then
    /// builds that index from the geometry, which takes as long as creating it did.
    pub needs_rebuild: bool,
}

impl SavedInfo {
    /// Describes the saved handle that `bytes` start with. More bytes may follow it, as in a pack.
    ///
    /// ```
    /// use polyloc::{Hull, Kind, Options, Point, Save, SavedInfo};
    ///
    /// let hull = Hull::new(&[Point::new(0.0, 0.0), Point::new(4.0, 1.0)], &Options::new())?;
    /// let mut pack = vec![0; 4096];
    /// hull.save(&mut pack);
    ///
    /// let info = SavedInfo::inspect(&pack)?;
    /// assert!(info.kind == Kind::Hull && !info.needs_rebuild);
    /// let opened = Hull::open(&pack[..info.size], &Options::new())?;
    /// assert_eq!(opened.extreme(Point::new(1.0, 0.0)), 1);
    /// # Ok::<(), polyloc::Error>(())
    /// ```
    pub fn inspect(bytes: &[u8]) -> Result<Self> {
        let header = Header::read(bytes)?;
        let kind = header.kind()?;
        let indexes = match kind {
            Kind::Polygon => Polygon::INDEXES,
            Kind::Mesh => Mesh::INDEXES,
            Kind::Hull => Hull::INDEXES,
            Kind::Polyhedron => Polyhedron::INDEXES,
            Kind::Sites => Sites::INDEXES,
            Kind::Range => Range::INDEXES,
            Kind::Segments => Segments::INDEXES,
            Kind::Surface => Surface::INDEXES,
            Kind::Diagram => Diagram::INDEXES,
        };
        let mut needs_rebuild = false;
        for &index in indexes {
            needs_rebuild |= header.find(bytes, index)?.is_none();
        }
        Ok(Self { kind, size: header.size(), needs_rebuild })
    }
}
