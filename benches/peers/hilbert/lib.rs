//! static_aabb2d_index's packed Hilbert R-tree behind a C ABI. benches/peers/maps.cpp declares it.

use std::ffi::c_void;
use std::slice;

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

type Tree = StaticAABB2DIndex<f64>;

#[no_mangle]
pub unsafe extern "C" fn hilbert_new(boxes: *const [f64; 4], count: usize) -> *mut Tree {
    let mut builder = StaticAABB2DIndexBuilder::new(count);
    for &[left, bottom, right, top] in slice::from_raw_parts(boxes, count) {
        builder.add(left, bottom, right, top);
    }
    Box::into_raw(Box::new(builder.build().unwrap()))
}

#[no_mangle]
pub unsafe extern "C" fn hilbert_free(tree: *mut Tree) {
    drop(Box::from_raw(tree));
}

/// Finds each query's lowest-numbered item that `holds` it. The items whose boxes hold the query are
/// tested front to back, and the first hit ends the search.
#[no_mangle]
pub unsafe extern "C" fn hilbert_locate(
    tree: &Tree,
    queries: *const [f64; 2],
    count: usize,
    holds: unsafe extern "C" fn(*const c_void, usize, f64, f64) -> bool,
    shapes: *const c_void,
    out: *mut u32,
) {
    let (mut stack, mut items) = (Vec::with_capacity(64), Vec::with_capacity(64));
    for (index, &[x, y]) in slice::from_raw_parts(queries, count).iter().enumerate() {
        items.clear();
        tree.visit_query_with_stack(x, y, x, y, &mut |item: usize| items.push(item), &mut stack);
        items.sort_unstable();
        let hit = items.iter().find(|&&item| holds(shapes, item, x, y));
        out.add(index).write(hit.map_or(u32::MAX, |&item| item as u32));
    }
}
