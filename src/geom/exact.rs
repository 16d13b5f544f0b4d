//! Sums of products of doubles, in fixed-size integers on the stack.
//!
//! This is the last resort of every predicate. A finite double is an integer times 2^-1074, so a
//! product of K of them is an integer times 2^(-1074 K), and adding those is exact in an
//! accumulator wide enough for the largest (Kulisch's long accumulator).

/// A double spans 2098 bits; the spare limbs take the shifted product and the carries.
const fn limbs(factors: usize) -> usize {
    factors * 2098 / 64 + 5
}

/// -1, 0 or 1: the sign of the sum of the terms, each the product of up to six finite factors.
#[inline(always)]
pub(crate) fn sign_of_sum<const K: usize>(terms: impl IntoIterator<Item = [f64; K]>) -> i32 {
    // The terms are made out of line, so that they take no room in a query's fast path.
    #[cold]
    #[inline(never)]
    fn cold<const K: usize>(terms: impl IntoIterator<Item = [f64; K]>) -> i32 {
        // Queries have little stack, so the accumulator is no wider than need be.
        let terms = &mut terms.into_iter();
        if const { K <= 2 } {
            sized::<K, { limbs(2) }>(terms)
        } else if const { K <= 4 } {
            sized::<K, { limbs(4) }>(terms)
        } else {
            sized::<K, { limbs(6) }>(terms)
        }
    }
    #[inline(never)]
    fn sized<const K: usize, const LIMBS: usize>(terms: Terms<'_, K>) -> i32 {
        let mut sums = [[0; LIMBS]; 2];
        accumulate(&mut sums, terms);
        sign(&sums)
    }
    const { assert!(K <= 6) };
    cold(terms)
}

/// The terms of any sum, so that all predicates of one degree share the code that adds them.
type Terms<'a, const K: usize> = &'a mut dyn Iterator<Item = [f64; K]>;

/// A sum rounded to a double's precision but not to its range: `mantissa * 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded {
    mantissa: f64,
    exponent: i32,
}

impl Rounded {
    /// The sum of the terms, each the product of its finite factors, to within an ulp.
    #[inline(never)]
    pub fn sum<const K: usize>(terms: impl IntoIterator<Item = [f64; K]>) -> Self {
        const { assert!(K <= 4) };
        let mut sums = [[0; limbs(4)]; 2];
        accumulate(&mut sums, &mut terms.into_iter());
        Self::difference(&sums, K as i32)
    }

    /// The first sum less the second, whose terms each have `degree` factors.
    #[inline(never)]
    fn difference(sums: &[[u64; limbs(4)]; 2], degree: i32) -> Self {
        // Subtract the lesser from the greater, and keep the top two limbs of the result.
        let sign = sign(sums);
        let [greater, lesser] = [sign < 0, sign >= 0].map(|side| &sums[usize::from(side)]);
        let (mut borrow, mut below, mut top, mut place) = (false, 0, 0, 0);
        for (index, (&from, &taken)) in (0..).zip(greater.iter().zip(lesser)) {
            let (partial, under) = from.overflowing_sub(taken);
            let (limb, under_again) = partial.overflowing_sub(borrow.into());
            if limb != 0 {
                (top, place) = (u128::from(limb) << 64 | u128::from(below), index - 1);
            }
            (borrow, below) = (under | under_again, limb);
        }
        Self { mantissa: f64::from(sign) * top as f64, exponent: 64 * place - 1074 * degree }
    }

    /// The quotient, which is infinite if it is out of range.
    pub fn over(self, divisor: Self) -> f64 {
        let (mut quotient, mut left) =
            (self.mantissa / divisor.mantissa, self.exponent - divisor.exponent);
        // Scale in steps, since one power of two may itself be out of range.
        while left != 0 {
            let step = left.clamp(-900, 900);
            quotient *= f64::from_bits(((1023 + step) as u64) << 52);
            left -= step;
        }
        quotient
    }
}

/// Each term of one sum times each term of another. `K` is `A + B`.
pub(crate) fn product<const A: usize, const B: usize, const K: usize>(
    first: impl IntoIterator<Item = [f64; A]>,
    second: impl IntoIterator<Item = [f64; B]> + Clone,
) -> impl Iterator<Item = [f64; K]> {
    const { assert!(A + B == K) };
    let mut first = first.into_iter();
    Product { factor: first.next(), first, unused: second.clone().into_iter(), second }
}

/// The terms of a product of two sums. `flat_map` would give the same, in ten times the code.
struct Product<const A: usize, const K: usize, First, Second: IntoIterator> {
    first: First,
    second: Second,
    /// The current term of the first sum, and the terms of the second that it has yet to meet.
    factor: Option<[f64; A]>,
    unused: Second::IntoIter,
}

impl<const A: usize, const B: usize, const K: usize, First, Second> Iterator
    for Product<A, K, First, Second>
where
    First: Iterator<Item = [f64; A]>,
    Second: IntoIterator<Item = [f64; B]> + Clone,
{
    type Item = [f64; K];

    #[inline(never)]
    fn next(&mut self) -> Option<[f64; K]> {
        loop {
            let a = self.factor?;
            if let Some(b) = self.unused.next() {
                return Some(std::array::from_fn(|i| if i < A { a[i] } else { b[i - A] }));
            }
            (self.factor, self.unused) = (self.first.next(), self.second.clone().into_iter());
        }
    }
}

/// `a - b` as a sum of terms.
pub(crate) fn difference(a: f64, b: f64) -> [[f64; 1]; 2] {
    [[a], [-b]]
}

fn sign<const LIMBS: usize>([positive, negative]: &[[u64; LIMBS]; 2]) -> i32 {
    positive.iter().rev().cmp(negative.iter().rev()) as i32
}

/// Adds the positive terms to the first sum, and the negative ones to the second.
#[inline(never)]
fn accumulate<const K: usize, const LIMBS: usize>(
    sums: &mut [[u64; LIMBS]; 2],
    terms: Terms<'_, K>,
) {
    for factors in terms {
        add_product(sums, &factors);
    }
}

fn add_product<const K: usize, const LIMBS: usize>(
    sums: &mut [[u64; LIMBS]; 2],
    factors: &[f64; K],
) {
    if factors.contains(&0.0) {
        return;
    }
    // Multiply the mantissas and add the exponents.
    let product = &mut [1, 0, 0, 0, 0, 0, 0][..=K];
    let (mut exponent, mut negative) = (0, false);
    for &factor in factors {
        let (mantissa, shift) = decompose(factor);
        multiply(product, mantissa);
        exponent += shift;
        negative ^= factor.is_sign_negative();
    }
    // Shift by the odd bits here, and by whole limbs through the place where the product is added.
    multiply(product, 1 << (exponent % 64));
    add(&mut sums[usize::from(negative)][exponent / 64..], product);
}

/// The magnitude of `value` as `mantissa * 2^(shift - 1074)`.
fn decompose(value: f64) -> (u64, usize) {
    let fraction = value.to_bits() & ((1 << 52) - 1);
    match (value.to_bits() >> 52 & 0x7ff) as usize {
        0 => (fraction, 0),
        exponent => (fraction | 1 << 52, exponent - 1),
    }
}

fn multiply(limbs: &mut [u64], factor: u64) {
    let mut carry = 0;
    for limb in limbs {
        carry += u128::from(*limb) * u128::from(factor);
        *limb = carry as u64;
        carry >>= 64;
    }
}

fn add(sum: &mut [u64], term: &[u64]) {
    let mut carry = 0_u128;
    for (index, limb) in sum.iter_mut().enumerate() {
        match term.get(index) {
            Some(&part) => carry += u128::from(part),
            None if carry == 0 => break,
            None => {}
        }
        carry += u128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}

#[cfg(test)]
mod tests {
    use super::{Rounded, sign_of_sum};

    #[test]
    fn a_quotient_survives_cancellation_and_overflow() {
        let (huge, tiny) = (f64::MAX, 5e-324);
        let three = Rounded::sum([[huge, huge], [-tiny, 3.0 * tiny], [-huge, huge]]);
        assert_eq!(three.over(Rounded::sum([[tiny, tiny, 4.0]])), -0.75);
        assert_eq!(Rounded::sum([[huge, huge], [-1.0, 1.0]]).over(Rounded::sum([[huge]])), huge);
        assert_eq!(Rounded::sum([[huge, huge]]).over(three), f64::NEG_INFINITY);
        assert_eq!(Rounded::sum([[1.0], [-1.0]]).over(three), 0.0);
    }

    #[test]
    fn the_smallest_term_decides_when_the_largest_cancel() {
        let (huge, tiny) = ([f64::MAX; 4], [5e-324; 4]);
        let negated = |[a, b, c, d]: [f64; 4]| [-a, b, c, d];
        assert_eq!(sign_of_sum([huge, tiny, negated(huge)]), 1);
        assert_eq!(sign_of_sum([huge, negated(tiny), negated(huge)]), -1);
        assert_eq!(sign_of_sum([huge, huge, tiny, negated(huge), negated(tiny), negated(huge)]), 0);
    }

    #[test]
    fn agrees_with_wide_integers_at_every_scale() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [a, b, c] = [(); 3].map(|()| rng.i64(-(1 << 52)..1 << 52));
            let d =
                (i128::from(a) * i128::from(b) / i128::from(c)).clamp(-(1 << 52), 1 << 52) as i64;
            let expected = (i128::from(a) * i128::from(b) - i128::from(c) * i128::from(d)).signum();
            let [s, t] =
                [(); 2].map(|()| 2_f64.powi(rng.i32(-1022..970)) * 2_f64.powi(rng.i32(-52..=0)));
            let terms = [[a as f64 * s, b as f64 * t], [-c as f64 * t, d as f64 * s]];
            assert_eq!(i128::from(sign_of_sum(terms)), expected, "{terms:?}");
        }
    }
}
