//! Reads the caller's vertex and index buffers where they lie, with any stride and alignment.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

#[cfg(target_pointer_width = "64")]
use super::layout::assert_layout;
use crate::base::cpu::prefetch_address;
use crate::base::{
    Buf, ElementKind, Error, MAX_CORNERS, MAX_COUNT, Result, check_count, check_limit,
};
use crate::geom::Coordinates;

/// Scalar type: double.
pub const POLYLOC_F64: u32 = 0;
/// Scalar type: float.
pub const POLYLOC_F32: u32 = 1;
/// Scalar type: int32_t.
pub const POLYLOC_I32: u32 = 2;

/// Index type: there is no such array.
pub const POLYLOC_INDEX_ABSENT: u32 = 0;
/// Index type: uint16_t.
pub const POLYLOC_INDEX_U16: u32 = 1;
/// Index type: uint32_t.
pub const POLYLOC_INDEX_U32: u32 = 2;
/// Index type: uint64_t.
pub const POLYLOC_INDEX_U64: u32 = 3;
/// Index type: int32_t. A negative value is refused.
pub const POLYLOC_INDEX_I32: u32 = 4;
/// Index type: int64_t. A negative value is refused.
pub const POLYLOC_INDEX_I64: u32 = 5;

/// A borrowed view of points: interleaved, planar, or the x and z of a 3D vertex buffer. No
/// alignment is assumed, and the pointers may be NULL when count is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_points {
    /// The first point's x.
    pub x: *const c_void,
    /// The first point's y.
    pub y: *const c_void,
    /// The first point's z. NULL in 2D, where it is not read.
    pub z: *const c_void,
    /// The number of points.
    pub count: usize,
    /// The bytes from one point to the next. Not 0.
    pub stride: usize,
    /// POLYLOC_F64, POLYLOC_F32 or POLYLOC_I32.
    pub r#type: u32,
}

/// A borrowed view of integers. A zeroed struct is absent; with any other type, count 0 is empty.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_indices {
    /// The first integer. No alignment is assumed; may be NULL when count is 0.
    pub data: *const c_void,
    /// The number of integers.
    pub count: usize,
    /// The bytes from one integer to the next; 0 means packed.
    pub stride: usize,
    /// A POLYLOC_INDEX_ constant.
    pub r#type: u32,
}

#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_points, size 48, align 8, x 0, y 8, z 16, count 24, stride 32, r#type 40);
#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_indices, size 32, align 8, data 0, count 8, stride 16, r#type 24);

/// A checked `polyloc_points`, which reads as points of type `P`.
pub(super) struct Points<'a, P> {
    view: &'a polyloc_points,
    point: PhantomData<P>,
}

impl<'a, P: Coordinates> Points<'a, P> {
    /// `view` must be NULL or describe readable memory for `'a`.
    #[inline]
    pub unsafe fn new(view: *const polyloc_points) -> Result<Self> {
        // SAFETY: the caller's promise.
        let view =
            unsafe { view.as_ref() }.ok_or(Error::argument("the points argument is NULL"))?;
        if view.r#type > POLYLOC_I32 {
            return Err(
                Error::argument("the points have unknown scalar type {}").with([view.r#type])
            );
        }
        if view.count > 0 {
            let axes = [
                (view.x, "the points' x is NULL"),
                (view.y, "the points' y is NULL"),
                (view.z, "the points' z is NULL"),
            ];
            if let Some((_, message)) = axes[..P::AXES].iter().find(|(axis, _)| axis.is_null()) {
                return Err(Error::argument(message));
            }
            if view.stride == 0 {
                return Err(Error::argument(
                    "the points' stride is 0; it is the bytes from one point to the next",
                ));
            }
            check_span(view.count, view.stride)?;
        }
        Ok(Self { view, point: PhantomData })
    }

    pub fn len(&self) -> usize {
        self.view.count
    }

    /// Copies the points from `start` on until `out` is full.
    #[inline]
    pub fn read(&self, start: usize, out: &mut [P]) {
        // SAFETY: the layouts are the same, and `convert` writes only valid points.
        self.convert(start, unsafe { &mut *(std::ptr::from_mut(out) as *mut [MaybeUninit<P>]) });
    }

    /// The same for room that need not be initialised.
    #[inline(never)]
    pub fn convert<'b>(&self, start: usize, room: &'b mut [MaybeUninit<P>]) -> &'b [P] {
        assert!(start + room.len() <= self.view.count);
        // SAFETY: those points exist, each arm passes the type that it matched, and every place
        // is then written.
        unsafe {
            match self.view.r#type {
                POLYLOC_F64 => self.convert_from::<f64>(start, room),
                POLYLOC_F32 => self.convert_from::<f32>(start, room),
                _ => self.convert_from::<i32>(start, room),
            }
            std::slice::from_raw_parts(room.as_ptr().cast(), room.len())
        }
    }

    /// `S` must be the view's type, and the view must have a point for each place.
    #[inline(always)]
    unsafe fn convert_from<S: Into<f64>>(&self, start: usize, room: &mut [MaybeUninit<P>]) {
        /// Points are converted this many at a time, between prefetches.
        const GROUP: usize = 8;
        /// How many points ahead to prefetch. The hardware's own prefetch stalls while a block is
        /// being answered.
        const AHEAD: usize = 192;

        let (polyloc_points { x, y, z, stride, .. }, size) = (*self.view, size_of::<S>());
        let axes = [x, y, z].map(|axis| axis.wrapping_byte_add(start * stride));
        // Each call with a constant stride, or axes a constant apart, becomes a vectorised loop.
        let mut fill = inlined(
            #[inline(always)]
            |axes: [*const c_void; 3], stride: usize, streams: usize| {
                let point = |index: usize| {
                    // SAFETY: the caller's promise, and `new` checked each axis that `P` has.
                    let read = |axis: usize| unsafe {
                        axes[axis].byte_add(index * stride).cast::<S>().read_unaligned()
                    };
                    MaybeUninit::new(P::from_axes(|axis| read(axis).into()))
                };
                let (groups, rest) = room.as_chunks_mut::<GROUP>();
                for (first, group) in (0..).step_by(GROUP).zip(&mut *groups) {
                    for axis in &axes[..streams] {
                        let ahead = axis.addr().wrapping_add((first + AHEAD).wrapping_mul(stride));
                        let lines = (GROUP * stride.min(64)).div_ceil(64);
                        (0..lines).for_each(|line| {
                            prefetch_address(ahead.wrapping_add(line * stride.max(64)))
                        });
                    }
                    *group = std::array::from_fn(|index| point(first + index));
                }
                (GROUP * groups.len()..).zip(rest).for_each(|(index, place)| *place = point(index));
            },
        );
        let adjacent = [0, 1, 2].map(|axis| axes[0].wrapping_byte_add(axis * size));
        if stride == size {
            fill(axes, size, P::AXES);
        } else if size < 8 && stride == P::AXES * size && axes[..P::AXES] == adjacent[..P::AXES] {
            fill(adjacent, P::AXES * size, 1);
        } else {
            fill(axes, stride, 1);
        }
    }

    pub fn get(&self, index: usize) -> P {
        self.convert(index, &mut [MaybeUninit::uninit()])[0]
    }

    /// The buffer itself, if it is already an array of `P`.
    #[inline]
    pub fn as_packed(&self) -> Option<&'a [P]> {
        let polyloc_points { x, y, z, count, stride, r#type } = *self.view;
        let is_packed = r#type == POLYLOC_F64
            && count > 0
            && stride == size_of::<P>()
            && x.cast::<P>().is_aligned()
            && (0..P::AXES)
                .all(|axis| [x, y, z][axis] == x.wrapping_byte_add(axis * size_of::<f64>()));
        // SAFETY: the memory has just been seen to have the layout of `count` values of `P`.
        is_packed.then(|| unsafe { std::slice::from_raw_parts(x.cast(), count) })
    }

    #[inline(always)]
    pub fn copy(&self) -> Result<Buf<P>> {
        check_count(self.len())?;
        match self.as_packed() {
            Some(points) => Ok(Buf::from_slice(points)?),
            None => self.converted(),
        }
    }

    fn converted(&self) -> Result<Buf<P>> {
        let mut points = Buf::filled(P::default(), self.len())?;
        self.read(0, &mut points);
        Ok(points)
    }
}

/// Gives a closure a place where it may have an attribute.
fn inlined<F>(closure: F) -> F {
    closure
}

/// A checked `polyloc_indices` that is not absent.
#[derive(Clone, Copy)]
pub(super) struct Indices<'a> {
    view: &'a polyloc_indices,
    stride: usize,
    role: &'static Role,
}

/// What an index array is for, so that errors can name it.
pub(super) struct Role {
    pub kind: ElementKind,
    pub unknown_type: &'static str,
    pub null_data: &'static str,
    pub bad_value: &'static str,
}

impl Role {
    fn narrow<I: ExactSizeIterator<Item = i128> + Clone>(
        &self,
        values: I,
    ) -> Result<impl ExactSizeIterator<Item = u32> + Clone + use<I>> {
        match (0..).zip(values.clone()).find(|&(_, value)| u32::try_from(value).is_err()) {
            Some((position, value)) => Err(Error::argument(self.bad_value)
                .naming(self.kind, [position])
                .with([position.into(), value])),
            None => Ok(values.map(|value| value as u32)),
        }
    }
}

/// The [`Role`] of the array called `$name`, whose positions number elements of `$kind`.
macro_rules! role {
    ($name:literal, $kind:ident) => {
        &$crate::ffi::views::Role {
            kind: $crate::base::ElementKind::$kind,
            unknown_type: concat!($name, " has type {}, which is not a type of integer"),
            null_data: concat!($name, " has NULL data"),
            bad_value: concat!($name, "[{}] is {}, which is out of range"),
        }
    };
}
pub(super) use role;

impl<'a> Indices<'a> {
    /// `None` if `view` is NULL or absent. Otherwise it must describe readable memory for `'a`.
    #[inline]
    pub unsafe fn new(view: *const polyloc_indices, role: &'static Role) -> Result<Option<Self>> {
        // SAFETY: the caller's promise.
        let Some(view) = (unsafe { view.as_ref() }) else { return Ok(None) };
        let width = match view.r#type {
            // With a count, an absent type is a forgotten one.
            POLYLOC_INDEX_ABSENT if view.count == 0 => return Ok(None),
            POLYLOC_INDEX_U16 => 2,
            POLYLOC_INDEX_U32 | POLYLOC_INDEX_I32 => 4,
            POLYLOC_INDEX_U64 | POLYLOC_INDEX_I64 => 8,
            other => return Err(Error::argument(role.unknown_type).with([other])),
        };
        if view.count > 0 && view.data.is_null() {
            return Err(Error::argument(role.null_data));
        }
        let stride = if view.stride == 0 { width } else { view.stride };
        check_limit(
            view.count,
            if role.kind == ElementKind::Ring { MAX_COUNT } else { MAX_CORNERS },
        )?;
        check_span(view.count, stride)?;
        Ok(Some(Self { view, stride, role }))
    }

    /// The integers as the caller wrote them.
    pub fn raw_values(self) -> impl ExactSizeIterator<Item = i128> + Clone {
        (0..self.view.count).map(move |position| {
            // SAFETY: `position` is below the count, and `new` checked the pointer and the type.
            unsafe {
                let item = self.view.data.byte_add(position * self.stride);
                match self.view.r#type {
                    POLYLOC_INDEX_U16 => item.cast::<u16>().read_unaligned().into(),
                    POLYLOC_INDEX_U32 => item.cast::<u32>().read_unaligned().into(),
                    POLYLOC_INDEX_U64 => item.cast::<u64>().read_unaligned().into(),
                    POLYLOC_INDEX_I32 => item.cast::<i32>().read_unaligned().into(),
                    _ => item.cast::<i64>().read_unaligned().into(),
                }
            }
        })
    }

    fn copy(self) -> Result<Buf<u32>> {
        /// The commonest types, which need no check. `T` must be the view's.
        unsafe fn widen<T: Into<u32>>(indices: Indices<'_>) -> Result<Buf<u32>> {
            let Indices { view, stride, .. } = indices;
            Ok(Buf::collect((0..view.count).map(|position| {
                // SAFETY: `position` is below the count, and `new` checked the pointer.
                unsafe { view.data.byte_add(position * stride).cast::<T>().read_unaligned() }.into()
            }))?)
        }
        // SAFETY: each arm reads the type that it matched, and the slice has the view's layout.
        unsafe {
            match self.view.r#type {
                POLYLOC_INDEX_U16 => widen::<u16>(self),
                POLYLOC_INDEX_U32
                    if self.stride == 4
                        && self.view.data.cast::<u32>().is_aligned()
                        && self.view.count > 0 =>
                {
                    Ok(Buf::from_slice(std::slice::from_raw_parts(
                        self.view.data.cast(),
                        self.view.count,
                    ))?)
                }
                POLYLOC_INDEX_U32 => widen::<u32>(self),
                _ => Ok(Buf::collect(self.values()?)?),
            }
        }
    }

    /// The integers, once each has been seen to fit 32 unsigned bits.
    pub fn values(self) -> Result<impl ExactSizeIterator<Item = u32> + Clone> {
        self.role.narrow(self.raw_values())
    }
}

/// Copies an optional index array; the contract is that of [`Indices::new`].
#[inline]
pub(super) unsafe fn copy_indices(
    view: *const polyloc_indices,
    role: &'static Role,
) -> Result<Option<Buf<u32>>> {
    // SAFETY: the caller's promise.
    let indices = unsafe { Indices::new(view, role) }?;
    indices.map(Indices::copy).transpose()
}

/// [`copy_indices`] for face numbers, among which all bits set means `NONE`.
pub(super) unsafe fn copy_faces(
    view: *const polyloc_indices,
    role: &'static Role,
) -> Result<Option<Buf<u32>>> {
    // SAFETY: the caller's promise.
    let Some(faces) = unsafe { Indices::new(view, role) }? else { return Ok(None) };
    let all_set = match faces.view.r#type {
        POLYLOC_INDEX_U16 => u16::MAX.into(),
        POLYLOC_INDEX_U64 => u64::MAX.into(),
        _ => -1,
    };
    let values =
        faces.raw_values().map(|value| if value == all_set { u32::MAX.into() } else { value });
    Ok(Some(Buf::collect(role.narrow(values)?)?))
}

pub(super) fn check_span(count: usize, stride: usize) -> Result<()> {
    match count.checked_mul(stride) {
        Some(bytes) if bytes <= isize::MAX as usize => Ok(()),
        _ => {
            Err(Error::limit("{} elements of stride {} do not fit in memory").with([count, stride]))
        }
    }
}
