//! The Delaunay graphs of ever smaller random samples of the sites (Devillers, "The Delaunay
//! hierarchy", 2002, searched by greedy walks as in Karavelas and Yvinec, 2002).
//!
//! A search walks to the nearest site of each sample, starting from that of the sample above. Few
//! sites are nearer than that one, so each of the O(log n) walks takes O(1) expected steps. A step
//! takes O(log n) at a site with very many neighbours, which makes O(log² n) in expectation.

use super::delaunay::Triangulation;
use super::graph::{Graph, Rings, RingsBuilder, Walker};
use super::kd_tree::KdTree;
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, NoRoom, Random, stored};
use crate::geom::{Point, are_finite, sort_points};

/// One site in this many is also in the level above.
const THINNING: usize = 32;
/// The levels that `MAX_COUNT` sites need, and one to spare.
const MAX_LEVELS: u32 = 6;

/// The samples lie one after another, the largest first, as one graph in several pieces.
#[derive(Debug)]
pub(super) struct Hierarchy {
    points: Array<Point>,
    /// Where each site is in the level below: among all the sites for the largest sample, and in
    /// `points` for the others.
    below: Array<u32>,
    rings: Rings,
    levels: u32,
}

stored!(Hierarchy { points, below, rings, levels });

impl Hierarchy {
    pub fn new(sites: &[Point], kernels: Kernels) -> Result<Self, NoRoom> {
        let (mut points, mut below, mut rings) = (Buf::new(), Buf::new(), RingsBuilder::default());
        let (mut random, mut levels, mut level) = (Random::default(), 0, 0..sites.len());
        while level.len() > THINNING && levels < MAX_LEVELS {
            // Toss a coin for each site of the last level.
            let source = if levels == 0 { sites } else { &points };
            let chosen = level.filter(|_| random.below(THINNING) == 0).map(|site| site as u32);
            let sample = sort_points(source, chosen)?;
            if sample.is_empty() {
                break;
            }
            // Triangulate the sample. Each site's number is its place in the level below.
            let (tree, sample, places) = KdTree::new(&sample)?;
            rings.append(&Triangulation::new(&sample, &places, &tree, kernels)?)?;
            // It is the level from which the next sample is drawn.
            (level, levels) = (points.len()..points.len() + sample.len(), levels + 1);
            points.extend_from_slice(&sample)?;
            below.extend_from_slice(&places)?;
        }
        points.trim()?;
        below.trim()?;
        Ok(Self {
            points: points.freeze()?,
            below: below.freeze()?,
            rings: rings.finish()?,
            levels,
        })
    }

    /// Takes each walker to the best of all the sites, wherever it was, and may reorder them.
    pub fn descend(&self, all: &Graph<'_>, walkers: &mut [Walker]) {
        let samples = Graph { points: &self.points, numbers: &self.below, rings: &self.rings };
        // The last site is in the smallest sample, so every walk starts there.
        let last = if self.levels > 0 { self.points.len() as u32 - 1 } else { 0 };
        walkers.iter_mut().for_each(|walker| walker.site = last);
        for level in (0..self.levels).rev() {
            samples.walk(walkers);
            // Each steps down to its site in the level below. Only a forged link can be out of range.
            let last = if level > 0 { last } else { all.points.len() as u32 - 1 };
            walkers
                .iter_mut()
                .for_each(|walker| walker.site = self.below[walker.site as usize].min(last));
        }
        all.walk(walkers);
    }

    pub fn is_valid(&self) -> bool {
        self.below.len() == self.points.len()
            && self.rings.is_valid(self.points.len())
            && self.levels <= MAX_LEVELS.min(self.points.len() as u32)
            && are_finite(&self.points)
    }
}
