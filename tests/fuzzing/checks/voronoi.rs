//! The same points as sites under SLABS, with their lists, and as the edges of diagrams.

use polyloc::Point;
use polyloc::ffi::error::{POLYLOC_INVALID_GEOMETRY, polyloc_status};
use polyloc::ffi::options::POLYLOC_SLABS;
use polyloc::ffi::subdivision::polyloc_edges;
use polyloc::ffi::{diagram::*, sites::*};

use super::calls::{Handle, indices, options, view};
use super::input::{Input, queries_among};
use crate::common::number::exact;
use crate::common::oracle::orient;
use crate::common::point_sets::{nearest, square};

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let (k, radius, hub) = (input.below(50), input.coordinate().abs(), input.point());
    let bits = [(); 4].map(|()| input.below(256) as u8);
    let points = &input.points(100);
    let queries = &[vec![hub], queries_among(points, 15)].concat();
    sites(points, queries, k, radius);
    wedges(hub, &points[..points.len().min(12)], queries);

    // Any edges at all are either taken or refused for their geometry.
    let edges = &points[..points.len().min(8) & !1];
    let [open_ends, left, right] = [0, 2, 4].map(|shift| bits.map(|byte| byte >> shift & 3));
    let faces = [left, right].map(|faces| faces.map(|face| u32::from(face).wrapping_sub(1)));
    let made = diagram(edges, faces.each_ref().map(|faces| &faces[..edges.len() / 2]), &open_ends);
    assert!(made.err().is_none_or(|status| status == POLYLOC_INVALID_GEOMETRY));
}

fn sites(points: &[Point], queries: &[Point], k: usize, radius: f64) {
    // SAFETY: the view is of a live array.
    let sites = Handle::new(polyloc_sites_free, |out, error| unsafe {
        polyloc_sites_create(&view(points), &options(POLYLOC_SLABS, 0, 0), out, error)
    });
    let sites = sites.expect("any finite points will do");
    let right: Vec<_> = queries.iter().map(|&query| nearest(points, query)).collect();
    sites.check(queries, &right, polyloc_sites_nearest, polyloc_sites_nearest_batch);
    for &query in queries.iter().take(3) {
        let mut ranked: Vec<_> =
            points.iter().map(|&point| square(point, query)).zip(0_u32..).collect();
        ranked.sort();
        let mut found = vec![0; k];
        // SAFETY: the handle is live, and there is room for k indices.
        let (written, within) = unsafe {
            let within =
                polyloc_sites_in_disc(sites.raw, query.x, query.y, radius, found.as_mut_ptr(), k);
            (polyloc_sites_k_nearest(sites.raw, query.x, query.y, found.as_mut_ptr(), k), within)
        };
        assert!(
            found[..written].iter().eq(ranked.iter().take(k).map(|site| &site.1)),
            "at {query:?}"
        );
        assert_eq!(within, ranked.partition_point(|site| site.0 <= exact(radius) * exact(radius)));
    }
}

/// Rays from a hub through the points, in order of angle. Face i is the wedge that follows ray i.
fn wedges(hub: Point, points: &[Point], queries: &[Point]) {
    let by_angle =
        |a: &Point, b: &Point| (*a < hub).cmp(&(*b < hub)).then(0.cmp(&orient(hub, *a, *b)));
    let mut rays: Vec<_> = points.iter().copied().filter(|&point| point != hub).collect();
    rays.sort_by(by_angle);
    rays.dedup_by(|a, b| by_angle(a, b).is_eq());
    let Some(last) = (rays.len() as u32).checked_sub(1) else { return };
    let before = |ray: u32| ray.checked_sub(1).unwrap_or(last);
    let face = |query: &Point| match rays.binary_search_by(|ray| by_angle(ray, query)) {
        _ if *query == hub => 0,
        Ok(ray) => before(ray as u32).min(ray as u32),
        Err(next) => before(next as u32),
    };
    let ends: Vec<_> = rays.iter().flat_map(|&ray| [hub, ray]).collect();
    let (left, right): (Vec<_>, Vec<_>) = (0..=last).map(|ray| (ray, before(ray))).unzip();
    let open_ends = vec![POLYLOC_CELL_OPEN_END as u8; rays.len()];
    let diagram =
        diagram(&ends, [&left, &right], &open_ends).expect("rays from one hub fit together");
    let right: Vec<_> = queries.iter().map(face).collect();
    diagram.check(queries, &right, polyloc_diagram_locate, polyloc_diagram_locate_batch);
}

fn diagram(
    ends: &[Point],
    [left, right]: [&[u32]; 2],
    open_ends: &[u8],
) -> Result<Handle<polyloc_diagram>, polyloc_status> {
    let numbers: Vec<_> = (0..ends.len() as u32).collect();
    let edges = polyloc_edges {
        indices: indices(&numbers),
        left_faces: indices(left),
        right_faces: indices(right),
    };
    assert!(2 * open_ends.len() >= ends.len());
    // SAFETY: the views are of live arrays, and there is a byte for each edge.
    Handle::new(polyloc_diagram_free, |out, error| unsafe {
        polyloc_diagram_create(
            &view(ends),
            &edges,
            open_ends.as_ptr(),
            std::ptr::null(),
            out,
            error,
        )
    })
}
