//! Paths: flattened curves, SVG path data and strokes.

mod arcs;
#[path = "../common/mod.rs"]
mod common;
mod curves;
mod painter;
mod strokes;
mod svg;
#[path = "../fuzzing/checks/svg.rs"]
mod svg_check;

use polyloc::Point;

fn at(x: f64, y: f64) -> Point {
    Point::new(x, y)
}
