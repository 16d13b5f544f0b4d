//! The first stage of a batch.

use super::lattice::{Lattice, Local, ROOT_SHIFT};
use crate::base::cpu::Kernels;
pub(super) use crate::base::cpu::{Job, Lanes, WIDTH, each_lane, first_lanes};
use crate::geom::Point;

#[inline(always)]
pub(super) fn place(lattice: &Lattice, queries: &[Point], roots: &mut [u32], locals: &mut [Local]) {
    for ((root, local), &query) in roots.iter_mut().zip(locals).zip(queries) {
        let spot = lattice.spot(query);
        (*root, *local) = (lattice.root_or_next(spot), spot.local(ROOT_SHIFT));
    }
}

#[inline(always)]
pub(super) fn run<J: Job>(kernels: Kernels, job: J) -> J::Output {
    kernels.run(job)
}
