//! Holds the C structs to their released layouts at compile time.

/// Pins the size, the alignment and the field offsets of a C struct.
macro_rules! assert_layout {
    ($name:ty, size $size:literal, align $align:literal $(, $field:ident $offset:literal)*) => {
        static_assertions::const_assert!(
            size_of::<$name>() == $size
                // 32-bit x86 aligns doubles to 4.
                && (align_of::<$name>() == $align || cfg!(target_arch = "x86"))
                $(&& std::mem::offset_of!($name, $field) == $offset)*
        );
    };
}
pub(super) use assert_layout;
