//! The committed header is the one that the source generates.
#![cfg(feature = "header")]

#[test]
fn committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/polyloc.h"));
    let committed = include_str!("../include/polyloc.h");
    assert!(
        generated.lines().eq(committed.lines()),
        "include/polyloc.h is stale: run scripts/header"
    );
}
