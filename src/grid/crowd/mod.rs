//! What answers in the cells that splitting cannot thin out.

use crate::base::{Buf, Result, answer_each};
use crate::geom::{Point, Probe, Shape};

/// Scans the faces that touch crowded cells.
#[derive(Debug)]
pub(crate) struct Crowd(Buf<u32>);

impl Crowd {
    pub fn new(_shape: &Shape, faces: &[u32]) -> Result<Self> {
        Ok(Self(Buf::from_slice(faces)?))
    }

    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let mut probe = Probe::NOTHING;
        self.0.iter().any(|&face| probe.include(face, shape.winding(face, query), shape.fill_rule));
        probe
    }

    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        answer_each(queries, out, |query| self.probe(shape, query));
    }

    pub fn extent(&self) -> (u32, u32) {
        (1, 0)
    }

    pub fn memory(&self) -> usize {
        self.0.memory()
    }
}
