//! Eight doubles in a kernel's own vectors.
//!
//! The compiler vectorises a plain loop over [`Lanes`] well, unless the least of the results is taken
//! next. It then works back from that, and computes them in twos. Nearest searches do it at every
//! step, so they say what they want.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

use super::Lanes;
use crate::base::cpu::Doubles;
use crate::geom::lesser;

#[derive(Clone, Copy)]
pub(crate) struct Octet<V>(V, V);

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<V: Doubles> $name for Octet<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<V: Doubles> Octet<V> {
    #[inline(always)]
    pub fn new([a, b, c, d, e, f, g, h]: Lanes) -> Self {
        Self(V::new([a, b, c, d]), V::new([e, f, g, h]))
    }

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self(V::splat(value), V::splat(value))
    }

    #[inline(always)]
    pub fn values(self) -> Lanes {
        let halves = [self.0.values(), self.1.values()];
        from_fn(|lane| halves[lane / 4][lane % 4])
    }

    /// The other's value where either is NaN.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.min(other.1))
    }

    /// The other's value where either is NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.max(other.1))
    }

    #[inline(always)]
    pub fn least(self) -> f64 {
        let [a, b, c, d] = self.0.min(self.1).values();
        lesser(lesser(a, c), lesser(b, d))
    }

    /// `then` where this is greater than `other`, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(
            self.0.if_above(other.0, then.0, otherwise.0),
            self.1.if_above(other.1, then.1, otherwise.1),
        )
    }

    /// A bit for each value that is not greater than `limit`.
    #[inline(always)]
    pub fn within(self, limit: f64) -> u32 {
        let limit = V::splat(limit);
        (self.0.above_bits(limit) | self.1.above_bits(limit) << 4) ^ 0xff
    }
}
