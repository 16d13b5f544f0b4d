//! Scenes, against plain lists of their items.

#[path = "../common/mod.rs"]
mod common;
mod edits;
mod examples;
mod model;
#[cfg(feature = "test-hooks")]
mod panics;
mod rounding;
mod selection;
#[cfg(unix)]
mod threads;

use polyloc::{Hit, Options, Point, Polygon, Segments};

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Polygon {
    let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(Point::from);
    Polygon::new(&corners, None, &Options::default()).unwrap()
}

fn line(x0: f64, y0: f64, x1: f64, y1: f64) -> Segments {
    Segments::new(&[Point::new(x0, y0), Point::new(x1, y1)], None, &Options::default()).unwrap()
}

/// All of a list.
fn listed(list: impl Fn(&mut [Hit]) -> usize) -> Vec<Hit> {
    let mut out = vec![Hit::default(); list(&mut [])];
    assert_eq!(list(&mut out), out.len());
    out
}
