//! A polygon's saved parts.

use super::Polygon;
use crate::base::{Kind, Opener, Part, Parts, Recipe, Result, Stored, Writer};
use crate::geom::{Bounds, Shape};
use crate::index::edges::EdgeIndex;
use crate::index::locator::Locator;

/// The bounds follow from the geometry, but a trusted open must not read all of that.
const BOUNDS: Part = Part::new(b"BNDS", 1);

impl Parts for Polygon {
    const KIND: Kind = Kind::Polygon;
    const INDEXES: &[Part] = &[BOUNDS, Locator::PART, EdgeIndex::PART];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.shape.write(out));
        out.index(BOUNDS, &self.bounds);
        out.index(Locator::PART, &self.locator);
        out.index(EdgeIndex::PART, &self.edges);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let shape = file.geometry(|shape: &Shape| shape.is_polygon() && shape.is_valid())?;
        let bounds = file.index(
            BOUNDS,
            |bounds: &Bounds| *bounds == shape.bounds(),
            |_| Ok(shape.bounds()),
        )?;
        let locator = file.index(
            Locator::PART,
            |locator: &Locator| locator.is_valid(&shape),
            |options| Locator::of_polygon(&shape, &bounds, Locator::SMALL, options),
        )?;
        let edges = file.index(
            EdgeIndex::PART,
            |edges: &EdgeIndex| edges.is_valid(&shape),
            |options| EdgeIndex::new(&shape, options),
        )?;
        Ok(Self { locator, shape, bounds, edges, recipe: file.recipe(), tail_bytes: 0 })
    }
}
