//! Puts segments in the order of their box tree, by cutting them in two again and again.
//!
//! Short segments are cut by a vertical or a horizontal line, as in a k-d tree. Long ones would
//! straddle such a line, and leave two halves that cover the same ground. Segments that do not cross
//! then lie side by side, like rungs or spokes, so the cut is made along them instead.

use super::Segment;
use super::distance::{advance, cross, direction, dot, offset, size};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, greater};
use crate::index::box_tree::{Centre, WIDTH, first_cut, permute, rolled, select_along};

/// How many segments are looked at to choose a cut.
const SAMPLE: usize = 16;

/// A segment's midpoint, then its place across a slanting cut, and its index.
type Item = Centre<3>;

#[inline(never)]
pub(super) fn arrange(segments: &mut [Segment]) -> Result<(), NoRoom> {
    let mut items = Buf::with_capacity(segments.len())?;
    for (index, segment) in (0..).zip(&*segments) {
        let Point { x, y } = along(segment, 0.5);
        items.push(([x, y, 0.0], index))?;
    }
    cut_all(&mut items, segments);
    permute(segments, items)
}

fn centre(&([x, y, _], _): &Item) -> Point {
    Point::new(x, y)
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
    // An upright cut orders the items by a coordinate that they already have.
    let axis = match cut {
        Cut::Vertical => 0,
        Cut::Horizontal => 1,
        Cut::Pencil(pencil) => {
            items.iter_mut().for_each(|item| item.0[2] = pencil.key(centre(item)));
            2
        }
    };
    select_along(items, axis, rank);
    let (before, after) = items.split_at_mut(rank);
    cut_all(before, segments);
    cut_all(after, segments);
}

fn length(segment: &Segment) -> f64 {
    size(offset(segment.a, segment.b))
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
        let centres = Bounds::of(items.iter().map(centre));
        let Bounds { min, max } = centres;
        let is_wide = max.x * 0.5 - min.x * 0.5 > max.y * 0.5 - min.y * 0.5;
        let upright = if is_wide { Self::Vertical } else { Self::Horizontal };
        if items.len() < SAMPLE {
            return upright;
        }
        // The offsets vary, so that the sample does not fall in step with regular input.
        let (mut sample, step) = ([&segments[0]; SAMPLE], items.len() / SAMPLE);
        let (extent, mut long) = (size(offset(min, max)), 0);
        for (i, segment) in rolled(SAMPLE).zip(&mut sample) {
            *segment = &segments[items[i * step + i * 7 % step].1 as usize];
            long += usize::from(4.0 * length(segment) > extent);
        }
        // Most sets have no long segments, and that is quick to see.
        if centres.magnitude() > 1e100 || long < SAMPLE / 4 {
            return upright;
        }
        // A pencil is taken only if it cuts fewer than half as many segments.
        let straddling = upright.straddling(&sample);
        match Pencil::through(&sample).map(Self::Pencil) {
            Some(pencil) if 2 * pencil.straddling(&sample) < straddling.max(1) => pencil,
            _ => upright,
        }
    }

    /// Which line of the family passes through the point. Never NaN.
    #[inline(never)]
    fn key(&self, point: Point) -> f64 {
        match self {
            Self::Vertical => point.x,
            Self::Horizontal => point.y,
            Self::Pencil(pencil) => pencil.key(point),
        }
    }

    /// How many of the sample cross the line that halves it. Their very ends do not count, since
    /// every line of a pencil passes through a fan's hub.
    #[inline(never)]
    fn straddling(&self, sample: &[&Segment; SAMPLE]) -> usize {
        let mut keys: [Item; SAMPLE] = Default::default();
        for (key, segment) in keys.iter_mut().zip(each(sample)) {
            key.0[0] = self.key(along(segment, 0.5));
        }
        let middle = select_along(&mut keys, 0, SAMPLE / 2 - 1) * 0.5
            + select_along(&mut keys, 0, SAMPLE / 2) * 0.5;
        let is_before = |segment: &Segment, share| self.key(along(segment, share)) < middle;
        each(sample)
            .filter(|segment| is_before(segment, 0.0625) != is_before(segment, 0.9375))
            .count()
    }
}

fn each<'a>(sample: &[&'a Segment; SAMPLE]) -> impl Iterator<Item = &'a Segment> {
    rolled(SAMPLE).map(|at| sample[at % SAMPLE])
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
    #[inline(never)]
    fn through(sample: &[&Segment; SAMPLE]) -> Option<Self> {
        let longest = each(sample).max_by(|s, t| length(s).total_cmp(&length(t)))?;
        let heading = direction(longest.a, longest.b);
        // Short segments point anywhere, so only long ones may set a line.
        let mut outermost: Option<[(f64, &Segment); 2]> = None;
        for segment in each(sample).filter(|segment| 8.0 * length(segment) > length(longest)) {
            let aside = cross(heading, offset(longest.a, along(segment, 0.5)));
            let [right, left] = outermost.get_or_insert([(aside, segment); 2]);
            *right = if aside.total_cmp(&right.0).is_lt() { (aside, segment) } else { *right };
            *left = if aside.total_cmp(&left.0).is_ge() { (aside, segment) } else { *left };
        }
        let outermost = outermost?.map(|(_, segment)| segment);
        let lines = outermost.map(|segment| (segment.a, direction(segment.a, segment.b)));
        let mut pencil = Self { lines, middle: Point::default() };
        // Angles are measured from the middle of the sample, so that they wrap round far from it.
        let share = 1.0 / SAMPLE as f64;
        let mean = each(sample)
            .fold(Point::default(), |sum, segment| advance(sum, along(segment, 0.5), share));
        pencil.middle = pencil.heights(mean);
        (length(longest) < 1e100 && !outermost[0].is_copy_of(outermost[1])).then_some(pencil)
    }

    /// [`Self::angle`], but never NaN.
    #[inline(always)]
    fn key(&self, point: Point) -> f64 {
        greater(self.angle(point), f64::MIN)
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
        // The slope goes from -1 to 1 over the half turn ahead, and is mirrored for the half
        // behind.
        let slope = aside / greater(ahead.abs() + aside.abs(), f64::MIN_POSITIVE);
        if ahead >= 0.0 { slope } else { 2_f64.copysign(aside) - slope }
    }
}
