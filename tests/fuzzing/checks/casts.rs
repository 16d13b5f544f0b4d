//! Pairs of points as segments: casts, the nearest one, and those within a radius.

use std::mem::MaybeUninit;
use std::ptr::null;

use polyloc::NONE;
use polyloc::ffi::options::*;
use polyloc::ffi::{cast::*, segments::*};

use super::calls::{Handle, options, view};
use super::input::{Input, queries_among};
use crate::common::distance::{Parameter, Square};

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let (radius, asked) = (input.coordinate().abs(), input.points(3));
    let mut ends = input.points(200);
    ends.truncate(ends.len() / 2 * 2);
    let edges: Vec<_> = ends.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    let queries = [asked, queries_among(&ends, 5)].concat();

    let builds = [(POLYLOC_AUTO, 0), (POLYLOC_AUTO, POLYLOC_FLAG_PORTABLE), (POLYLOC_SCAN, 0)];
    let handles = builds.map(|(method, flags)| {
        // SAFETY: the view is of a live array.
        let handle = Handle::new(polyloc_segments_free, |out, error| unsafe {
            polyloc_segments_create(&view(&ends), null(), &options(method, 0, flags), out, error)
        });
        handle.expect("any finite segments will do")
    });
    for (&from, &to) in queries.iter().zip(queries.iter().rev()) {
        let first = Parameter::of_first((from, to), &edges).map_or(NONE, |(index, _)| index as u32);
        let squares: Vec<_> =
            (0..).zip(edges.iter().map(|&(a, b)| Square::to_segment(from, a, b))).collect();
        let nearest = squares.iter().min_by(|s, t| s.1.compare(&t.1)).map_or(NONE, |least| least.0);
        let near: Vec<u32> = squares
            .iter()
            .filter(|(_, square)| square.is_within(radius))
            .map(|found| found.0)
            .collect();
        for segments in handles.iter().map(|handle| handle.raw) {
            let (mut cast, mut list) = (MaybeUninit::uninit(), vec![NONE; near.len()]);
            // SAFETY: the handle is live, a cast always fills its record, and the list has that room.
            unsafe {
                polyloc_segments_cast(segments, from.x, from.y, to.x, to.y, cast.as_mut_ptr());
                assert_eq!(cast.assume_init().edge, first, "from {from:?} to {to:?}");
                assert_eq!(
                    polyloc_segments_nearest(segments, from.x, from.y),
                    nearest,
                    "at {from:?}"
                );
                let count = polyloc_segments_in_disc(
                    segments,
                    from.x,
                    from.y,
                    radius,
                    list.as_mut_ptr(),
                    list.len(),
                );
                assert_eq!((count, &list), (near.len(), &near), "at {from:?}");
            }
        }
    }
}
