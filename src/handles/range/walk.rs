//! Lists or counts the points of a region by walking the tree of boxes.
//!
//! The walk itself reads only the tree. The groups of points that it comes to are fetched at once,
//! but wait in a queue and are tested later, so that all their waits for memory overlap.

use std::hint::select_unpredictable;

use super::regions::{Region, bits_where};
use super::{CACHED_POINTS, GROUP, Range};
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Output, hooks};
use crate::geom::Point;
use crate::handles::polygon::Polygon;
use crate::index::box_tree::{Aabb, Child, InOrder, Node, Step, Visitor, WIDTH, lanes_where};

/// How many groups can wait in the queue.
const QUEUE: usize = 48;
/// How many indices are gathered before they are copied to the caller's list.
const GATHERED: usize = 128;
/// Marks a waiting group that is all in the region. Groups are far fewer than this.
const INSIDE: u32 = 1 << 31;

/// How many boxes a walk may look into before it gives up.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    Endless,
    /// So many more than the points that it has found.
    BeyondResults(usize),
    /// Only as many as a small rectangle needs. It is for counting, since no list is kept.
    Short,
}

struct Walk<'a> {
    points: &'a [Point],
    indices: &'a [u32],
    region: &'a Region<'a>,
    window: Aabb<2>,
    kernels: Kernels,
    is_count: bool,
    /// The boxes so far that the region's outline may cross.
    entered: usize,
    most_entered: usize,
    /// Each child of the next node to be tested has 2 to this power of groups.
    shift: usize,
    /// By that power, for each node on the way down, a bit for each child that is all in the window.
    in_window: [u8; 32],
    out: Output<'a, u32>,
    /// The points found, whether or not they fit in `out`.
    found: usize,
    queue: [u32; QUEUE],
    waiting: usize,
}

impl Range {
    /// Writes as many of the region's points as fit, and counts them all. Nothing if it gives up.
    #[inline(never)]
    pub(super) fn walk(
        &self,
        region: &Region<'_>,
        patience: Patience,
        mut out: Output<'_, u32>,
    ) -> Option<usize> {
        let mut walk = Walk {
            points: &self.items.points,
            indices: &self.items.indices,
            region,
            window: region.bounds().into(),
            kernels: self.index.kernels,
            is_count: matches!(patience, Patience::Short),
            entered: 0,
            most_entered: match patience {
                Patience::Endless => usize::MAX,
                Patience::BeyondResults(boxes) => boxes,
                Patience::Short => QUEUE,
            },
            shift: self.index.tree.level_count().saturating_sub(1) * WIDTH.ilog2() as usize,
            in_window: [0; 32],
            out: out.reborrow(),
            found: 0,
            queue: [0; QUEUE],
            waiting: 0,
        };
        let has_given_up = self.index.kernels.vectorised(
            #[inline(always)]
            || self.index.tree.search(&mut walk),
        );
        if has_given_up {
            return None;
        }
        if walk.is_count {
            walk.queue.iter().take(walk.waiting).for_each(|&entry| walk.fetch(entry));
        }
        walk.empty_queue();
        Some(walk.found)
    }
}

impl Visitor<2> for Walk<'_> {
    type Order = InOrder;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, 2>) -> InOrder {
        // A rectangle is its own window, so its verdicts on all the children come at little cost.
        let mut inside = u32::MAX;
        for axis in 0..2 {
            let (lows, highs) = (node.sides(axis, false), node.sides(axis, true));
            let (min, max) = (self.window.min[axis], self.window.max[axis]);
            inside &= lanes_where(|lane| (min <= lows[lane]) & (highs[lane] <= max));
        }
        let meeting = node.meeting(&self.window);
        self.in_window[self.shift % 32] = inside as u8;
        InOrder(meeting)
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, 2>) -> Step {
        let groups = child.groups();
        let span = GROUP * groups.start..self.points.len().min(groups.end.saturating_mul(GROUP));
        // The child's size tells its level, and so which node's verdicts hold its own.
        let shift = (groups.end - groups.start).trailing_zeros() as usize;
        let is_in_window = self.in_window[shift % 32] >> ((groups.start >> shift) % WIDTH) & 1 == 1;
        let verdict = match self.region {
            Region::Rectangle(_) => select_unpredictable(is_in_window, Some(true), None),
            region => region.verdict(&child.bounds().into(), span.len()),
        };
        // Case 1: the box is outside the region.
        if verdict == Some(false) {
            return Step::Skip;
        }
        let is_inside = verdict.is_some();
        self.entered += usize::from(!is_inside);
        // The queue is emptied when it is full, or when its points may yet earn more patience.
        if self.waiting == QUEUE || self.entered > self.most_entered {
            if self.is_count {
                return Step::Stop;
            }
            let found = self.found;
            self.empty_queue();
            self.most_entered = self.most_entered.saturating_add(self.found - found);
            if self.entered > self.most_entered {
                return Step::Stop;
            }
        }
        // Case 2: it is a group, which joins the queue.
        if let Some(group) = child.group() {
            let entry = group as u32 | (u32::from(is_inside) * INSIDE);
            self.queue[self.waiting.min(QUEUE - 1)] = entry;
            self.waiting += 1;
            // A count may yet give up, and so fetches nothing until its walk is over.
            if !self.is_count && self.points.len() > CACHED_POINTS {
                self.fetch(entry);
                prefetch(self.indices, span.start);
                prefetch(self.indices, span.start + GROUP - 1);
            }
            return Step::Skip;
        }
        // Case 3: it is a subtree inside the region, whose indices lie together. A rectangle that
        // holds one is too large to be worth counting in this way.
        if is_inside {
            self.found += span.len();
            self.most_entered = self.most_entered.saturating_add(span.len());
            self.out.extend(&self.indices[span]);
            return if self.is_count { Step::Stop } else { Step::Skip };
        }
        // Case 4: the outline may cross the subtree, so its node is tested next.
        self.shift = shift - WIDTH.ilog2() as usize;
        Step::Enter
    }
}

impl Walk<'_> {
    /// Starts loading a waiting group's points, unless they need no test.
    #[inline(always)]
    fn fetch(&self, entry: u32) {
        let first = select_unpredictable(entry < INSIDE, entry as usize, 0) * GROUP;
        for offset in [0, 4, 8, 12, GROUP - 1] {
            prefetch(self.points, first + offset);
        }
    }

    /// Tests the waiting groups, and lists those of their points that are in the region.
    #[inline(never)]
    fn empty_queue(&mut self) {
        self.kernels.vectorised(
            #[inline(always)]
            || self.test_waiting(),
        );
    }

    #[inline(always)]
    fn test_waiting(&mut self) {
        let (mut gathered, mut count) = ([0; GATHERED], 0);
        let queue = &self.queue[..std::mem::take(&mut self.waiting).min(QUEUE)];
        // A polygon tests its groups beforehand, since it is quicker with many points at once.
        let mut masks = [0; QUEUE];
        if let Region::Polygon(polygon) = self.region {
            test_runs(polygon, self.points, queue, &mut masks);
        }
        for (&entry, &known) in queue.iter().zip(&masks) {
            hooks::step();
            let start = (entry & !INSIDE) as usize * GROUP;
            let group = start..self.points.len().min(start + GROUP);
            let mask = match entry & INSIDE {
                0 => self.region.test(&self.points[group.clone()]).unwrap_or(known.into()),
                _ => (1 << group.len()) - 1,
            };
            self.found += mask.count_ones() as usize;
            // Once the list is full, only the count matters.
            if mask == 0 || self.out.len() == self.out.capacity() {
                continue;
            }
            // A short last group is padded, so that the loop below has a fixed length.
            let mut indices = [0; GROUP];
            match self.indices[start..].first_chunk() {
                Some(whole) => indices = *whole,
                None => indices[..group.len()].copy_from_slice(&self.indices[group]),
            }
            // Every index is written, and one that is not wanted is overwritten by the next.
            for (lane, &index) in indices.iter().enumerate() {
                gathered[count % GATHERED] = index;
                count += (mask >> lane & 1) as usize;
            }
            if count > GATHERED - GROUP {
                self.out.extend(&gathered[..count]);
                count = 0;
            }
        }
        self.out.extend(&gathered[..count]);
    }
}

/// Finds, for each waiting group that is not `INSIDE`, a bit for each point that the polygon contains.
#[inline(never)]
fn test_runs(polygon: &Polygon, points: &[Point], queue: &[u32], masks: &mut [u16; QUEUE]) {
    // Neighbouring groups lie together, so those under one node go to the polygon as one batch.
    let mut done = 0;
    for run in queue.chunk_by(|&a, &b| a + 1 == b && !(b as usize).is_multiple_of(WIDTH)) {
        if run[0] < INSIDE {
            let points = &points[run[0] as usize * GROUP..];
            let (len, mut is_in) = (points.len().min(run.len() * GROUP), [[false; GROUP]; WIDTH]);
            polygon.contains_batch(&points[..len], &mut is_in.as_flattened_mut()[..len]);
            for (mask, is_in) in masks[done..][..run.len()].iter_mut().zip(&is_in) {
                *mask = bits_where(is_in, |&is_in| is_in) as u16;
            }
        }
        done += run.len();
    }
}
