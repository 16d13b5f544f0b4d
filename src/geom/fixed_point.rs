//! Exact arithmetic on doubles of similar magnitudes, as integers of a few words.
//!
//! This is the middle tier of the in-circle test and of the side of a plane. Both are homogeneous,
//! so a common power of two can be dropped from the coordinates without changing the sign. It takes
//! the same short time whether the result is zero, as on a lattice, or merely tiny.
//!
//! An integer is an array of signed *limbs*, lowest first, each worth 2^60 of the one before. The
//! spare bits of a limb let differences and sums of products do without carries until the end.

const LIMB_BITS: u32 = 60;
const LIMB_MASK: i64 = (1 << LIMB_BITS) - 1;
/// The greatest value is shifted by this, to below 2^118. A polynomial of degree d in differences
/// then fits in 2d limbs.
const MOST_SHIFT: u64 = 65;

/// Writes the finite values as multiples of one power of two. It fails if one that is not zero is
/// smaller than the greatest by a factor of about 2^65 or more.
#[inline(never)]
pub(crate) fn convert(values: &[f64], out: &mut [[i64; 2]]) -> Option<()> {
    let exponent = |value: f64| value.to_bits() >> 52 & 0x7ff;
    let greatest = values.iter().fold(1, |most, &value| exponent(value).max(most));
    for (&value, limbs) in values.iter().zip(out) {
        // A subnormal has no hidden bit, and has the scale of the least normal number.
        let hidden = u64::from(exponent(value) != 0) << 52;
        let mantissa = (value.to_bits() & ((1 << 52) - 1) | hidden) as i64;
        let lag = if mantissa == 0 { 0 } else { greatest - exponent(value).max(1) };
        let signed = if value.is_sign_negative() { -mantissa } else { mantissa };
        let whole = i128::from(signed) << MOST_SHIFT.checked_sub(lag)?;
        *limbs = [whole as i64 & LIMB_MASK, (whole >> LIMB_BITS) as i64];
    }
    Some(())
}

/// `a - b`, for two results of [`convert`].
#[inline(always)]
pub(crate) fn minus(a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline(always)]
pub(crate) fn negated<const N: usize>(mut limbs: [i64; N]) -> [i64; N] {
    limbs.iter_mut().for_each(|limb| *limb = -*limb);
    limbs
}

/// The sum of up to three products, in `C = A + B` limbs of which only the last can be negative.
#[inline(never)]
pub(crate) fn sum_of_products<const A: usize, const B: usize, const C: usize>(
    terms: &[([i64; A], [i64; B])],
) -> [i64; C] {
    const { assert!(A + B == C) };
    // A column adds at most twelve products of at most 2^120 each, so it cannot overflow.
    let mut columns = [0_i128; C];
    for (a, b) in terms {
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                columns[i + j] += i128::from(a) * i128::from(b);
            }
        }
    }
    // Each column passes its excess on to the next, and the last limb keeps the sign.
    let (mut limbs, mut carry) = ([0; C], 0);
    for (limb, column) in limbs.iter_mut().zip(&columns[..C - 1]) {
        carry += column;
        *limb = carry as i64 & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    debug_assert!(carry.abs() <= 1 << LIMB_BITS);
    limbs[C - 1] = carry as i64;
    limbs
}

/// The sign of a result of [`sum_of_products`].
#[inline(always)]
pub(crate) fn sign<const N: usize>(limbs: [i64; N]) -> i32 {
    limbs.into_iter().fold(0, |all, limb| all | limb).signum() as i32
}
