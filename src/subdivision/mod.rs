//! The planar graph of a shape, and the location methods over it.

use crate::base::{Error, Options, Result};
use crate::geom::{Point, Probe, Shape};

#[derive(Debug)]
pub(crate) enum Planar {}

impl Planar {
    pub fn new(_shape: &Shape, _options: &Options) -> Result<Self> {
        Err(Error::argument("this method is not built yet"))
    }

    /// `query` is finite.
    pub fn probe(&self, _query: Point) -> Probe {
        match *self {}
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        match *self {}
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        match *self {}
    }
}
