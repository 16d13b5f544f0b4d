//! The methods for polygons of a special shape: CONVEX and STAR.

use crate::base::{Error, Method, Result};
use crate::geom::{Point, Probe, Shape};

#[derive(Debug)]
pub(super) enum Special {}

impl Special {
    pub fn new(_shape: &Shape, _method: Method) -> Result<Self> {
        Err(Error::argument("this method is not built yet"))
    }

    /// `query` may be NaN or infinite.
    pub fn probe(&self, _shape: &Shape, _query: Point) -> Probe {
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
