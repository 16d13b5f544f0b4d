//! Snap rounding: Hobby, "Practical segment intersection with finite precision output", 1999.
//!
//! The plane is cut into square pixels. A pixel that holds an end or a crossing is *hot*, and each
//! segment becomes the path through the centres of the hot pixels that it meets. Such paths never
//! cross between centres (Guibas and Marimont, 1998).

use super::{Cut, GROUP, MAX_CROSSINGS, Piece};
use super::{crossing_of, cut, ends_of, find_meetings, for_each_near, merge, too_many_crossings};
use crate::base::{Buf, Result};
use crate::geom::{Bounds, Point, greater, nudged, weld};
use crate::index::box_tree::{BoxTree, rolled};

/// The pixels from the origin to the furthest coordinate are at most 2 to this power. It leaves a
/// double three bits for places within a pixel.
pub(super) const PRECISION: u64 = 50;

#[cold]
#[inline(never)]
pub(super) fn snap_round(mut pieces: Buf<Piece>, precision: u64) -> Result<Buf<Piece>> {
    // Step 1: change to units of one pixel, which is a power of two, and round the ends.
    let magnitude = pieces.iter().map(|piece| piece.bounds().magnitude()).fold(0.0, greater);
    let exponent = ((magnitude.to_bits() >> 52) + 1).saturating_sub(precision).max(1);
    let (pixel, last) = (f64::from_bits(exponent << 52), ((1_u64 << precision) - 1) as f64);
    map(&mut pieces, &|value| (value / pixel).round().clamp(-last, last));
    merge(&mut pieces);

    // Step 2: find the hot pixels, and lead each piece through those that it meets.
    let mut cuts = cuts_at(&mut weld(&hot_pixels(&mut pieces)?)?, &pieces)?;
    cut(&mut pieces, &mut cuts)?;

    // Step 3: a path may now run exactly through a centre that it does not turn at, so cut it there.
    let mut found = find_meetings(&mut pieces)?;
    debug_assert!(found.crossings.is_empty());
    cut(&mut pieces, &mut found.cuts)?;
    map(&mut pieces, &|value| value * pixel);
    Ok(pieces)
}

/// Changes every coordinate.
#[inline(never)]
fn map(pieces: &mut [Piece], change: &dyn Fn(f64) -> f64) {
    for piece in pieces {
        let [from, to] = [piece.from, piece.to].map(|p| Point::new(change(p.x), change(p.y)));
        *piece = piece.between(from, to);
    }
}

/// The centres of the pixels that hold an end or a crossing, some more than once.
#[inline(never)]
fn hot_pixels(pieces: &mut [Piece]) -> Result<Buf<Point>> {
    let crossings = find_meetings(pieces)?.crossings;
    let mut hot = ends_of(&[], pieces)?;
    for &pair in &crossings {
        let Point { x, y } = crossing_of(pieces, pair);
        // A crossing that rounded onto a border may lie on either side of it. Marking both pixels
        // does no harm.
        let [xs, ys] = [x, y].map(|value| [(value - 0.5).ceil(), (value + 0.5).floor()]);
        for at in rolled(4) {
            hot.push(Point::new(xs[at / 2 % 2], ys[at % 2]))?;
        }
    }
    Ok(hot)
}

/// A cut for each piece at the centre of each hot pixel that it meets.
#[inline(never)]
fn cuts_at(hot: &mut [(Point, u32)], pieces: &[Piece]) -> Result<Buf<Cut>> {
    let square = |centre: Point| Bounds::of([centre]).widened(0.5);
    let tree = BoxTree::<2>::new(hot, GROUP, |&(centre, _)| square(centre))?;
    let mut cuts = Buf::new();
    for (index, piece) in (0..).zip(pieces) {
        for_each_near(&tree, piece, 0, &mut |group| {
            for &(centre, _) in hot.iter().skip(group * GROUP).take(GROUP) {
                // The corners move by an infinitesimal, so that each point is in just one pixel.
                let corners = square(centre).corners();
                let side = |at: usize| nudged(piece.side(corners[at % 4]), piece.from, piece.to);
                // The piece meets the pixel unless all four corners are on one side of it.
                if piece.bounds().contains(centre) && rolled(4).map(side).sum::<i32>().abs() < 4 {
                    cuts.push((index, centre))?;
                }
            }
            let most = 2 * pieces.len() + 8 * MAX_CROSSINGS;
            if cuts.len() > most { Err(too_many_crossings()) } else { Ok(()) }
        })?;
    }
    Ok(cuts)
}
