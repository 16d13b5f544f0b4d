//! Vertical rays under the methods whose own structure cannot shoot them.

use std::cmp::Ordering;

use crate::base::{Boxed, Buf, Options, Result, Status};
use crate::geom::{Bounds, NONE, Point, Shape, compare_heights, orient};
use crate::index::box_tree::BoxTree;
use crate::index::edges::Segment;
use crate::index::subdivision::Planar;

/// How many edges share one of the tree's smallest boxes.
const GROUP: usize = 4;

#[derive(Debug)]
pub(super) enum RayIndex {
    Scan,
    Slabs(Boxed<Planar>),
    /// For edges that cross.
    Boxes(Boxed<Boxes>),
}

#[derive(Debug)]
pub(super) struct Boxes {
    tree: BoxTree,
    edges: Buf<Segment>,
    height: f64,
}

impl RayIndex {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        if !options.index_rays || Planar::has_rays(options.method) {
            return Ok(Self::Scan);
        }
        match Planar::for_rays(shape) {
            Err(error) if error.status() == Status::InvalidGeometry => {}
            slabs => return Ok(Self::Slabs(Boxed::new(slabs?)?)),
        }
        let mut edges = Segment::all_of(shape)?;
        let tree = BoxTree::new(&mut edges, GROUP, Segment::bounds)?;
        let Bounds { min, max } =
            edges.iter().map(Segment::bounds).fold(Bounds::EMPTY, Bounds::union);
        Ok(Self::Boxes(Boxed::new(Boxes { tree, edges, height: max.y - min.y })?))
    }

    /// The query is finite.
    pub fn first_edge(&self, shape: &Shape, query: Point, upwards: bool) -> u32 {
        let mut ray = Ray { from: query, way: if upwards { 1 } else { -1 }, first: None };
        match self {
            Self::Slabs(slabs) => return slabs.ray(query, upwards).unwrap_or(NONE),
            Self::Scan => Segment::each_of(shape).for_each(|edge| ray.offer(edge)),
            Self::Boxes(boxes) => boxes.shoot(&mut ray),
        }
        ray.first.map_or(NONE, |(_, number)| number)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        match self {
            Self::Scan => 0,
            Self::Slabs(slabs) => size_of::<Planar>() + slabs.memory(),
            Self::Boxes(boxes) => size_of::<Boxes>() + boxes.tree.memory() + boxes.edges.memory(),
        }
    }
}

impl Boxes {
    /// Searches ever longer stretches of the ray, until one holds a meeting.
    fn shoot(&self, ray: &mut Ray) {
        let shares = [16384.0, 2048.0, 256.0, 32.0, 4.0].into_iter();
        for reach in shares.map(|share| self.height / share).chain([f64::INFINITY]) {
            let end = Point::new(ray.from.x, ray.from.y + f64::from(ray.way) * reach);
            self.tree.any_meeting(&Bounds::of([ray.from, end]), |group| {
                self.edges[GROUP * group..].iter().take(GROUP).for_each(|&edge| ray.offer(edge));
                false
            });
            let is_within = |(met, _)| ray.order(met, Meeting::At(end.y)).is_le();
            if end.y.is_infinite() || ray.first.is_some_and(is_within) {
                return;
            }
        }
    }
}

/// Where the ray's line meets an edge.
#[derive(Clone, Copy)]
enum Meeting {
    At(f64),
    /// An edge that is not vertical, from left to right.
    Across([Point; 2]),
}

struct Ray {
    from: Point,
    /// 1 upwards, -1 downwards.
    way: i32,
    first: Option<(Meeting, u32)>,
}

impl Ray {
    fn offer(&mut self, Segment { a, b, id }: Segment) {
        if a.x > self.from.x || b.x < self.from.x {
            return;
        }
        let met = if a.x < b.x {
            Meeting::Across([a, b])
        } else {
            Meeting::At(self.from.y.clamp(a.y, b.y))
        };
        if self.order(met, Meeting::At(self.from.y)).is_ge()
            && self
                .first
                .is_none_or(|(first, number)| self.order(met, first).then(id.cmp(&number)).is_lt())
        {
            self.first = Some((met, id));
        }
    }

    /// The order in which the ray's line, taken the ray's way, comes to two meetings.
    fn order(&self, first: Meeting, second: Meeting) -> Ordering {
        let x = self.from.x;
        let higher = match (first, second) {
            (Meeting::At(y), Meeting::At(other)) => i32::from(y > other) - i32::from(y < other),
            (Meeting::At(y), Meeting::Across([a, b])) => orient(a, b, Point::new(x, y)),
            (Meeting::Across([a, b]), Meeting::At(y)) => -orient(a, b, Point::new(x, y)),
            (Meeting::Across(edge), Meeting::Across(other)) if edge == other => 0,
            (Meeting::Across(edge), Meeting::Across(other)) => compare_heights(edge, other, x),
        };
        (higher * self.way).cmp(&0)
    }
}
