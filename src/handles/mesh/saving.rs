//! A mesh's saved parts.

use super::Mesh;
use super::answers::AnswerIndex;
use crate::base::{Kind, Opener, Part, Parts, Recipe, Result, Stored, Writer, stored};
use crate::geom::Shape;
use crate::index::edges::EdgeIndex;
use crate::index::locator::Locator;

// Another handle may keep a mesh inside one of its own indexes.
stored!(Mesh { shape, locator, edges, answers, recipe });

impl Mesh {
    /// Whether every query is safe on a mesh that was read as part of another handle.
    pub(crate) fn is_valid(&self) -> bool {
        let shape = &self.shape;
        !shape.is_polygon()
            && shape.is_valid()
            && self.locator.is_valid(shape)
            && self.edges.is_valid(shape)
            && self.answers.is_valid(shape)
    }
}

impl Parts for Mesh {
    const KIND: Kind = Kind::Mesh;
    const INDEXES: &[Part] = &[Locator::PART, EdgeIndex::PART, AnswerIndex::PART];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.shape.write(out));
        out.index(Locator::PART, &self.locator);
        out.index(EdgeIndex::PART, &self.edges);
        out.index(AnswerIndex::PART, &self.answers);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let shape = file.geometry(|shape: &Shape| !shape.is_polygon() && shape.is_valid())?;
        let locator = file.index(
            Locator::PART,
            |locator: &Locator| locator.is_valid(&shape),
            |options| Locator::of_mesh(&shape, options),
        )?;
        let edges = file.index(
            EdgeIndex::PART,
            |edges: &EdgeIndex| edges.is_valid(&shape),
            |options| EdgeIndex::new(&shape, options),
        )?;
        let answers = file.index(
            AnswerIndex::PART,
            |answers: &AnswerIndex| answers.is_valid(&shape),
            |options| AnswerIndex::new(&shape, options),
        )?;
        Ok(Self { shape, locator, edges, answers, recipe: file.recipe() })
    }
}
