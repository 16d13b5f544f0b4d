//! Any lines at all give a valid subdivision, whose faces their own ends bound.

use polyloc::{FillRule, Mesh, Method, Options, Polygon, Segments};

use super::input::Input;

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let gap = [0.0, 0.0, 1e-9, 0.6][input.below(4)] * input.scale;
    let mut ends = input.points(40);
    ends.truncate(ends.len() / 2 * 2);
    // SLABS refuses crossing edges and overlapping faces.
    let options = Options::new().with_method(Method::Slabs).with_fill_rule(FillRule::NonZero);
    let mesh = Mesh::from_lines(&ends, None, gap, &options).unwrap();
    assert_eq!(mesh.vertices()[..ends.len()], ends);
    for face in 0..mesh.face_count() as u32 {
        for corner in mesh.face_corners(face) {
            assert!((corner.edge as usize) < ends.len() / 2);
            assert!(mesh.locate(mesh.vertices()[corner.vertex as usize]) <= face);
        }
    }
    let options = options.with_method(Method::Auto);
    Segments::from_outline(&Polygon::new(&ends, None, &options).unwrap(), &options).unwrap();
}
