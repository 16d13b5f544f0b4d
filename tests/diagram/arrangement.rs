//! Diagrams whose answers are known without locating anything: the cells of an arrangement of lines.

use fastrand::Rng;
use polyloc::{Diagram, Edges, Error, NONE, Options, Point};

use crate::common::oracle::orient;

/// An edge as `Diagram::new` takes it.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub ends: [Point; 2],
    /// On its left and on its right.
    pub faces: [u32; 2],
    pub is_open: [bool; 2],
}

impl Edge {
    pub fn reversed(self) -> Self {
        let Self { ends: [a, b], faces: [left, right], is_open: [start, end] } = self;
        Self { ends: [b, a], faces: [right, left], is_open: [end, start] }
    }
}

/// The vertices, the left and the right faces, and the open ends.
pub fn arrays(edges: &[Edge]) -> (Vec<Point>, [Vec<u32>; 2], Vec<u8>) {
    (
        edges.iter().flat_map(|edge| edge.ends).collect(),
        [0, 1].map(|side| edges.iter().map(|edge| edge.faces[side]).collect()),
        edges
            .iter()
            .map(|edge| u8::from(edge.is_open[0]) + 2 * u8::from(edge.is_open[1]))
            .collect(),
    )
}

pub fn build(edges: &[Edge], options: &Options) -> Result<Diagram, Error> {
    let (vertices, [left, right], open_ends) = arrays(edges);
    let edges = Edges { indices: None, left_faces: &left, right_faces: Some(&right) };
    Diagram::new(&vertices, edges, Some(&open_ends), options)
}

const DIRECTIONS: [[i32; 2]; 4] = [[1, 0], [0, 1], [1, 1], [1, -1]];
/// One direction between each two of those, both ways.
const BETWEEN: [[i32; 2]; 8] =
    [[2, 1], [1, 2], [-1, 2], [-2, 1], [-2, -1], [-1, -2], [1, -2], [2, -1]];

fn point([x, y]: [i32; 2]) -> Point {
    Point::new(x.into(), y.into())
}

fn cross(a: [i32; 2], b: [i32; 2]) -> i32 {
    a[0] * b[1] - a[1] * b[0]
}

/// Level, upright and diagonal lines, which meet only at integers. Each cell has a face by a hash of
/// its sides of the lines, so neighbouring cells may share one.
pub struct Arrangement {
    /// A point of each line, and its direction.
    lines: Vec<[[i32; 2]; 2]>,
    face_count: u32,
    seed: u64,
}

impl Arrangement {
    pub fn new(rng: &mut Rng, most_lines: usize) -> Self {
        let (mut lines, kinds) = (Vec::<[[i32; 2]; 2]>::new(), rng.usize(1..16));
        while lines.is_empty() || rng.usize(..most_lines) > 0 && lines.len() < most_lines {
            let (kind, through) = (rng.usize(..4), [(); 2].map(|()| 2 * rng.i32(-3..=3)));
            let is_same = |&[on, way]: &[[i32; 2]; 2]| {
                way == DIRECTIONS[kind] && cross(way, on) == cross(way, through)
            };
            if kinds >> kind & 1 == 1 && !lines.iter().any(is_same) {
                lines.push([through, DIRECTIONS[kind]]);
            }
        }
        Self { lines, face_count: [2, 3, 1000][rng.usize(..3)], seed: rng.u64(..) }
    }

    /// The face just beside a point, in a direction that no line has.
    fn face_towards(&self, from: Point, towards: [i32; 2]) -> u32 {
        let sides = self.lines.iter().fold(self.seed, |sides, &[on, way]| {
            let side = orient(point(on), point([on[0] + way[0], on[1] + way[1]]), from);
            sides.rotate_left(1) ^ u64::from(if side == 0 { cross(way, towards) } else { side } > 0)
        });
        Rng::with_seed(sides).u32(..self.face_count).checked_sub(1).unwrap_or(NONE)
    }

    pub fn locate(&self, query: Point) -> u32 {
        BETWEEN.iter().map(|&towards| self.face_towards(query, towards)).min().unwrap()
    }

    /// The edges, in any order and direction. Some are given from each side apart, and some that
    /// separate nothing are left out. Those of one direction run on past vertices where they can, which
    /// makes T-junctions and partial overlaps.
    pub fn edges(&self, rng: &mut Rng) -> Vec<Edge> {
        let (mut edges, running_on) = (Vec::<Edge>::new(), DIRECTIONS[rng.usize(..4)]);
        for &[on, way] in &self.lines {
            // Cut the line where the others meet it. The first and the last cut are its open ends.
            let others = self.lines.iter().filter(|other| other[1] != way);
            let mut cuts: Vec<_> = others
                .map(|&[from, along]| {
                    cross([from[0] - on[0], from[1] - on[1]], along) / cross(way, along)
                })
                .collect();
            cuts.sort();
            cuts.dedup();
            cuts.insert(0, cuts.first().unwrap_or(&0) - rng.i32(1..4));
            cuts.push(cuts[cuts.len() - 1] + rng.i32(1..4));
            let at = |along: f64| {
                Point::new(
                    f64::from(on[0]) + along * f64::from(way[0]),
                    f64::from(on[1]) + along * f64::from(way[1]),
                )
            };
            let left = BETWEEN.into_iter().find(|&towards| cross(way, towards) > 0).unwrap();
            let passes: &[[bool; 2]] =
                if rng.bool() { &[[true; 2]] } else { &[[true, false], [false, true]] };
            for is_given in passes {
                let first = edges.len();
                for (index, pair) in cuts.windows(2).enumerate() {
                    let middle = at(f64::from(pair[0] + pair[1]) / 2.0);
                    let faces = [left, left.map(|part| -part)]
                        .map(|towards| self.face_towards(middle, towards));
                    let edge = Edge {
                        ends: [pair[0], pair[1]].map(|along| at(along.into())),
                        faces: [0, 1].map(|side| if is_given[side] { faces[side] } else { NONE }),
                        is_open: [index == 0, index + 2 == cuts.len()],
                    };
                    match edges[first..].last_mut() {
                        Some(last)
                            if way == running_on
                                && last.faces == edge.faces
                                && last.ends[1] == edge.ends[0] =>
                        {
                            (last.ends[1], last.is_open[1]) = (edge.ends[1], edge.is_open[1]);
                        }
                        Some(_) if passes.len() == 1 && faces[0] == faces[1] && rng.bool() => {}
                        _ => edges.push(edge),
                    }
                }
            }
        }
        rng.shuffle(&mut edges);
        edges.into_iter().map(|edge| if rng.bool() { edge.reversed() } else { edge }).collect()
    }
}

/// Points on the lines and at their meetings, a hair beside those, and as far away as doubles go.
pub fn queries(rng: &mut Rng, count: usize) -> Vec<Point> {
    let query = |_| {
        let scale = [0.5, 1.0, 2.0, 2.0, 2e15, 1e307][rng.usize(..6)];
        let [x, y] = [(); 2].map(|()| f64::from(rng.i32(-7..=7)) * scale);
        match rng.u32(..8) {
            0 => Point::new(x.next_up(), y),
            1 => Point::new(x, y.next_down()),
            2 => Point::new(x / scale, y),
            3 => Point::new(x, y / scale),
            _ => Point::new(x, y),
        }
    };
    (0..count).map(query).collect()
}
