//! A panic at any step of an edit leaves the scene as it was, and unlocked.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use polyloc::hooks::panic_after;
use polyloc::{Options, Point};

use crate::edits::{Editor, KINDS};
use crate::model::Shape;

#[test]
fn an_edit_that_panics_changes_nothing() {
    let ring = [[0.0, 0.0], [4.0, 1.0], [1.0, 4.0]].map(Point::from).to_vec();
    let (shapes, rng) = ([Shape::new(vec![ring], &Options::default())], &mut Rng::with_seed(1));
    let mut editor = Editor::new(&shapes, 40, &Options::default());
    (0..300).for_each(|_| editor.edit(10, rng));
    let mut panics = [0; KINDS as usize];
    for kind in (0..KINDS).cycle().take(20 * KINDS as usize) {
        let seed = rng.u64(..);
        // The same edit is tried with the panic later and later, until it gets through.
        for steps in std::iter::successors(Some(0), |steps| Some(steps + 1 + steps / 2)) {
            panic_after(steps);
            let outcome =
                catch_unwind(AssertUnwindSafe(|| editor.edit(kind, &mut Rng::with_seed(seed))));
            panic_after(u64::MAX);
            let Err(panic) = outcome else { break };
            assert_eq!(panic.downcast_ref(), Some(&"injected panic"));
            panics[kind as usize] += 1;
            // An item that the tree had lost, or kept at its new place, would be missing here.
            assert_eq!(editor.scene.count(), editor.models.len());
            for model in
                editor.models.iter().filter(|model| model.item.transform.xx != 0.0).step_by(7)
            {
                let (corner, layers) =
                    (model.item.transform.apply(Point::default()), model.item.layers);
                let near =
                    crate::listed(|out| editor.scene.in_rectangle(corner, corner, layers, out));
                assert_eq!(near.iter().any(|hit| hit.item == model.id), layers != 0);
            }
            if steps < 2 {
                editor.check(rng);
            }
        }
    }
    // Only the setting of a clip takes no step, since it leaves the tree alone.
    assert!((0..).zip(panics).all(|(kind, count)| (count == 0) == (kind == 6)), "{panics:?}");
}
