//! Snap rounding on grids so coarse that every awkward case is common. Drawings hardly ever need it,
//! so the tests of the public calls cannot be relied on to reach it.

use super::snap::snap_round;
use super::*;

fn distance(point: Point, piece: &Piece) -> f64 {
    let (dx, dy) = (piece.to.x - piece.from.x, piece.to.y - piece.from.y);
    let (x, y) = (point.x - piece.from.x, point.y - piece.from.y);
    let share = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    (x - share * dx).hypot(y - share * dy)
}

#[test]
fn snapped_rings_stay_closed_and_close_and_meet_only_at_their_ends() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..300 {
        let precision = [2, 3, 4, 6, 50][case % 5];
        let ring: Vec<_> = (0..3 + case % 12)
            .map(|_| Point::new(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0))
            .collect();
        let lines: Vec<_> = (0..ring.len())
            .map(|i| Piece::new(ring[i], ring[(i + 1) % ring.len()], i as u32))
            .collect();
        let pieces = snap_round(Buf::from_slice(&lines).unwrap(), precision).unwrap();
        for (index, piece) in pieces.iter().enumerate() {
            for other in &pieces[..index] {
                let sides = |of: &Piece, ends: &Piece| of.side(ends.from) * of.side(ends.to);
                assert!(sides(piece, other) >= 0 || sides(other, piece) >= 0, "case {case}");
            }
            for end in [piece.from, piece.to] {
                let holds = |p: &Piece| p.from < end && end < p.to && p.side(end) == 0;
                assert!(!pieces.iter().any(holds), "case {case}");
                let flow = |p: &Piece| p.rise * (i32::from(p.to == end) - i32::from(p.from == end));
                assert_eq!(pieces.iter().map(flow).sum::<i32>(), 0, "case {case}");
                let pixel = 0.5_f64.powi(precision as i32);
                assert!(distance(end, &lines[piece.line as usize]) < 2.9 * pixel, "case {case}");
            }
        }
    }
}
