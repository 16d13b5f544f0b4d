//! The exact convex hull in space, by inserting the points in random order (Clarkson and Shor,
//! 1989). Each waiting point is kept at one face that it sees. Expected O(n log n).

use crate::base::{Buf, NoRoom};
use crate::geom::space::{Triangle, side_of_plane};
use crate::geom::{NONE, Point3};

/// Anticlockwise from outside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    pub vertices: [u32; 3],
    /// The face across the edge that starts at each vertex.
    pub neighbours: [u32; 3],
}

impl Face {
    #[inline]
    pub fn triangle(&self, points: &[Point3]) -> Triangle {
        self.vertices.map(|vertex| points[vertex as usize])
    }

    /// Where a vertex of the face is among its three.
    #[inline]
    pub fn place_of(&self, vertex: u32) -> usize {
        usize::from(self.vertices[1] == vertex) + 2 * usize::from(self.vertices[2] == vertex)
    }
}

#[derive(Clone, Copy)]
struct Slot {
    face: Face,
    /// The first of the points that wait here.
    waiting: u32,
    /// The point whose insertion removed the face, or `NONE`.
    removed_by: u32,
    /// The last search that came here.
    visit: u64,
}

struct Builder<'a> {
    points: &'a [Point3],
    slots: Buf<Slot>,
    free: Buf<u32>,
    /// For each point, the face at which it waits and the next point there.
    queue: Buf<[u32; 2]>,
    /// The faces that the new point sees.
    removed: Buf<u32>,
    /// For each vertex of the horizon, the new face on the edge that starts there.
    cone: Buf<u32>,
    trail: Buf<u32>,
    visits: u64,
}

/// The faces of the hull, none of them flat. The first four points span a volume.
pub(super) fn faces(points: &[Point3]) -> Result<Buf<Face>, NoRoom> {
    let mut builder = Builder {
        points,
        slots: Buf::new(),
        free: Buf::new(),
        queue: Buf::filled([NONE; 2], points.len())?,
        removed: Buf::new(),
        cone: Buf::filled(NONE, points.len())?,
        trail: Buf::new(),
        visits: 0,
    };
    let is_inverted = side_of_plane([points[0], points[1], points[2]], points[3]) > 0;
    let [a, b, c, d] = if is_inverted { [1, 0, 2, 3] } else { [0, 1, 2, 3] };
    let tetrahedron = [
        ([a, b, c], [1, 2, 3]),
        ([b, a, d], [0, 3, 2]),
        ([c, b, d], [0, 1, 3]),
        ([a, c, d], [0, 2, 1]),
    ];
    for (vertices, neighbours) in tetrahedron {
        builder.add(Face { vertices, neighbours })?;
    }
    for point in 4..points.len() as u32 {
        let seen = (0..4).find(|&face| builder.sees(point, face));
        builder.wait(point, seen.unwrap_or(NONE));
    }
    for point in 4..points.len() as u32 {
        if builder.queue[point as usize][0] != NONE {
            builder.insert(point)?;
        }
    }
    let Builder { slots, .. } = builder;
    let is_live = |slot: &&Slot| slot.removed_by == NONE;
    let mut live = 0;
    let numbers = Buf::collect(slots.iter().map(|slot| {
        live += u32::from(is_live(&slot));
        live.wrapping_sub(1)
    }))?;
    let mut faces = Buf::with_capacity(live as usize)?;
    faces.extend(slots.iter().filter(is_live).map(|Slot { face, .. }| Face {
        neighbours: face.neighbours.map(|neighbour| numbers[neighbour as usize]),
        ..*face
    }))?;
    Ok(faces)
}

impl Builder<'_> {
    fn sees(&self, point: u32, face: u32) -> bool {
        let triangle = self.slots[face as usize].face.triangle(self.points);
        side_of_plane(triangle, self.points[point as usize]) > 0
    }

    fn add(&mut self, face: Face) -> Result<u32, NoRoom> {
        let slot = Slot { face, waiting: NONE, removed_by: NONE, visit: 0 };
        let Some(unused) = self.free.pop() else {
            self.slots.push(slot)?;
            return Ok(self.slots.len() as u32 - 1);
        };
        self.slots[unused as usize] = slot;
        Ok(unused)
    }

    /// A face of `NONE` leaves the point out of the hull.
    fn wait(&mut self, point: u32, face: u32) {
        let slot = self.slots.get_mut(face as usize);
        let next = slot.map_or(NONE, |slot| std::mem::replace(&mut slot.waiting, point));
        self.queue[point as usize] = [face, next];
    }

    fn insert(&mut self, apex: u32) -> Result<(), NoRoom> {
        let first = self.queue[apex as usize][0];
        self.slots[first as usize].removed_by = apex;
        self.removed.clear();
        self.removed.push(first)?;
        self.trail.clear();
        let mut done = 0;
        while let Some(&seen) = self.removed.get(done) {
            done += 1;
            let Face { vertices, neighbours } = self.slots[seen as usize].face;
            for (edge, beyond) in neighbours.into_iter().enumerate() {
                if self.slots[beyond as usize].removed_by == apex {
                    continue;
                }
                if self.sees(apex, beyond) {
                    self.slots[beyond as usize].removed_by = apex;
                    self.removed.push(beyond)?;
                    continue;
                }
                let (from, to) = (vertices[edge], vertices[(edge + 1) % 3]);
                let new = self
                    .add(Face { vertices: [from, to, apex], neighbours: [beyond, NONE, NONE] })?;
                let kept = &mut self.slots[beyond as usize].face;
                kept.neighbours[kept.place_of(to)] = new;
                self.cone[from as usize] = new;
                self.trail.push(new)?;
            }
        }
        for &new in &self.trail {
            let next = self.cone[self.slots[new as usize].face.vertices[1] as usize];
            self.slots[new as usize].face.neighbours[1] = next;
            self.slots[next as usize].face.neighbours[2] = new;
        }
        for index in 0..self.removed.len() {
            let face = self.removed[index];
            let mut point = self.slots[face as usize].waiting;
            while point != NONE {
                let next = self.queue[point as usize][1];
                if point != apex {
                    let seen = self.face_seen_now(point, face)?;
                    self.wait(point, seen);
                }
                point = next;
            }
        }
        self.free.extend_from_slice(&self.removed)
    }

    /// A face of the new hull that the point sees, or `NONE`. The faces that it saw are connected,
    /// so a search through the removed ones among them reaches the horizon if there is any.
    fn face_seen_now(&mut self, point: u32, start: u32) -> Result<u32, NoRoom> {
        self.visits += 1;
        self.slots[start as usize].visit = self.visits;
        self.trail.clear();
        self.trail.push(start)?;
        while let Some(seen) = self.trail.pop() {
            let Face { vertices, neighbours } = self.slots[seen as usize].face;
            for (from, beyond) in vertices.into_iter().zip(neighbours) {
                let slot = &mut self.slots[beyond as usize];
                if slot.removed_by == NONE {
                    let beside = [self.cone[from as usize], beyond];
                    if let Some(face) = beside.into_iter().find(|&face| self.sees(point, face)) {
                        return Ok(face);
                    }
                } else if std::mem::replace(&mut slot.visit, self.visits) != self.visits
                    && self.sees(point, beyond)
                {
                    self.trail.push(beyond)?;
                }
            }
        }
        Ok(NONE)
    }
}
