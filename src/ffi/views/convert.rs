//! Turns the points of a view, in any type and layout, into an array of doubles.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::{POLYLOC_F32, POLYLOC_F64, polyloc_points};
use crate::base::cpu::{Kernels, prefetch_address};
use crate::geom::Coordinates;

/// The address of each coordinate of a point.
type Axes = [*const c_void; 3];

/// Points are converted this many at a time, between prefetches.
const GROUP: usize = 8;
/// How many points ahead to prefetch, which is one block of a batch. The hardware's own prefetch
/// stalls while a block is being answered.
const AHEAD: usize = 192;
const CACHE_LINE: usize = 64;

/// Fills `room` with the points from `start` on, and panics if there are too few. The view must be
/// valid for a `P`, and describe readable memory.
#[inline(never)]
pub(super) unsafe fn convert<'a, P: Coordinates>(
    view: &polyloc_points,
    start: usize,
    room: &'a mut [MaybeUninit<P>],
    kernels: Kernels,
) -> &'a [P] {
    // Only queries in the plane are so quick that wider vectors here are worth a second copy.
    let kernels = if P::AXES == 2 { kernels } else { Kernels::Portable };
    // SAFETY: the caller's promise, and `fill` writes every place.
    unsafe {
        let places = &mut *room;
        kernels.vectorised(
            #[inline(always)]
            move || fill(view, start, places),
        );
        std::slice::from_raw_parts(room.as_ptr().cast(), room.len())
    }
}

/// The contract is that of [`convert`].
#[inline(always)]
unsafe fn fill<P: Coordinates>(view: &polyloc_points, start: usize, room: &mut [MaybeUninit<P>]) {
    let polyloc_points { x, y, z, count, stride, r#type } = *view;
    assert!(start + room.len() <= count);
    let axes = [x, y, z].map(|axis| axis.wrapping_byte_add(start * stride));
    let adjacent = [0, 4, 8].map(|offset| axes[0].wrapping_byte_add(offset));
    let are_adjacent = axes[..P::AXES] == adjacent[..P::AXES];
    // SAFETY: those points exist, and each arm passes the view's own type, axes and stride.
    unsafe {
        // With a constant stride, the compiler converts several points at once. So the planar layouts
        // and packed floats have loops of their own.
        let done = match r#type {
            POLYLOC_F32 if stride == 4 => convert_groups::<P, f32>(axes, 4, room),
            POLYLOC_F32 if stride == 4 * P::AXES && are_adjacent => {
                convert_groups::<P, f32>(adjacent, 4 * P::AXES, room)
            }
            POLYLOC_F32 => convert_groups::<P, f32>(axes, stride, room),
            POLYLOC_F64 if stride == 8 => convert_groups::<P, f64>(axes, 8, room),
            POLYLOC_F64 => convert_groups::<P, f64>(axes, stride, room),
            _ => convert_groups::<P, i32>(axes, stride, room),
        };
        // One loop serves every layout for the few points after the last whole group.
        for (index, place) in room.iter_mut().enumerate().skip(done) {
            place.write(match r#type {
                POLYLOC_F32 => read::<P, f32>(axes, index * stride),
                POLYLOC_F64 => read::<P, f64>(axes, index * stride),
                _ => read::<P, i32>(axes, index * stride),
            });
        }
    }
}

/// Fills the whole groups of `room`, and gives how many points that is. There must be a point of
/// scalar type `S` for each place.
#[inline(always)]
unsafe fn convert_groups<P: Coordinates, S: Into<f64>>(
    axes: Axes,
    stride: usize,
    room: &mut [MaybeUninit<P>],
) -> usize {
    let groups = room.as_chunks_mut::<GROUP>().0;
    let ahead = AHEAD.wrapping_mul(stride);
    for (index, group) in groups.iter_mut().enumerate() {
        let first = index * GROUP * stride;
        let fetch = |axis: *const c_void, offset: usize| {
            prefetch_address(axis.addr().wrapping_add(ahead).wrapping_add(first + offset));
        };
        if GROUP * stride <= CACHE_LINE {
            // The axes may be arrays of their own, and a group takes at most a line of each.
            axes[..P::AXES].iter().for_each(|&axis| fetch(axis, 0));
        } else {
            // Up to a stride of half a line, every other point touches all the lines.
            (0..GROUP / 2).for_each(|pair| fetch(axes[0], 2 * pair * stride));
            if stride > CACHE_LINE / 2 {
                (0..GROUP / 2).for_each(|pair| fetch(axes[0], (2 * pair + 1) * stride));
            }
        }
        // SAFETY: the caller's promise.
        let point = |place: usize| unsafe { read::<P, S>(axes, first + place * stride) };
        *group = std::array::from_fn(|place| MaybeUninit::new(point(place)));
    }
    GROUP * groups.len()
}

/// There must be an `S` at so many bytes past each axis that a `P` has.
#[inline(always)]
unsafe fn read<P: Coordinates, S: Into<f64>>(axes: Axes, offset: usize) -> P {
    // SAFETY: the caller's promise.
    P::from_axes(|axis| unsafe { axes[axis].byte_add(offset).cast::<S>().read_unaligned() }.into())
}
