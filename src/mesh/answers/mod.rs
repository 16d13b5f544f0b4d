//! A mesh's fuller answers: features, weights, all faces and rays.

use crate::base::{Options, Result};
use crate::geom::Shape;

#[derive(Debug)]
pub(crate) struct AnswerIndex;

impl AnswerIndex {
    pub fn new(_shape: &Shape, _options: &Options) -> Result<Self> {
        Ok(Self)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        0
    }
}
