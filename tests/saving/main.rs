//! Saving and opening, for every kind of handle in `subjects`.

/// Runs this file's checks on one kind of handle.
macro_rules! saving_tests {
    ($handle:ty) => {
        #[test]
        fn round_trip() {
            crate::round_trip::<$handle>();
        }

        #[test]
        fn rebuilds_other_versions() {
            crate::rebuilds_other_versions::<$handle>();
        }

        #[test]
        fn survives_forgery() {
            crate::survives_forgery::<$handle>();
        }
    };
}

mod bytes;
#[path = "../common/mod.rs"]
mod common;
mod subjects;

use std::panic::{AssertUnwindSafe, catch_unwind};

use bytes::{Aligned, forge, part_starts, repair_checksum, saved, set_word};
use polyloc::{Options, Status};
use subjects::Subject;

fn round_trip<H: Subject>() {
    let [simd, portable] = common::both_paths(Options::new());
    for (index, (built, twin)) in H::samples(simd).iter().zip(H::samples(portable)).enumerate() {
        let (bytes, answers) = (saved(built), built.answers());
        assert!(bytes == saved(&twin), "sample {index}: the bytes depend on the kernels");
        let aligned = Aligned::new(&bytes);
        let copied = H::open(&[&[0], &bytes[..]].concat()[1..], &portable).unwrap();
        let borrowed = H::open_borrowed(aligned.bytes(), &simd).unwrap();
        for opened in [&copied, &borrowed, &built.try_clone().unwrap()] {
            assert!(opened.answers() == answers, "sample {index} answers differently");
            assert!(saved(opened) == bytes, "sample {index} saves differently");
        }
        assert!(
            copied.memory() <= built.memory() && borrowed.memory() <= copied.memory().min(4096)
        );
    }
}

/// Gives each index, and then all of them, a version that no release has.
fn rebuilds_other_versions<H: Subject>() {
    for (index, built) in H::samples(Options::new()).iter().enumerate() {
        let (bytes, answers) = (saved(built), built.answers());
        let starts = part_starts(&bytes);
        let indexes = &starts[1..starts.len() - 1];
        for outdated in indexes.chunks(1).chain([indexes]) {
            let mut old = bytes.clone();
            outdated.iter().for_each(|start| set_word(&mut old, start + 4, u32::MAX));
            repair_checksum(&mut old);
            let aligned = Aligned::new(&old);
            let rebuilt = H::open_borrowed(aligned.bytes(), &Options::new()).unwrap();
            assert!(rebuilt.answers() == answers, "sample {index} answers differently");
        }
    }
}

/// Forged bytes with a right checksum are refused, or give a handle whose queries all return.
fn survives_forgery<H: Subject>() {
    let config = common::seeded(300);
    let proptest::test_runner::RngSeed::Fixed(seed) = config.rng_seed else { unreachable!() };
    let (mut rng, mut opened) = (fastrand::Rng::with_seed(seed), 0);
    for (index, built) in H::samples(Options::new()).iter().enumerate() {
        let bytes = saved(built);
        let starts = part_starts(&bytes);
        for case in 0..config.cases {
            let mut forged = bytes.clone();
            let mut changes = Vec::new();
            for _ in 0..1 + case % 3 {
                // A field may be at any offset, but the items of arrays are aligned.
                let at = match case % 4 {
                    0 => rng.usize(32..starts[starts.len() - 1] - 3),
                    _ => 4 * rng.usize(12..bytes.len() / 4),
                };
                let other = (at + 4 * rng.usize(..16)).saturating_sub(32).min(bytes.len() - 4);
                changes.push((at, rng.u32(..320), other));
            }
            changes.iter().for_each(|&(at, way, other)| forge(&mut forged, at, way, other));
            if case % 16 == 1 {
                // This makes the open build its indexes from the forged geometry.
                starts[1..starts.len() - 1].iter().for_each(|at| set_word(&mut forged, at + 4, 0));
            }
            repair_checksum(&mut forged);
            let options = Options::new().with_portable(case % 5 == 0).with_max_bytes(1 << 26);
            let outcome = catch_unwind(AssertUnwindSafe(|| match H::open(&forged, &options) {
                Ok(handle) => (_, opened) = (handle.answers(), opened + 1),
                Err(error) => assert!(![Status::Limit, Status::Internal].contains(&error.status())),
            }));
            assert!(outcome.is_ok(), "sample {index}, case {case}: {changes:?}, parts {starts:?}");
        }
    }
    assert!(opened > 0, "every forgery was refused, so no query was tried");
}
