//! Builds the tree depth first, carrying the winding numbers along each trapezoid's floor.
//!
//! A trapezoid is divided when at least half of its lines span it, which shrinks it by a constant
//! factor, and otherwise cut at its median vertex. Only crossings force any other cut, and those are
//! paid from a linear allowance of list entries. Crossings among the lines of only a few faces force
//! none, because a segment tree for each face does better.

use std::mem::take;

use super::windings::Windings;
use super::{Cut, Divider, Entry, Link, TrapezoidTree};
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, NoRoom, Random, Sort};
use crate::geom::{Bounds, NONE, Point, Shape};
use crate::index::fallback::lines::{Line, Lines, Position, Slab, select_point};
use crate::index::fallback::segment_tree::{self, SegmentTreeBuilder};

/// The list entries that each edge pays for.
const ENTRIES_PER_EDGE: usize = 8;
/// A tangle of so few lines is not worth cutting.
const SHORT_LIST: usize = 8;
/// How many dividers are tried on all of a trapezoid's lines.
const TRIES: usize = 6;
/// A face with so many lines in one list gets a segment tree.
const LONG_RUN: usize = 64;
/// A tangle of so few faces is left to segment trees, without further cuts.
const FEW_FACES: usize = 8;

/// Where a subtree hangs: on a side of a node, or at the root if `parent` is a leaf.
#[derive(Clone, Copy)]
struct Branch {
    parent: Link,
    side: usize,
    depth: u32,
}

/// Its lines are those of the builder's stack from `start` on.
#[derive(Clone, Copy)]
struct Trapezoid {
    start: usize,
    slab: Slab,
    branch: Branch,
    /// How many entries the whole tree may have once this trapezoid is done.
    ceiling: usize,
}

enum Task {
    Build(Trapezoid),
    /// Carries the winding numbers over a line, upwards for 1 and downwards for -1.
    Cross(u32, i32),
}

struct Builder {
    dividers: Buf<Divider>,
    cuts: Buf<Cut>,
    entries: Buf<Entry>,
    segment_trees: SegmentTreeBuilder,
    root: Link,
    depth: u32,
    /// The entries made so far, with those that segment trees have taken over.
    spent: usize,
    lines: Lines,
    /// The winding numbers just above the floor of the trapezoid being built, at its left wall.
    windings: Windings,
    /// The lines of the trapezoids that are still to be built, one trapezoid after another.
    stack: Buf<u32>,
    tasks: Buf<Task>,
    /// The lines that span the trapezoid; a cut uses it for other choices of lines.
    spanning: Buf<u32>,
    /// The ends of lines strictly between the walls.
    inner: Buf<Point>,
    random: Random,
}

impl TrapezoidTree {
    /// `faces` is in rising order.
    #[inline(never)]
    pub fn new(shape: &Shape, faces: &[u32], kernels: Kernels) -> Result<Self, NoRoom> {
        let lines = Lines::new(shape, faces)?;
        let windings = Windings::new(shape.face_count() as usize, shape.fill_rule)?;
        let mut builder = Builder {
            dividers: Buf::new(),
            cuts: Buf::new(),
            entries: Buf::new(),
            segment_trees: SegmentTreeBuilder::default(),
            root: Link::leaf(NONE),
            depth: 0,
            spent: 0,
            windings,
            stack: Buf::new(),
            lines,
            tasks: Buf::new(),
            spanning: Buf::new(),
            inner: Buf::new(),
            random: Random::default(),
        };
        builder.build_all()?;
        builder.finish(kernels)
    }
}

impl Builder {
    #[inline(never)]
    fn build_all(&mut self) -> Result<(), NoRoom> {
        self.stack.extend(0..self.lines.lines.len() as u32)?;
        let whole_plane = Trapezoid {
            start: 0,
            slab: Slab { left: Bounds::EVERYTHING.min, right: Bounds::EVERYTHING.max },
            branch: Branch { parent: Link::leaf(NONE), side: 0, depth: 0 },
            ceiling: self.weight(0).saturating_mul(ENTRIES_PER_EDGE),
        };
        // Where lines cross throughout, no cut would find a divider, so the root is one list.
        if self.suits_segment_trees(0) && self.do_most_lines_cross() {
            return self.list(whole_plane);
        }
        self.build(whole_plane)?;
        // A stack of tasks stands in for recursion, whose depth has no small bound.
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Build(trapezoid) => self.build(trapezoid)?,
                Task::Cross(line, way) => self.windings.cross(self.lines.terms(line), way),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(&mut self, kernels: Kernels) -> Result<TrapezoidTree, NoRoom> {
        let (lines, count) = (&self.lines, self.lines.lines.len() as u32);
        let mut tree = TrapezoidTree {
            segment_trees: self.segment_trees.finish(kernels)?,
            line_faces: Array::new(),
            lines: Array::new(),
            dividers: Array::new(),
            cuts: Array::new(),
            entries: Array::new(),
            root: self.root,
            depth: self.depth,
        };
        tree.line_faces = Array::collect((0..count).map(|line| lines.terms(line)[0].face))?;
        tree.lines = take(&mut self.lines.lines).freeze()?;
        tree.dividers = take(&mut self.dividers).freeze()?;
        tree.cuts = take(&mut self.cuts).freeze()?;
        tree.entries = take(&mut self.entries).freeze()?;
        Ok(tree)
    }

    #[inline(never)]
    fn schedule(&mut self, trapezoid: Trapezoid, branch: Branch) -> Result<(), NoRoom> {
        self.tasks.push(Task::Build(Trapezoid { branch, ..trapezoid }))
    }

    /// Schedules carrying the winding numbers over the lines in `spanning`.
    #[inline(never)]
    fn schedule_crossing(&mut self, way: i32) -> Result<(), NoRoom> {
        self.spanning.iter().try_for_each(|&line| self.tasks.push(Task::Cross(line, way)))
    }

    fn line(&self, line: u32) -> &Line {
        &self.lines.lines[line as usize]
    }

    /// The entries that a list of the lines from `start` on would have.
    #[inline(never)]
    fn weight(&self, start: usize) -> usize {
        self.stack[start..].iter().map(|&line| self.lines.terms(line).len()).sum()
    }

    /// Whether the lines from `start` on are many, belong to few faces, and fit a segment tree.
    #[inline(never)]
    fn suits_segment_trees(&self, start: usize) -> bool {
        let (lines, mut faces, mut face_count) = (&self.stack[start..], [NONE; FEW_FACES], 0);
        // Collect the distinct faces, and give up at the first one too many.
        for term in lines.iter().flat_map(|&line| self.lines.terms(line)) {
            if !faces.contains(&term.face) {
                let Some(free) = faces.get_mut(face_count) else { return false };
                (*free, face_count) = (term.face, face_count + 1);
            }
        }
        lines.len() >= 2 * LONG_RUN * face_count.max(1)
            && lines.iter().all(|&line| segment_tree::takes(self.line(line)))
    }

    /// Whether nearly all of a sample of lines are crossed by some other.
    fn do_most_lines_cross(&mut self) -> bool {
        let lines = &self.lines.lines;
        // Of sixteen lines at random, at most four may be free of crossings.
        let sample = (0..16).map(|_| &lines[self.random.below(lines.len())]);
        sample.filter(|line| !lines.iter().any(|other| line.crosses(other))).nth(4).is_none()
    }

    #[inline(never)]
    fn build(&mut self, trapezoid: Trapezoid) -> Result<(), NoRoom> {
        let Trapezoid { start, slab, branch, ceiling } = trapezoid;
        // Case 1: no line enters the trapezoid, so one face owns all of it.
        if self.stack.len() == start {
            self.hang(branch, Link::leaf(self.windings.lowest_filled()));
            return Ok(());
        }
        self.survey(start, &slab)?;
        let mut is_tangled = false;
        if 2 * self.spanning.len() >= self.stack.len() - start {
            // Case 2: most lines span it, and one that nothing meets can divide it.
            if let Some(line) = self.find_divider(start, &slab) {
                return self.divide(trapezoid, line);
            }
            // Without crossings, each line that cannot divide has a vertex on it or runs along
            // another. So if there are few vertices and no such pair, lines do cross here.
            if self.spanning.len() > 2 * self.inner.len() {
                if self.merge_spanning(start, &slab)? {
                    return self.schedule(trapezoid, branch);
                }
                is_tangled = true;
            }
        }
        // Case 3: lines cross, and a cut is not worth it or cannot be paid for.
        if is_tangled
            && (self.stack.len() - start <= SHORT_LIST
                || 2 * self.weight(start) > ceiling.saturating_sub(self.spent)
                || self.suits_segment_trees(start))
        {
            return self.list(trapezoid);
        }
        // Case 4: cut it at its median vertex, or if it has none, halfway across.
        match self.median().or_else(|| middle(&slab)) {
            Some(point) => self.cut(trapezoid, point),
            None => self.list(trapezoid),
        }
    }

    /// Fills `spanning` and `inner` for the lines from `start` on.
    fn survey(&mut self, start: usize, slab: &Slab) -> Result<(), NoRoom> {
        self.spanning.clear();
        self.inner.clear();
        // A line either has an end strictly between the walls, or spans the slab.
        for &id in &self.stack[start..] {
            let line = &self.lines.lines[id as usize];
            if line.from > slab.left {
                self.inner.push(line.from)?;
            }
            if line.to < slab.right {
                self.inner.push(line.to)?;
            } else if line.from <= slab.left {
                self.spanning.push(id)?;
            }
        }
        Ok(())
    }

    fn median(&mut self) -> Option<Point> {
        let half = self.inner.len().checked_sub(1)? / 2;
        Some(select_point(&mut self.inner, half))
    }

    /// A spanning line that nothing meets, and that leaves a fair share on either side if any does.
    fn find_divider(&mut self, start: usize, slab: &Slab) -> Option<u32> {
        let count = self.stack.len() - start;
        let mut best: Option<(usize, u32)> = None;
        for attempt in 0..TRIES.min(self.spanning.len()) {
            // Of a few spanning lines each is tried, and of many, one that a sample favours.
            let line = match self.spanning.len() {
                ..=TRIES => {
                    self.spanning[(attempt + self.spanning.len() / 2) % self.spanning.len()]
                }
                _ => self.promising_line(start, slab),
            };
            if let Some(larger) = self.larger_side(line, self.stack[start..].iter().copied(), slab)
            {
                // A divider that sets a quarter of the lines aside is taken at once.
                if 4 * larger <= 3 * count {
                    return Some(line);
                }
                best = Some(best.map_or((larger, line), |best| best.min((larger, line))));
            }
        }
        // A poor divider is still the best step if there is no vertex to cut at.
        let is_fair = |larger: usize| 16 * larger <= 15 * count || self.inner.is_empty();
        best.filter(|&(larger, _)| is_fair(larger)).map(|(_, line)| line)
    }

    /// Of a few spanning lines, the one that best halves a sample.
    fn promising_line(&mut self, start: usize, slab: &Slab) -> u32 {
        let count = self.stack.len() - start;
        // The sample grows with the root of the count, so choosing costs less than testing the
        // choice.
        let size = ((count as f64).sqrt() as usize / 2).clamp(1, 32);
        let sample: [u32; 64] = std::array::from_fn(|index| match index < 2 * size {
            true => self.stack[start + self.random.below(count)],
            false => NONE,
        });
        let mut best = (usize::MAX, NONE);
        for _ in 0..size.min(12) {
            let line = self.spanning[self.random.below(self.spanning.len())];
            let larger = self.larger_side(line, sample[..2 * size].iter().copied(), slab);
            best = best.min((larger.unwrap_or(usize::MAX), line));
        }
        best.1
    }

    /// How many of the lines are on the fuller side of a divider, unless one meets it.
    #[inline(never)]
    fn larger_side(
        &self,
        divider: u32,
        lines: impl Iterator<Item = u32>,
        slab: &Slab,
    ) -> Option<usize> {
        let (divider, mut counts) = (self.line(divider), [0; 3]);
        for line in lines {
            // A line that meets the divider has no count, and ends the trial.
            *counts.get_mut(divider.position_of(self.line(line), slab) as usize)? += 1;
        }
        Some(counts[Position::Below as usize].max(counts[Position::Above as usize]))
    }

    /// Makes one line of the spanning lines on each straight line. False if there are no such two.
    #[inline(never)]
    fn merge_spanning(&mut self, start: usize, slab: &Slab) -> Result<bool, NoRoom> {
        let order = |lines: &Lines, a: u32, b: u32| {
            lines.lines[a as usize].order_of_carriers(&lines.lines[b as usize])
        };
        let before = self.stack.len();
        // Sort the spanning lines by their straight lines, and take them off the stack.
        self.spanning.quicksort_by(|&a, &b| order(&self.lines, a, b));
        let others =
            keep(&mut self.stack[start..], |line| !self.lines.lines[line as usize].spans(slab));
        self.stack.truncate(start + others);
        // Put back one line for each group that shares a straight line.
        let mut rest = &self.spanning[..];
        while let Some(&first) = rest.first() {
            let count = rest.iter().take_while(|&&line| order(&self.lines, first, line).is_eq());
            let (group, later) = rest.split_at(count.count());
            self.stack.push(if group.len() == 1 { first } else { self.lines.merge(group)? })?;
            rest = later;
        }
        Ok(self.stack.len() < before)
    }

    /// Hangs a link on a branch, and returns the two branches of the node that it leads to.
    #[inline(never)]
    fn hang(&mut self, Branch { parent, side, depth }: Branch, link: Link) -> [Branch; 2] {
        self.depth = self.depth.max(depth);
        // Only the root hangs from no divider and no cut.
        match parent.kind() {
            Link::DIVIDER => self.dividers[parent.index()].children[side] = link,
            Link::CUT => self.cuts[parent.index()].children[side] = link,
            _ => self.root = link,
        }
        [0, 1].map(|side| Branch { parent: link, side, depth: depth + 1 })
    }

    /// The ceiling of the child whose lines start at `middle`, which is built first. The other gets
    /// all that it leaves.
    #[inline(never)]
    fn first_ceiling(&self, Trapezoid { start, ceiling, .. }: Trapezoid, middle: usize) -> usize {
        let (spent, end) = (self.spent, self.stack.len());
        // What is left of the allowance is shared in proportion to the lines.
        let share = (end - middle) as f64 / (end - start).max(1) as f64;
        spent + (ceiling.saturating_sub(spent) as f64 * share) as usize
    }

    #[inline(never)]
    fn divide(&mut self, trapezoid: Trapezoid, mut line: u32) -> Result<(), NoRoom> {
        let Trapezoid { start, slab, .. } = trapezoid;
        let divider = *self.line(line);
        // Step 1: sort the lines into those below the divider, above it and along it.
        let (mut middle, mut next, mut along) = (start, start, self.stack.len());
        while next < along {
            match divider.position_of(self.line(self.stack[next]), &slab) {
                Position::Below => {
                    self.stack.swap(middle, next);
                    (middle, next) = (middle + 1, next + 1);
                }
                Position::Above => next += 1,
                _ => {
                    along -= 1;
                    self.stack.swap(next, along);
                }
            }
        }
        // The lines along the divider become one line, which has all their terms.
        if self.stack.len() - along > 1 {
            line = self.lines.merge(&self.stack[along..])?;
        }
        self.stack.truncate(along);

        // Step 2: add the node.
        let link = Link::new(Link::DIVIDER, self.dividers.len())?;
        self.dividers.push(Divider { line, children: [link; 2] })?;
        let [below, above] = self.hang(trapezoid.branch, link);

        // Step 3: list the lines that the left wall meets from the floor to just above the divider.
        self.spanning.clear();
        let (lines, below_lines) = (&self.lines.lines, self.stack[start..middle].iter().copied());
        self.spanning.extend(below_lines.filter(|&line| lines[line as usize].from <= slab.left))?;
        self.spanning.push(line)?;

        // Step 4: schedule the two sides, last task first. The winding numbers are carried over those
        // lines for the upper side, and back afterwards. The smaller side is built first, so that a
        // tangle on the larger keeps most of the allowance.
        let is_below_first = middle - start < along - middle;
        if is_below_first {
            // Three reversals exchange the two sides, and keep the order within each.
            for part in [start..middle, middle..along, start..along] {
                reverse(&mut self.stack[part]);
            }
            middle = start + (along - middle);
        }
        let first = Trapezoid {
            start: middle,
            ceiling: self.first_ceiling(trapezoid, middle),
            ..trapezoid
        };
        if !is_below_first {
            self.schedule(trapezoid, below)?;
        }
        self.schedule_crossing(-1)?;
        self.schedule(if is_below_first { trapezoid } else { first }, above)?;
        self.schedule_crossing(1)?;
        if is_below_first { self.schedule(first, below) } else { Ok(()) }
    }

    #[inline(never)]
    fn cut(&mut self, trapezoid: Trapezoid, point: Point) -> Result<(), NoRoom> {
        let Trapezoid { start, slab, .. } = trapezoid;
        // Step 1: find the answer at the point itself, by climbing to it from the floor and back.
        let lines = &self.lines;
        let mut touched = NONE;
        self.spanning.clear();
        for &line in &self.stack[start..] {
            // The lines under the point are those that the climb crosses.
            let (is_on, is_under) = lines.lines[line as usize].place(point);
            touched = if is_on { touched.min(lines.terms(line)[0].face) } else { touched };
            if is_under {
                self.spanning.push(line)?;
            }
        }
        self.spanning.iter().for_each(|&line| self.windings.cross(lines.terms(line), 1));
        let owner = self.windings.lowest_filled();
        self.spanning.iter().for_each(|&line| self.windings.cross(lines.terms(line), -1));

        // Step 2: keep the lines that reach the right half, and stack those of the left half on top.
        self.spanning.clear();
        let reaching_left = self.stack[start..].iter().copied();
        self.spanning
            .extend(reaching_left.filter(|&line| lines.lines[line as usize].from < point))?;
        let middle =
            start + keep(&mut self.stack[start..], |line| lines.lines[line as usize].to > point);
        self.stack.truncate(middle);
        self.stack.extend_from_slice(&self.spanning)?;

        // Step 3: add the node. Both halves have the same floor, and so the same winding numbers.
        let link = Link::new(Link::CUT, self.cuts.len())?;
        self.cuts.push(Cut { point, touched, owner, children: [link; 2] })?;
        let [left, right] = self.hang(trapezoid.branch, link);
        let ceiling = self.first_ceiling(trapezoid, middle);
        self.schedule(Trapezoid { slab: Slab { left: point, ..slab }, ..trapezoid }, right)?;
        let slab = Slab { right: point, ..slab };
        self.schedule(Trapezoid { start: middle, slab, ceiling, ..trapezoid }, left)
    }

    #[inline(never)]
    fn list(&mut self, Trapezoid { start, slab, branch, .. }: Trapezoid) -> Result<(), NoRoom> {
        // Step 1: make an entry for each face of each line.
        let (first, entries) = (self.entries.len(), &mut self.entries);
        for &line in &self.stack[start..] {
            for term in self.lines.terms(line) {
                entries.push(Entry { face: term.face, line, rise: term.rise })?;
                // Moving each face's number into the list leaves only the faces that cover it all.
                let rise = self.windings.of(term.face);
                if rise != 0 {
                    entries.push(Entry { face: term.face, line: NONE, rise })?;
                    self.windings.set(term.face, 0);
                }
            }
        }
        // Step 2: find the lowest face that covers it all, and put the winding numbers back.
        let cover = self.windings.lowest_filled();
        for entry in entries[first..].iter().filter(|entry| entry.line == NONE) {
            self.windings.set(entry.face, entry.rise);
        }
        // Step 3: sort the entries by face, and drop the faces that the cover hides.
        entries[first..].quicksort_by_key(|entry| entry.face);
        let shown = entries[first..].partition_point(|entry| entry.face < cover);
        entries.truncate(first + shown);
        // The allowance pays for every line listed, even if a segment tree then takes it over.
        self.spent += shown + 2;
        self.index_long_runs(first, slab)?;
        // Step 4: end the list with the cover, which is filled everywhere, and an entry of no face.
        self.entries.extend([cover, NONE].map(|face| Entry { face, line: NONE, rise: 1 }))?;
        self.stack.truncate(start);
        self.hang(branch, Link::new(Link::LIST, first)?);
        Ok(())
    }

    /// Replaces the lines of each face that has many, in the entries from `first` on, with one entry
    /// for a segment tree.
    #[inline(never)]
    fn index_long_runs(&mut self, first: usize, slab: Slab) -> Result<(), NoRoom> {
        let (listed, lines) = (Buf::from_slice(&self.entries[first..])?, &self.lines.lines);
        self.entries.truncate(first);
        let fits = |entry: &&Entry| lines.get(entry.line as usize).is_some_and(segment_tree::takes);
        for run in listed.chunk_by(|a, b| a.face == b.face) {
            // A short run is quicker to scan than a tree is to search.
            if run.len() < LONG_RUN {
                self.entries.extend_from_slice(run)?;
                continue;
            }
            // The face's constant, and any line too large for the filter, stay in the list.
            let members = run.iter().filter(fits).map(|entry| (entry.line, entry.rise));
            let root = self.segment_trees.add(lines, members, slab)?;
            self.entries.push(Entry { line: Entry::SEGMENT_TREE + root, rise: 0, ..run[0] })?;
            self.entries.extend(run.iter().filter(|entry| !fits(entry)).copied())?;
        }
        Ok(())
    }
}

#[inline(never)]
fn reverse(lines: &mut [u32]) {
    lines.reverse();
}

/// Moves the lines that pass to the front, in order, and counts them. The rest are overwritten.
fn keep(lines: &mut [u32], passes: impl Fn(u32) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..lines.len() {
        // Each line is written down, and kept only if it passes, so no branch is missed.
        lines[kept] = lines[index];
        kept += usize::from(passes(lines[kept]));
    }
    kept
}

/// A point about halfway between two finite walls, if there is one.
fn middle(&Slab { left, right }: &Slab) -> Option<Point> {
    // Walls that are neighbouring doubles have nothing between them.
    let point = Point::new(left.x.midpoint(right.x), left.y.midpoint(right.y));
    (left < point && point < right).then_some(point)
}
