//! The lanes in plain Rust.

use super::{Job, Lanes, PlainDoubles, WIDTH};

#[inline(never)]
pub(super) fn run<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Portable>([x, y, z])
}

#[derive(Clone, Copy)]
struct Portable([i16; WIDTH]);

impl Portable {
    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(i16, i16) -> i16) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl Lanes for Portable {
    type Doubles = PlainDoubles;
    const IS_PLAIN: bool = true;

    #[inline(always)]
    fn load(values: &[i16; WIDTH]) -> Self {
        Self(*values)
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_sub)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, i16::max)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.zip(self, |value, _| value.wrapping_abs())
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, i16::min)
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        self.zip(other, |a, b| ((i32::from(a) * i32::from(b)) >> 16) as i16)
    }

    #[inline(always)]
    fn above(self, other: Self) -> Self {
        self.zip(other, |a, b| -i16::from(a > b))
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        let half = |first: usize| {
            (0..8).fold(0, |bits, lane| bits | self.0[first + lane] as u16 & 3 << (2 * lane))
        };
        u32::from(half(0)) | u32::from(half(8)) << 16
    }
}
