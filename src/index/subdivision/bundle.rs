//! The caller's edges that run along one edge of the graph, and the faces that they open and close.
//!
//! Cutting each of them at every vertex on it could make quadratically many pieces. So a bundle is
//! cut as a whole, and only the segments that start or end at the cut are looked at.

use std::ops::Range;

use super::segments::Segment;
use crate::base::{Buf, FillRule, NoRoom, Sort};
use crate::geom::NONE;

/// The one face that fills a region, and its winding number there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fill {
    pub face: u32,
    pub winding: i32,
}

impl Fill {
    pub const EMPTY: Self = Self { face: NONE, winding: 0 };

    pub fn negated(self) -> Self {
        Self { winding: self.winding.wrapping_neg(), ..self }
    }

    /// The sum of three terms, unless it fills two faces. This is the usual case in a mesh, where the
    /// face on one side of an edge closes and another opens, and it needs no sorting or branching.
    #[inline]
    pub fn sum_of_three(terms: &[Self; 3], rule: FillRule) -> Option<Self> {
        let (mut found, mut is_alone) = (Self::EMPTY, true);
        // Add up the terms of each one's face. A face with two terms is found twice, which does no
        // harm.
        for &Self { face, .. } in terms {
            let share = |term: &Self| term.winding & -i32::from(term.face == face);
            let winding = terms.iter().map(share).fold(0, i32::wrapping_add);
            let is_filled = rule.fills(winding);
            is_alone &= !is_filled | (found.face == NONE) | (found.face == face);
            found = std::hint::select_unpredictable(is_filled, Self { face, winding }, found);
        }
        is_alone.then_some(found)
    }

    /// Adds up winding numbers face by face, and lists the faces that are filled, lowest first.
    pub fn sum(terms: &mut [Self], rule: FillRule) -> impl Iterator<Item = Self> {
        terms.quicksort_by_key(|term| term.face);
        terms.chunk_by(|a, b| a.face == b.face).filter_map(move |terms| {
            let winding = terms.iter().fold(0, |sum, term| term.winding.wrapping_add(sum));
            rule.fills(winding).then_some(Self { face: terms[0].face, winding })
        })
    }
}

/// Segments on one line that all go on to the right of the sweep line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bundle {
    /// The furthest end of any of them.
    pub far: u32,
    /// The caller's number for a segment that reaches `far`.
    pub longest: u32,
    /// The lowest face among them.
    pub face: u32,
    /// The lowest of their numbers.
    pub number: u32,
    /// Those that joined at the last cut, as positions in the list of segments.
    joined: [u32; 2],
    /// Those that joined earlier, in three heaps: by end, by face and by number.
    earlier: [u32; 3],
}

impl Bundle {
    pub const EMPTY: Self = Self {
        far: 0,
        longest: NONE,
        face: NONE,
        number: NONE,
        joined: [0; 2],
        earlier: [NONE; 3],
    };

    /// Takes in the segments that start at the cut, and lists what they add to winding numbers.
    pub fn join(
        &mut self,
        segments: &[Segment],
        joined: Range<usize>,
        terms: &mut Buf<Fill>,
    ) -> Result<(), NoRoom> {
        self.joined = [joined.start as u32, joined.end as u32];
        for segment in &segments[joined] {
            // Vertices are numbered from left to right, so the greatest end is the furthest.
            if segment.to > self.far {
                (self.far, self.longest) = (segment.to, segment.number);
            }
            self.face = self.face.min(segment.face);
            self.number = self.number.min(segment.number);
            terms.push(Fill { face: segment.face, winding: segment.rise })?;
        }
        Ok(())
    }

    /// Cuts the bundle at a vertex short of `far`. Drops the segments that end there, and lists
    /// what that takes from winding numbers.
    #[inline(never)]
    pub fn cut(
        &mut self,
        vertex: u32,
        segments: &[Segment],
        heaps: &mut Heaps,
        terms: &mut Buf<Fill>,
    ) -> Result<(), NoRoom> {
        // Most bundles are never cut, so segments enter the heaps only now.
        for position in self.joined[0]..self.joined[1] {
            let Segment { to, face, number, .. } = segments[position as usize];
            for (heap, key) in self.earlier.iter_mut().zip([to, face, number]) {
                heaps.push(heap, key, position)?;
            }
        }
        let [by_end, by_face, by_number] = &mut self.earlier;
        let least = |heaps: &Heaps, heap: u32| segments[heaps.least(heap) as usize];
        // The heaps cannot run empty, because the longest segment goes on past the vertex.
        while least(heaps, *by_end).to <= vertex {
            let ended = least(heaps, *by_end);
            terms.push(Fill { face: ended.face, winding: -ended.rise })?;
            heaps.pop(by_end);
        }
        // The other two heaps drop a segment that has ended only once it comes to the top.
        for heap in [&mut *by_face, &mut *by_number] {
            while least(heaps, *heap).to <= vertex {
                heaps.pop(heap);
            }
        }
        (self.face, self.number) = (least(heaps, *by_face).face, least(heaps, *by_number).number);
        Ok(())
    }

    /// Takes the bundle apart, and visits each of its segments.
    pub fn dissolve(
        self,
        segments: &[Segment],
        heaps: &mut Heaps,
        mut visit: impl FnMut(&Segment),
    ) {
        // Each segment either joined at the last cut or is in the heap of ends.
        segments[self.joined[0] as usize..self.joined[1] as usize].iter().for_each(&mut visit);
        let mut by_end = self.earlier[0];
        while by_end != NONE {
            visit(&segments[heaps.least(by_end) as usize]);
            heaps.pop(&mut by_end);
        }
    }
}

#[derive(Clone, Copy)]
struct HeapNode {
    key: u32,
    value: u32,
    children: [u32; 2],
}

/// Skew heaps (Sleator and Tarjan, 1986) in one array. A heap is its root, or `NONE` if empty.
#[derive(Default)]
pub(super) struct Heaps(Buf<HeapNode>);

impl Heaps {
    fn least(&self, heap: u32) -> u32 {
        self.0[heap as usize].value
    }

    #[inline(never)]
    fn push(&mut self, heap: &mut u32, key: u32, value: u32) -> Result<(), NoRoom> {
        self.0.push(HeapNode { key, value, children: [NONE; 2] })?;
        *heap = self.merge([*heap, self.0.len() as u32 - 1]);
        Ok(())
    }

    #[inline(never)]
    fn pop(&mut self, heap: &mut u32) {
        *heap = self.merge(self.0[*heap as usize].children);
    }

    /// Merges the heaps' right paths from the top down, and swaps the children of each node passed.
    #[inline(never)]
    fn merge(&mut self, [mut a, mut b]: [u32; 2]) -> u32 {
        let (mut root, mut last) = (NONE, NONE);
        loop {
            // Make `a` the heap with the lesser root, and hang it under the last node passed.
            if a == NONE || (b != NONE && self.0[b as usize].key < self.0[a as usize].key) {
                (a, b) = (b, a);
            }
            match last {
                NONE => root = a,
                _ => self.0[last as usize].children[0] = a,
            }
            if b == NONE {
                return root;
            }
            // The rest of the merge becomes the node's left child, which keeps right paths short on
            // average.
            let children = &mut self.0[a as usize].children;
            children.swap(0, 1);
            (last, a) = (a, children[0]);
        }
    }
}
