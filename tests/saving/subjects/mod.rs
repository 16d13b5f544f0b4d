//! For each kind of handle, some samples and every question. The fuzz target shares them.

use polyloc::{Options, Save};

pub trait Subject: Save {
    /// Small handles, made afresh with these options as a base, that between them hold every kind of
    /// index and every array of each. Their input must be the same on every platform.
    fn samples(base: Options) -> Vec<Self>;

    /// Makes every query, single and batch, and gives the exact part of the answers. It must not
    /// assume that they are right, since the handle may be forged.
    fn answers(&self) -> Vec<u64>;

    fn memory(&self) -> usize;
}

mod diagram;
mod hull;
mod mesh;
mod polygon;
mod polyhedron;
mod range;
mod segments;
mod sites;
mod surface;
