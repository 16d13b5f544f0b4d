//! Forged bytes with a right checksum are refused, or give a handle whose queries all return.

use std::sync::OnceLock;

use polyloc::{
    Diagram, Hull, Mesh, Options, Polygon, Polyhedron, Range, Segments, Sites, Status, Surface,
};

use crate::bytes::{Aligned, forge, repair_checksum, saved};
use crate::subjects::Subject;

/// A saved handle, and the function that opens its kind and makes every query.
type Sample = (Vec<u8>, fn(&[u8], &Options));

fn samples<H: Subject>() -> Vec<Sample> {
    let open: fn(&[u8], &Options) = |bytes, options| match H::open_borrowed(bytes, options) {
        Ok(handle) => drop(handle.answers()),
        Err(error) => assert!(![Status::Limit, Status::Internal].contains(&error.status())),
    };
    H::samples(Options::new()).iter().map(|handle| (saved(handle), open)).collect()
}

/// The first two bytes choose the sample and the kernels, and each six after that make one change.
pub fn check(input: &[u8]) {
    static SAMPLES: OnceLock<Vec<Sample>> = OnceLock::new();
    let all = SAMPLES.get_or_init(|| {
        [
            samples::<Polygon>(),
            samples::<Mesh>(),
            samples::<Hull>(),
            samples::<Polyhedron>(),
            samples::<Sites>(),
            samples::<Range>(),
            samples::<Segments>(),
            samples::<Surface>(),
            samples::<Diagram>(),
        ]
        .concat()
    });
    let [sample, kernels, changes @ ..] = input else { return };
    let (bytes, open) = &all[usize::from(*sample) % all.len()];
    let mut forged = bytes.clone();
    for &[a, b, c, way, bit, near] in
        changes.as_chunks().0.iter().take(1 + usize::from(kernels / 32))
    {
        // Half of the changes fall among the fields, which are few but steer everything.
        let place =
            usize::from_le_bytes(std::array::from_fn(|i| *[a, b, c / 2].get(i).unwrap_or(&0)));
        let at = if c % 2 == 0 { 32 + place % 600 } else { 4 * place } % (forged.len() - 3);
        let other = (at + 4 * usize::from(near)).saturating_sub(512).min(forged.len() - 4);
        forge(&mut forged, at, u32::from(way % 10) + 10 * u32::from(bit), other);
    }
    repair_checksum(&mut forged);
    let options = Options::new().with_portable(kernels % 4 == 0).with_max_bytes(1 << 26);
    open(Aligned::new(&forged).bytes(), &options);
}
