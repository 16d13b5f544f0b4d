//! The description of a structure's fields, from which its size, saving and opening follow.

use super::{ReadError, Reader, Writer};
use crate::base::cpu::Kernels;
use crate::base::{Array, Boxed, FillRule, Plain, bytes_of};

/// A value that can be part of a handle. Derive it with [`stored!`].
///
/// `read` checks only that the value is well formed as a Rust value. Whether its links and counts
/// make sense is for the check that the handle gives to the `Opener`.
pub(crate) trait Stored: Sized {
    fn write(&self, out: &mut Writer<'_>);

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError>;
}

/// Lists all the fields of a struct, or all the variants of an enum with their tags:
///
/// ```text
/// stored!(Grid { lattice, cells, kernels });
/// stored!(Groups<T: Plain> { starts, items });
/// stored!(enum Locator { 0 => Scan, 1 => Grid(grid), 2 => Planar(planar) });
/// ```
macro_rules! stored {
    (enum $name:ident { $($tag:literal => $variant:ident $(($($field:ident),+))?),+ $(,)? }) => {
        impl $crate::base::Stored for $name {
            fn write(&self, out: &mut $crate::base::Writer<'_>) {
                match self {$(
                    Self::$variant $(($($field),+))? => {
                        <u8 as $crate::base::Stored>::write(&$tag, out);
                        $($($crate::base::Stored::write($field, out);)+)?
                    }
                )+}
            }

            fn read(
                from: &mut $crate::base::Reader<'_>,
            ) -> std::result::Result<Self, $crate::base::ReadError> {
                match <u8 as $crate::base::Stored>::read(from)? {
                    $($tag => {
                        $($(let $field = $crate::base::Stored::read(from)?;)+)?
                        Ok(Self::$variant $(($($field),+))?)
                    })+
                    _ => Err($crate::base::ReadError::Malformed),
                }
            }
        }
    };
    ($name:ident $(<$($generic:ident: $bound:path),+>)? { $($field:tt),+ $(,)? }) => {
        impl $(<$($generic: $bound),+>)? $crate::base::Stored for $name $(<$($generic),+>)? {
            fn write(&self, out: &mut $crate::base::Writer<'_>) {
                $($crate::base::Stored::write(&self.$field, out);)+
            }

            fn read(
                from: &mut $crate::base::Reader<'_>,
            ) -> std::result::Result<Self, $crate::base::ReadError> {
                Ok(Self { $($field: $crate::base::Stored::read(from)?),+ })
            }
        }
    };
}
pub(crate) use stored;

stored!(enum FillRule { 0 => EvenOdd, 1 => NonZero });

impl<T: Plain> Stored for T {
    #[inline]
    fn write(&self, out: &mut Writer<'_>) {
        out.field(bytes_of(std::slice::from_ref(self)));
    }

    #[inline]
    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok(from.field())
    }
}

impl<T: Plain> Stored for Array<T> {
    #[inline]
    fn write(&self, out: &mut Writer<'_>) {
        out.array(self);
    }

    #[inline]
    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok(from.array())
    }
}

impl Stored for bool {
    fn write(&self, out: &mut Writer<'_>) {
        u8::from(*self).write(out);
    }

    #[inline]
    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok(from.flag())
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, out: &mut Writer<'_>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        bool::read(from)?.then(|| T::read(from)).transpose()
    }
}

impl<T: Stored> Stored for Boxed<T> {
    fn write(&self, out: &mut Writer<'_>) {
        out.count_heap(size_of::<T>());
        (**self).write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok(Self::new(T::read(from)?)?)
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn write(&self, out: &mut Writer<'_>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok((A::read(from)?, B::read(from)?))
    }
}

/// The choice of kernels takes no bytes: the machine that opens a handle makes its own.
impl Stored for Kernels {
    fn write(&self, _: &mut Writer<'_>) {}

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Ok(Self::choose(from.options()))
    }
}
