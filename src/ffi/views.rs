//! Reads the caller's vertex and index buffers where they lie, with any stride and alignment.

mod convert;

use std::ffi::c_void;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

#[cfg(target_pointer_width = "64")]
use super::layout::assert_layout;
use crate::base::cpu::Kernels;
use crate::base::{
    Buf, ElementKind, Error, MAX_CORNERS, MAX_COUNT, Result, check_count, check_limit,
};
use crate::geom::{Coordinates, NONE};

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
        match unsafe { view.as_ref() } {
            Some(view) if view.is_valid(P::AXES) => Ok(Self { view, point: PhantomData }),
            view => Err(refusal(view, P::AXES)),
        }
    }

    /// The caller's buffer itself, if it is an array of from 1 to `most` values of `P`. Such a view
    /// is valid, so a call that is short of time needs no other check. `view` is as for `new`.
    #[inline(always)]
    pub unsafe fn packed(view: *const polyloc_points, most: usize) -> Option<&'a [P]> {
        // SAFETY: the caller's promise.
        let &polyloc_points { x, y, z, count, stride, r#type } = unsafe { view.as_ref() }?;
        let is_packed = count.wrapping_sub(1) < most.min(isize::MAX as usize / size_of::<P>())
            && r#type == POLYLOC_F64
            && stride == size_of::<P>()
            && y == x.wrapping_byte_add(size_of::<f64>())
            && (P::AXES == 2 || z == y.wrapping_byte_add(size_of::<f64>()))
            && x.cast::<P>().is_aligned()
            && !x.is_null();
        // SAFETY: the memory has just been seen to have the layout of `count` values of `P`.
        is_packed.then(|| unsafe { std::slice::from_raw_parts(x.cast(), count) })
    }

    pub fn len(&self) -> usize {
        self.view.count
    }

    /// The buffer itself, if it is already an array of `P`.
    #[inline]
    pub fn as_packed(&self) -> Option<&'a [P]> {
        // SAFETY: the promise that was made to `new`.
        unsafe { Self::packed(self.view, usize::MAX) }
    }

    pub fn get(&self, index: usize) -> P {
        self.convert(index, &mut [MaybeUninit::uninit()])[0]
    }

    /// Copies the points from `start` on until `out` is full.
    #[inline]
    pub fn read(&self, start: usize, out: &mut [P]) {
        // SAFETY: the layouts are the same, and `convert` writes only valid points.
        self.convert(start, unsafe { &mut *(std::ptr::from_mut(out) as *mut [MaybeUninit<P>]) });
    }

    /// The same for room that need not be initialised.
    #[inline]
    pub fn convert<'b>(&self, start: usize, room: &'b mut [MaybeUninit<P>]) -> &'b [P] {
        self.convert_with(Kernels::Portable, start, room)
    }

    /// The same with a handle's choice of kernels.
    #[inline]
    pub fn convert_with<'b>(
        &self,
        kernels: Kernels,
        start: usize,
        room: &'b mut [MaybeUninit<P>],
    ) -> &'b [P] {
        // SAFETY: `new` checked the view for a `P`.
        unsafe { convert::convert(self.view, start, room, kernels) }
    }

    #[inline(never)]
    pub fn copy(&self) -> Result<Buf<P>> {
        check_count(self.len())?;
        if let Some(points) = self.as_packed() {
            return Ok(Buf::from_slice(points)?);
        }
        let mut points = Buf::filled(P::default(), self.len())?;
        self.read(0, &mut points);
        Ok(points)
    }
}

impl polyloc_points {
    /// Whether points of so many axes can be read through it.
    #[inline(always)]
    fn is_valid(&self, axes: usize) -> bool {
        let Self { x, y, z, count, stride, r#type } = *self;
        let has_axes = !x.is_null() && !y.is_null() && (axes == 2 || !z.is_null());
        r#type <= POLYLOC_I32
            && (count == 0 || (has_axes && stride > 0 && fits_in_memory(count, stride)))
    }
}

/// The first fault of a view that is NULL or not valid.
#[cold]
#[inline(never)]
fn refusal(view: Option<&polyloc_points>, axes: usize) -> Error {
    let Some(view) = view else { return Error::argument("the points argument is NULL") };
    if view.r#type > POLYLOC_I32 {
        return Error::argument("the points have unknown scalar type {}").with([view.r#type]);
    }
    Error::argument(match view {
        _ if view.x.is_null() => "the points' x is NULL",
        _ if view.y.is_null() => "the points' y is NULL",
        _ if axes == 3 && view.z.is_null() => "the points' z is NULL",
        _ if view.stride == 0 => {
            "the points' stride is 0; it is the bytes from one point to the next"
        }
        _ => return too_long(view.count, view.stride),
    })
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
    #[inline(never)]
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

    /// An integer as the caller wrote it. Panics unless there is one at `position`.
    #[inline]
    fn get(self, position: usize) -> i128 {
        assert!(position < self.view.count);
        // SAFETY: that integer exists, and `new` checked the pointer and the type.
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
    }

    /// Refuses the first integer that does not fit 32 unsigned bits, unless it is `excused`.
    #[inline(never)]
    fn check_range(self, excused: i128) -> Result<()> {
        // The commonest types cannot be out of range.
        if matches!(self.view.r#type, POLYLOC_INDEX_U16 | POLYLOC_INDEX_U32) {
            return Ok(());
        }
        for position in 0..self.view.count {
            let value = self.get(position);
            if u32::try_from(value).is_err() && value != excused {
                return Err(Error::argument(self.role.bad_value)
                    .naming(self.role.kind, [position as u32])
                    .with([position as i128, value]));
            }
        }
        Ok(())
    }

    /// The low 32 bits of each integer, once [`Self::check_range`] has passed them.
    #[inline(never)]
    fn copy(self, excused: i128) -> Result<Buf<u32>> {
        self.check_range(excused)?;
        let polyloc_indices { data, count, r#type, .. } = *self.view;
        let is_32_bits = matches!(r#type, POLYLOC_INDEX_U32 | POLYLOC_INDEX_I32);
        if is_32_bits && self.stride == 4 && data.cast::<u32>().is_aligned() && count > 0 {
            // SAFETY: the memory has just been seen to have the layout of that slice.
            return Ok(Buf::from_slice(unsafe { std::slice::from_raw_parts(data.cast(), count) })?);
        }
        Ok(Buf::collect((0..count).map(|position| self.get(position) as u32))?)
    }

    /// The integers, once each has been seen to fit 32 unsigned bits.
    pub fn values(self) -> Result<impl ExactSizeIterator<Item = u32> + Clone> {
        self.check_range(0)?;
        Ok((0..self.view.count).map(move |position| self.get(position) as u32))
    }
}

/// Copies an optional index array; the contract is that of [`Indices::new`].
#[inline(never)]
pub(super) unsafe fn copy_indices(
    view: *const polyloc_indices,
    role: &'static Role,
) -> Result<Option<Buf<u32>>> {
    // SAFETY: the caller's promise.
    let indices = unsafe { Indices::new(view, role) }?;
    indices.map(|indices| indices.copy(0)).transpose()
}

/// [`copy_indices`] for face numbers, among which all bits set means `NONE`.
pub(super) unsafe fn copy_faces(
    view: *const polyloc_indices,
    role: &'static Role,
) -> Result<Option<Buf<u32>>> {
    // SAFETY: the caller's promise.
    let Some(faces) = unsafe { Indices::new(view, role) }? else { return Ok(None) };
    let all_set = if faces.view.r#type == POLYLOC_INDEX_U64 { u64::MAX.into() } else { -1 };
    let mut numbers = faces.copy(all_set)?;
    // The low 32 bits of every other type's marker are `NONE` already.
    if faces.view.r#type == POLYLOC_INDEX_U16 {
        let markers = numbers.iter_mut().filter(|number| **number == u16::MAX.into());
        markers.for_each(|number| *number = NONE);
    }
    Ok(Some(numbers))
}

#[inline]
pub(super) fn check_span(count: usize, stride: usize) -> Result<()> {
    if fits_in_memory(count, stride) { Ok(()) } else { Err(too_long(count, stride)) }
}

#[inline(always)]
fn fits_in_memory(count: usize, stride: usize) -> bool {
    count.checked_mul(stride).is_some_and(|bytes| bytes <= isize::MAX as usize)
}

#[cold]
#[inline(never)]
fn too_long(count: usize, stride: usize) -> Error {
    Error::limit("{} elements of stride {} do not fit in memory").with([count, stride])
}
