//! Locates all the queries in the one sweep that builds the graph, with no search structure.

use super::segments::Segments;
use super::sweep::Sweep;
use crate::base::{Result, check_count};
use crate::geom::{Coordinates, NONE, Point, Shape, sort_points};

/// Where the offline sweep found a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Swept {
    /// What [`crate::Mesh::locate`] would give.
    pub face: u32,
    /// The lowest-numbered edge through the point, or [`NONE`].
    pub edge: u32,
}

impl Swept {
    /// In no face and on no edge.
    pub const NOWHERE: Self = Self { face: NONE, edge: NONE };
}

/// On failure every answer is nowhere.
pub(crate) fn sweep_queries(shape: &Shape, queries: &[Point], out: &mut [Swept]) -> Result<()> {
    assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
    out.fill(Swept::NOWHERE);
    answer(shape, queries, out).inspect_err(|_| out.fill(Swept::NOWHERE))
}

fn answer(shape: &Shape, queries: &[Point], out: &mut [Swept]) -> Result<()> {
    check_count(queries.len())?;
    // The sweep meets the queries in its own order. One that is not finite stays nowhere.
    let finite = (0..queries.len() as u32).filter(|&index| queries[index as usize].is_finite());
    let sorted = sort_points(queries, finite)?;
    let mut sweep = Sweep::new(Segments::of_shape(shape)?)?;
    for &(query, index) in &sorted {
        let (probe, edge) = sweep.advance_to(query)?;
        out[index as usize] = Swept { face: shape.face_number(probe.face()), edge };
    }
    // A crossing or an overlap to the right of every query is refused too.
    sweep.run(&|face| shape.face_number(face))
}
