//! The same rings as a polygon and as a mesh, under every method.

use polyloc::FillRule;
use polyloc::ffi::error::POLYLOC_INVALID_GEOMETRY;
use polyloc::ffi::mesh::*;
use polyloc::ffi::options::*;
use polyloc::ffi::polygon::*;

use super::calls::{Handle, indices, options, view};
use super::input::{Input, queries_among};
use crate::common::oracle::{self, Ring, Rings};

/// AUTO twice: with SIMD, and without.
fn builds(last_method: u32, rule: u32) -> impl Iterator<Item = polyloc_options> {
    let each = (0..=last_method).map(move |method| options(method, rule, 0));
    each.chain([options(POLYLOC_AUTO, rule, POLYLOC_FLAG_PORTABLE)])
}

/// Only some methods may refuse, and those over the planar graph all do so or none does.
fn accepted<H>(last_method: u32, built: Vec<Result<Handle<H>, u32>>) -> Vec<Handle<H>> {
    let statuses: Vec<_> = built.iter().map(|each| each.as_ref().err().copied()).collect();
    assert!(statuses.iter().flatten().all(|&status| status == POLYLOC_INVALID_GEOMETRY));
    assert_eq!([0, 5, last_method as usize + 1].map(|at| statuses[at]), [None; 3]);
    assert_eq!(statuses[1..5], [statuses[1]; 4]);
    built.into_iter().flatten().collect()
}

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let (rule_number, longest) = (input.below(2) as u32, [3, 5, 9, 120][input.below(4)]);
    let rule = [FillRule::EvenOdd, FillRule::NonZero][rule_number as usize];
    let (mut rings, mut numbers): (Vec<Ring>, Vec<u32>) = Default::default();
    for _ in 0..[1, 2, 4, 60][input.below(4)] {
        numbers.push(input.below(16) as u32);
        let size = longest - input.below(2 * longest) % (longest + 1) % longest;
        rings.push(input.points(size));
    }
    let points = rings.concat();
    let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
    let (vertices, queries) = (view(&points), &queries_among(&points, 40));

    let polygons = builds(POLYLOC_STAR, rule_number).map(|options| {
        // SAFETY: the views are of live arrays.
        Handle::new(polyloc_polygon_free, |out, error| unsafe {
            polyloc_polygon_create(&vertices, &indices(&sizes), &options, out, error)
        })
    });
    let places: Vec<_> = queries.iter().map(|&q| oracle::locate(&rings, rule, q) as u8).collect();
    let owned: Vec<_> = queries.iter().map(|&q| oracle::owns(&rings, rule, q)).collect();
    for polygon in accepted(POLYLOC_STAR, polygons.collect()) {
        polygon.check(queries, &places, polyloc_polygon_locate, polyloc_polygon_locate_batch);
        polygon.check(queries, &owned, polyloc_polygon_owns, polyloc_polygon_owns_batch);
    }

    let in_order: Vec<u32> = (0..points.len() as u32).collect();
    let layout = polyloc_faces {
        indices: indices(&in_order),
        ring_sizes: indices(&sizes),
        ring_faces: indices(&numbers),
        ring_size: 0,
    };
    let meshes = builds(POLYLOC_SCAN, rule_number).map(|options| {
        // SAFETY: the views are of live arrays.
        Handle::new(polyloc_mesh_free, |out, error| unsafe {
            polyloc_mesh_create(&vertices, &layout, &options, out, error)
        })
    });
    let mut faces = vec![Rings::new(); 16];
    numbers.iter().zip(rings).for_each(|(&face, ring)| faces[face as usize].push(ring));
    let found: Vec<_> = queries.iter().map(|&q| oracle::mesh_locate(&faces, rule, q)).collect();
    let owners: Vec<_> = queries.iter().map(|&q| oracle::mesh_owner(&faces, rule, q)).collect();
    for mesh in accepted(POLYLOC_SCAN, meshes.collect()) {
        mesh.check(queries, &found, polyloc_mesh_locate, polyloc_mesh_locate_batch);
        mesh.check(queries, &owners, polyloc_mesh_owner, polyloc_mesh_owner_batch);
    }
}
