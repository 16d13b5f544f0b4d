//! Types that are nothing but their bytes, and so can be saved and read in place.

/// # Safety
/// The type must have no padding, and any bytes must be a valid value. Its fields must lie at the
/// same offsets on every platform, which rules out `usize`.
pub(crate) unsafe trait Plain: Copy + 'static {}

macro_rules! numbers_are_plain {
    ($($number:ty)*) => {$(
        // SAFETY: a number of fixed width has no padding and no invalid value.
        unsafe impl Plain for $number {}
    )*};
}
numbers_are_plain!(u8 i8 u16 i16 u32 i32 u64 i64 f32 f64);

// SAFETY: an array adds no padding between or after its items.
unsafe impl<T: Plain, const N: usize> Plain for [T; N] {}

/// Declares a `#[repr(C)]` struct [`Plain`], given all its fields in order: `plain!(Point { x, y })`,
/// or `plain!(Cell { 0 })`. It fails to compile if a field is not plain or if there is padding.
macro_rules! plain {
    ($name:ty { $($field:tt),+ $(,)? }) => {
        const _: () = {
            const fn field_size<S, F: $crate::base::Plain>(_: fn(&S) -> &F) -> usize {
                size_of::<F>()
            }
            let mut end = 0;
            $(
                assert!(std::mem::offset_of!($name, $field) == end, "padding before a field");
                end += field_size(|value: &$name| &value.$field);
            )+
            assert!(size_of::<$name>() == end, "padding at the end, or a field left out");
        };
        #[allow(unsafe_code, reason = "checked just above")]
        // SAFETY: the fields are plain, and fill the struct in the order given.
        unsafe impl $crate::base::Plain for $name {}
    };
}
pub(crate) use plain;

#[inline]
pub(crate) fn bytes_of<T: Plain>(items: &[T]) -> &[u8] {
    // SAFETY: plain items have no padding, so all their bytes are initialised.
    unsafe { std::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) }
}

/// The value at the start of `bytes`, which need not be aligned. Nothing if they are too few.
#[inline]
pub(crate) fn read_plain<T: Plain>(bytes: &[u8]) -> Option<T> {
    // SAFETY: there are enough bytes, and any bytes are a valid `T`.
    (bytes.len() >= size_of::<T>()).then(|| unsafe { bytes.as_ptr().cast::<T>().read_unaligned() })
}

pub(crate) fn zeroed<T: Plain>() -> T {
    // SAFETY: any bytes are a valid `T`.
    unsafe { std::mem::zeroed() }
}
