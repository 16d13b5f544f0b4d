//! The sign of a sum of products of doubles, in fixed-size integers on the stack.
//!
//! This is the last resort of every predicate. A finite double is an integer times 2^-1074, so a
//! product of K of them is an integer times 2^(-1074 K), and adding those is exact in an
//! accumulator wide enough for the largest (Kulisch's long accumulator).

use std::cmp::Ordering;

/// A double spans 2098 bits; the spare limbs take the shifted product and the carries.
const fn limbs(factors: usize) -> usize {
    factors * 2098 / 64 + 5
}

/// -1, 0 or 1: the sign of the sum of the terms, each the product of its finite factors.
pub(crate) fn sign_of_sum<const K: usize>(terms: impl IntoIterator<Item = [f64; K]>) -> i32 {
    accumulate::<K, 5, { limbs(4) }>(terms)
}

/// [`sign_of_sum`] for six factors, which need a wider accumulator.
pub(crate) fn sign_of_sextic_sum(terms: impl IntoIterator<Item = [f64; 6]>) -> i32 {
    accumulate::<6, 7, { limbs(6) }>(terms)
}

fn accumulate<const K: usize, const PRODUCT_LIMBS: usize, const LIMBS: usize>(
    terms: impl IntoIterator<Item = [f64; K]>,
) -> i32 {
    const { assert!(K < PRODUCT_LIMBS && limbs(K) <= LIMBS) };
    let mut sums = [[0_u64; LIMBS]; 2];
    for factors in terms {
        let mut product = [0_u64; PRODUCT_LIMBS];
        product[0] = 1;
        let (mut exponent, mut negative) = (0, false);
        for factor in factors {
            let (mantissa, shift) = decompose(factor);
            multiply(&mut product, mantissa);
            exponent += shift;
            negative ^= factor.is_sign_negative();
        }
        multiply(&mut product, 1 << (exponent % 64));
        add(&mut sums[usize::from(negative)][exponent / 64..], &product);
    }
    let [positive, negative] = &sums;
    match positive.iter().rev().cmp(negative.iter().rev()) {
        Ordering::Less => -1,
        Ordering::Equal => 0,
        Ordering::Greater => 1,
    }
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
    use super::sign_of_sum;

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
