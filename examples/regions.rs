//! Finds which region of a drawing was clicked, and keeps the result for the next run.
//!
//!     cargo run --example regions

use polyloc::{Error, Mesh, NONE, Options, Point, Save};

fn main() -> Result<(), Error> {
    // A square and its two diagonals. The last line stops a little short of its corner.
    let corners = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0), (0.001, 3.998)].map(Point::from);
    let lines = [0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 1, 4];
    let options = Options::new().with_max_bytes(1 << 20);
    let regions = Mesh::from_lines(&corners, Some(&lines), 0.01, &options)?;
    assert_eq!(regions.face_count(), 4);

    // These bytes could go to a file, and open on any platform.
    let mut bytes = vec![0; regions.saved_size()];
    regions.save(&mut bytes);
    let regions = Mesh::open(&bytes, &options)?;

    let clicks = [[2.0, 0.5], [3.5, 2.0], [9.0, 9.0]].map(Point::from);
    let mut faces = [NONE; 3];
    regions.locate_batch(&clicks, &mut faces);
    for (click, face) in clicks.iter().zip(faces) {
        let sides: Vec<_> = regions.face_corners(face).map(|corner| corner.edge).collect();
        match face {
            NONE => println!("{click:?} is in no region"),
            _ => println!("{click:?} is in region {face}, which lines {sides:?} bound"),
        }
    }
    Ok(())
}
