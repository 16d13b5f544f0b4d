//! Snap rounding: Hobby, "Practical segment intersection with finite precision output", 1999.
//!
//! The plane is cut into square pixels. A pixel that holds an end or a crossing is *hot*, and each
//! segment becomes the path through the centres of the hot pixels that it meets. Such paths never
//! cross between centres (Guibas and Marimont, 1998).

use super::crossing::crossing;
use super::{Cut, GROUP, MAX_CROSSINGS, Piece};
use super::{cut, find_meetings, for_each_near, merge, too_many_crossings};
use crate::base::{Buf, Result};
use crate::geom::{Bounds, Point, greater, nudged, weld};
use crate::index::box_tree::BoxTree;

/// The pixels from the origin to the furthest coordinate are at most 2 to this power. It leaves a
/// double three bits for places within a pixel.
pub(super) const PRECISION: u64 = 50;

pub(super) fn snap_round(mut pieces: Buf<Piece>, precision: u64) -> Result<Buf<Piece>> {
    // Step 1: change to units of one pixel, which is a power of two, and round the ends.
    let magnitude = pieces.iter().map(|piece| piece.bounds().magnitude()).fold(0.0, greater);
    let exponent = ((magnitude.to_bits() >> 52) + 1).saturating_sub(precision).max(1);
    let (pixel, last) = (f64::from_bits(exponent << 52), ((1_u64 << precision) - 1) as f64);
    let map = |pieces: &mut [Piece], change: &dyn Fn(f64) -> f64| {
        for piece in pieces {
            let [from, to] = [piece.from, piece.to].map(|p| Point::new(change(p.x), change(p.y)));
            *piece = piece.between(from, to);
        }
    };
    map(&mut pieces, &|value| (value / pixel).round().clamp(-last, last));
    merge(&mut pieces);

    // Step 2: find the hot pixels.
    let crossings = find_meetings(&mut pieces)?.crossings;
    let mut hot = Buf::collect(pieces.iter().flat_map(|piece| [piece.from, piece.to]))?;
    for pair in &crossings {
        let [first, second] = pair.map(|index| pieces[index as usize]);
        let Point { x, y } = crossing([first.from, first.to], [second.from, second.to]);
        // A crossing that rounded onto a border may lie on either side of it. Marking both pixels
        // does no harm.
        let nearest = |value: f64| [(value - 0.5).ceil(), (value + 0.5).floor()];
        hot.extend(nearest(x).into_iter().flat_map(|x| nearest(y).map(|y| Point::new(x, y))))?;
    }
    let mut hot = weld(&hot)?;

    // Step 3: lead each piece through the hot pixels that it meets.
    let square = |centre: Point| Bounds::of([centre]).widened(0.5);
    let tree = BoxTree::<2>::new(&mut hot, GROUP, |&(centre, _)| square(centre))?;
    let mut cuts = Buf::<Cut>::new();
    for (index, piece) in (0..).zip(&pieces) {
        for_each_near(&tree, piece, 0, &mut |group| {
            for &(centre, _) in hot[group * GROUP..].iter().take(GROUP) {
                // The corners move by an infinitesimal, so that each point is in just one pixel.
                let side = |&corner: &Point| nudged(piece.side(corner), piece.from, piece.to);
                let balance: i32 = square(centre).corners().iter().map(side).sum();
                if piece.bounds().contains(centre) && balance.abs() < 4 {
                    cuts.push((index, centre))?;
                }
            }
            let most = 2 * pieces.len() + 8 * MAX_CROSSINGS;
            if cuts.len() > most { Err(too_many_crossings()) } else { Ok(()) }
        })?;
    }
    let mut pieces = cut(&pieces, &mut cuts)?;

    // Step 4: a path may now run exactly through a centre that it does not turn at, so cut it there.
    let mut found = find_meetings(&mut pieces)?;
    debug_assert!(found.crossings.is_empty());
    let mut pieces = cut(&pieces, &mut found.cuts)?;
    map(&mut pieces, &|value| value * pixel);
    Ok(pieces)
}
