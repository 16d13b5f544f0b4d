//! Puts segments in the order of their box tree, by cutting them in two again and again.
//!
//! Short segments are cut by a vertical or a horizontal line, as in a k-d tree. Long ones would
//! straddle such a line, and leave two halves that cover the same ground. Segments that do not cross
//! then lie side by side, like rungs or spokes, so the cut is made along them instead.

use super::Segment;

use super::distance::{advance, cross, direction, dot, offset, size};
use crate::base::{Buf, NoRoom, Sort};
use crate::geom::{Bounds, Point, greater};
use crate::index::box_tree::{WIDTH, first_cut};

/// How many segments are looked at to choose a cut.
const SAMPLE: usize = 16;

#[derive(Clone, Copy)]
struct Item {
    centre: Point,
    /// The centre's place across the cut that is being made.
    key: f64,
    index: u32,
}

pub(super) fn arrange(segments: &mut [Segment]) -> Result<(), NoRoom> {
    let item =
        |(index, segment): (u32, &Segment)| Item { centre: along(segment, 0.5), key: 0.0, index };
    let mut items = Buf::collect((0..).zip(&*segments).map(item))?;
    cut_all(&mut items, segments);
    let arranged = Buf::collect(items.iter().map(|item| segments[item.index as usize]))?;
    segments.copy_from_slice(&arranged);
    Ok(())
}

fn along(segment: &Segment, share: f64) -> Point {
    let mix = |a: f64, b: f64| a * (1.0 - share) + b * share;
    Point::new(mix(segment.a.x, segment.b.x), mix(segment.a.y, segment.b.y))
}

fn cut_all(items: &mut [Item], segments: &[Segment]) {
    if items.len() <= WIDTH {
        return;
    }
    let (cut, rank) = (Cut::choose(items, segments), first_cut(items.len(), WIDTH));
    items.iter_mut().for_each(|item| item.key = cut.key(item.centre));
    items.select_by(rank, |a, b| a.key.total_cmp(&b.key));
    let (before, after) = items.split_at_mut(rank);
    cut_all(before, segments);
    cut_all(after, segments);
}

/// A family of lines that sweeps the plane.
#[derive(Clone, Copy)]
enum Cut {
    Vertical,
    Horizontal,
    Pencil(Pencil),
}

impl Cut {
    fn choose(items: &[Item], segments: &[Segment]) -> Self {
        // The usual cut goes across the longer side of the centres' box.
        let centres = Bounds::of(items.iter().map(|item| item.centre));
        let Bounds { min, max } = centres;
        let is_wide = max.x * 0.5 - min.x * 0.5 > max.y * 0.5 - min.y * 0.5;
        let upright = if is_wide { Self::Vertical } else { Self::Horizontal };
        if items.len() < SAMPLE {
            return upright;
        }
        // The offsets vary, so that the sample does not fall in step with regular input.
        let sample: [Segment; SAMPLE] = std::array::from_fn(|i| {
            let step = items.len() / SAMPLE;
            segments[items[i * step + i * 7 % step].index as usize]
        });
        // Most sets have no long segments, and that is quick to see.
        let extent = size(offset(min, max));
        let is_long = |segment: &&Segment| 4.0 * size(offset(segment.a, segment.b)) > extent;
        if centres.magnitude() > 1e100 || sample.iter().filter(is_long).count() < SAMPLE / 4 {
            return upright;
        }
        let straddling = upright.straddling(&sample);
        match Pencil::through(&sample).map(Self::Pencil) {
            Some(pencil) if 2 * pencil.straddling(&sample) < straddling.max(1) => pencil,
            _ => upright,
        }
    }

    /// Which line of the family passes through the point. Never NaN.
    #[inline]
    fn key(&self, point: Point) -> f64 {
        match self {
            Self::Vertical => point.x,
            Self::Horizontal => point.y,
            Self::Pencil(pencil) => greater(pencil.angle(point), f64::MIN),
        }
    }

    /// How many of the sample cross the line that halves it. Their very ends do not count, since
    /// every line of a pencil passes through a fan's hub.
    fn straddling(&self, sample: &[Segment; SAMPLE]) -> usize {
        let mut keys = sample.map(|segment| self.key(along(&segment, 0.5)));
        keys.quicksort_by(f64::total_cmp);
        let middle = keys[SAMPLE / 2 - 1] * 0.5 + keys[SAMPLE / 2] * 0.5;
        let is_before = |segment: &Segment, share| self.key(along(segment, share)) < middle;
        sample
            .iter()
            .filter(|segment| is_before(segment, 0.0625) != is_before(segment, 0.9375))
            .count()
    }
}

/// All the lines through the point where two given lines meet, or parallel to both if they do not.
#[derive(Clone, Copy)]
struct Pencil {
    /// A point and a unit direction for each.
    lines: [(Point, Point); 2],
    /// The value of `heights` at which the angle is 0.
    middle: Point,
}

impl Pencil {
    /// Takes the two long segments that lie furthest to either side of the longest.
    fn through(sample: &[Segment; SAMPLE]) -> Option<Self> {
        let length = |segment: &Segment| size(offset(segment.a, segment.b));
        let longest = sample.iter().max_by(|s, t| length(s).total_cmp(&length(t)))?;
        let heading = direction(longest.a, longest.b);
        let aside = |segment: &&Segment| cross(heading, offset(longest.a, along(segment, 0.5)));
        let long = sample.iter().filter(|segment| 8.0 * length(segment) > length(longest));
        let by_side = |s: &&Segment, t: &&Segment| aside(s).total_cmp(&aside(t));
        let outermost = [long.clone().min_by(by_side)?, long.max_by(by_side)?];
        let lines = outermost.map(|segment| (segment.a, direction(segment.a, segment.b)));
        let mut pencil = Self { lines, middle: Point::default() };
        let share = 1.0 / SAMPLE as f64;
        let mean = sample
            .iter()
            .fold(Point::default(), |sum, segment| advance(sum, along(segment, 0.5), share));
        pencil.middle = pencil.heights(mean);
        (length(longest) < 1e100 && outermost[0].order(outermost[1]).is_ne()).then_some(pencil)
    }

    /// The signed distances from the two lines. Their ratio is constant along each line of the pencil.
    #[inline]
    fn heights(&self, point: Point) -> Point {
        self.lines.map(|(origin, heading)| cross(heading, offset(origin, point))).into()
    }

    /// A number from -2 to 2 that rises with the angle of `heights`. Unlike a bearing it is not
    /// rounded to an integer, since a wedge may be thinner than any fixed step.
    #[inline]
    fn angle(&self, point: Point) -> f64 {
        let heights = self.heights(point);
        let (ahead, aside) = (dot(self.middle, heights), cross(self.middle, heights));
        let slope = aside / greater(ahead.abs() + aside.abs(), f64::MIN_POSITIVE);
        if ahead >= 0.0 { slope } else { 2_f64.copysign(aside) - slope }
    }
}
