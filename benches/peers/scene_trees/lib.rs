//! Picking as an engine would build it on parry's `Bvh` or on Box2D's dynamic tree. The tree gives
//! the candidates, which are tested from front to back, in floats, by a vectorised crossing test.
//!
//! Every pointer is valid for what the call does with it.

use std::ffi::{c_int, c_void};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use boxdd_sys::ffi as box2d;
use parry2d::bounding_volume::Aabb;
use parry2d::math::Vector;
use parry2d::partitioning::{Bvh, BvhBuildStrategy, BvhWorkspace};

/// Edges are tested so many at a time.
const LANES: usize = 16;

/// The fields of `polyloc_transform`.
type Transform = [f64; 6];

#[repr(align(64))]
struct Sprite {
    transform: [f32; 6],
    /// The least x and y of its ring, then the greatest.
    own_box: [f32; 4],
    /// Its ring's x values start here in `Sprites::rings`, and its y values follow them.
    start: u32,
    /// A multiple of `LANES`. There is one more vertex than this.
    edges: u32,
}

impl Sprite {
    fn bounds(&self) -> Aabb {
        let ([xx, yx, xy, yy, x, y], [left, bottom, right, top]) = (self.transform, self.own_box);
        let (u, v) = ((left + right) / 2.0, (bottom + top) / 2.0);
        let (width, height) = (right - u, top - v);
        let centre = Vector::new(x + xx * u + xy * v, y + yx * u + yy * v);
        let reach =
            Vector::new(xx.abs() * width + xy.abs() * height, yx.abs() * width + yy.abs() * height);
        Aabb::new(centre - reach, centre + reach)
    }
}

pub struct Sprites {
    all: Vec<Sprite>,
    /// Apart from the sprites, so that sorting the candidates stays in the cache.
    zs: Vec<u32>,
    rings: Vec<f32>,
}

impl Sprites {
    #[inline]
    fn holds(&self, index: usize, query: Vector) -> bool {
        let Sprite { transform: [xx, yx, xy, yy, x, y], own_box, start, edges } = self.all[index];
        let (dx, dy, scale) = (query.x - x, query.y - y, 1.0 / (xx * yy - xy * yx));
        let (u, v) = ((yy * dx - xy * dy) * scale, (xx * dy - yx * dx) * scale);
        if (u < own_box[0]) | (v < own_box[1]) | (u > own_box[2]) | (v > own_box[3]) {
            return false;
        }
        let vertices = edges as usize + 1;
        let (xs, ys) = self.rings[start as usize..][..2 * vertices].split_at(vertices);
        let mut odd = [0_u32; LANES];
        for first in (0..edges as usize).step_by(LANES) {
            let (xs, ys) = (&xs[first..=first + LANES], &ys[first..=first + LANES]);
            for lane in 0..LANES {
                let (ax, ay, bx, by) = (xs[lane], ys[lane], xs[lane + 1], ys[lane + 1]);
                let is_left = (bx - ax) * (v - ay) > (by - ay) * (u - ax);
                odd[lane] ^= u32::from(((ay > v) != (by > v)) & (is_left == (by > v)));
            }
        }
        odd.into_iter().fold(0, |all, lane| all ^ lane) != 0
    }

    /// One more than the z of the front candidate that holds the query, or 0.
    #[inline]
    fn front(&self, candidates: &mut Vec<u64>, query: Vector) -> u64 {
        while let Some(place) = (0..candidates.len()).max_by_key(|&place| candidates[place]) {
            let candidate = candidates.swap_remove(place);
            if self.holds(candidate as u32 as usize, query) {
                candidates.clear();
                return (candidate >> 32) + 1;
            }
        }
        0
    }

    #[inline]
    fn candidate(&self, index: u32) -> u64 {
        u64::from(self.zs[index as usize]) << 32 | u64::from(index)
    }

    #[inline]
    fn place(&mut self, index: usize, transform: &Transform) -> Aabb {
        self.all[index].transform = transform.map(|value| value as f32);
        self.all[index].bounds()
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sprites_new() -> Box<Sprites> {
    Box::new(Sprites { all: Vec::new(), zs: Vec::new(), rings: Vec::new() })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sprites_add(
    sprites: &mut Sprites,
    ring: *const [f64; 2],
    count: usize,
    transform: &Transform,
    z: u32,
) {
    let ring = unsafe { from_raw_parts(ring, count) };
    let (start, edges) = (sprites.rings.len() as u32, count.next_multiple_of(LANES));
    let mut own_box = [0.0; 4];
    for axis in 0..2 {
        // The first vertex closes the ring and pads it.
        let values = (0..=edges).map(|index| ring.get(index).unwrap_or(&ring[0])[axis] as f32);
        own_box[axis] = values.clone().fold(f32::MAX, f32::min);
        own_box[axis + 2] = values.clone().fold(f32::MIN, f32::max);
        sprites.rings.extend(values);
    }
    let transform = transform.map(|value| value as f32);
    sprites.all.push(Sprite { transform, own_box, start, edges: edges as u32 });
    sprites.zs.push(z);
}

#[unsafe(no_mangle)]
pub extern "C" fn sprites_free(_: Box<Sprites>) {}

pub struct Parry {
    bvh: Bvh,
    workspace: BvhWorkspace,
}

#[unsafe(no_mangle)]
pub extern "C" fn parry_build(sprites: &Sprites) -> Box<Parry> {
    let boxes = sprites.all.iter().map(Sprite::bounds).enumerate();
    let bvh = Bvh::from_iter(BvhBuildStrategy::Binned, boxes);
    Box::new(Parry { bvh, workspace: BvhWorkspace::default() })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn parry_pick(
    tree: &Parry,
    sprites: &Sprites,
    queries: *const [f64; 2],
    count: usize,
    out: *mut u64,
) {
    let (queries, out) =
        unsafe { (from_raw_parts(queries, count), from_raw_parts_mut(out, count)) };
    let mut candidates = Vec::with_capacity(64);
    for (&[x, y], result) in queries.iter().zip(out) {
        let query = Vector::new(x as f32, y as f32);
        let window = Aabb::new(query, query);
        candidates.extend(tree.bvh.intersect_aabb(&window).map(|index| sprites.candidate(index)));
        *result = sprites.front(&mut candidates, query);
    }
}

/// Gives every sprite a new transform, and refits the tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn parry_move(
    tree: &mut Parry,
    sprites: &mut Sprites,
    transforms: *const Transform,
) {
    for (index, transform) in
        unsafe { from_raw_parts(transforms, sprites.all.len()) }.iter().enumerate()
    {
        let _ =
            tree.bvh.insert_or_update_partially(sprites.place(index, transform), index as u32, 0.0);
    }
    tree.bvh.refit(&mut tree.workspace);
}

#[unsafe(no_mangle)]
pub extern "C" fn parry_free(_: Box<Parry>) {}

pub struct Box2d {
    tree: box2d::b2DynamicTree,
}

#[unsafe(no_mangle)]
pub extern "C" fn box2d_build(sprites: &Sprites) -> Box<Box2d> {
    let corner = |point: Vector| box2d::b2Vec2 { x: point.x, y: point.y };
    unsafe {
        let mut tree = box2d::b2DynamicTree_Create(sprites.all.len() as c_int);
        for (index, sprite) in (0..).zip(&sprites.all) {
            let Aabb { mins, maxs } = sprite.bounds();
            let bounds = box2d::b2AABB { lowerBound: corner(mins), upperBound: corner(maxs) };
            box2d::b2DynamicTree_CreateProxy(&mut tree, bounds, 1, sprites.candidate(index));
        }
        box2d::b2DynamicTree_Rebuild(&mut tree, true);
        Box::new(Box2d { tree })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn box2d_pick(
    tree: &Box2d,
    sprites: &Sprites,
    queries: *const [f64; 2],
    count: usize,
    out: *mut u64,
) {
    unsafe extern "C" fn gather(_: c_int, candidate: u64, candidates: *mut c_void) -> bool {
        unsafe { (*candidates.cast::<Vec<u64>>()).push(candidate) };
        true
    }
    let (queries, out) =
        unsafe { (from_raw_parts(queries, count), from_raw_parts_mut(out, count)) };
    let mut candidates = Vec::<u64>::with_capacity(64);
    for (&[x, y], result) in queries.iter().zip(out) {
        let at = box2d::b2Vec2 { x: x as f32, y: y as f32 };
        let window = box2d::b2AABB { lowerBound: at, upperBound: at };
        let context = (&raw mut candidates).cast();
        unsafe { box2d::b2DynamicTree_Query(&tree.tree, window, 1, Some(gather), context) };
        *result = sprites.front(&mut candidates, Vector::new(at.x, at.y));
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn box2d_free(mut tree: Box<Box2d>) {
    unsafe { box2d::b2DynamicTree_Destroy(&mut tree.tree) };
}
