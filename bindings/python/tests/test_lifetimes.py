"""Copying, saving, borrowing and closing. No handle may be used after it is freed."""

import copy
import gc
import mmap
import pickle
import sys
import tempfile
import threading
import unittest
from unittest import mock

import numpy as np
import polyloc
from polyloc._library import FUNCTIONS

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
SOLID = [(x, y, x * y) for x, y in SQUARE]
# How to make each kind of immutable handle, a question for it, and the answer.
SUBJECTS = [
    (lambda: polyloc.Polygon(SQUARE), lambda h: h.locate(4, 1), 2),
    (lambda: polyloc.Mesh(SQUARE, [(0, 1, 2), (0, 2, 3)]), lambda h: h.locate(1, 3), 1),
    (lambda: polyloc.Segments(SQUARE), lambda h: h.nearest(1, 3), 1),
    (lambda: polyloc.Hull(SQUARE), lambda h: h.extreme(1, 1), 2),
    (lambda: polyloc.Polyhedron(SOLID), lambda h: h.extreme(0, 0, 1), 2),
    (lambda: polyloc.Sites(SQUARE), lambda h: h.nearest(1, 3), 3),
    (lambda: polyloc.Range(SQUARE), lambda h: h.dominated(5, 1), 2),
    (lambda: polyloc.Surface(SOLID, [(0, 1, 2)]), lambda h: h.locate(4, 1, 0).z, 4),
    (lambda: polyloc.Diagram(SQUARE[:2], None, [1], [2], [3]), lambda h: h.locate(9, -1), 2),
]


def mapped(data):
    with tempfile.TemporaryFile() as file:
        file.write(data)
        file.flush()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


class Named(polyloc.Polygon):
    def __init__(self, name):
        super().__init__(SQUARE)
        self.name = name


class Copies(unittest.TestCase):
    def test_a_copy_outlives_its_original(self):
        for make, ask, answer in SUBJECTS:
            for duplicate in copy.copy, copy.deepcopy, lambda h: pickle.loads(pickle.dumps(h)):
                with make() as original:
                    twin, saved = duplicate(original), original.save()
                self.assertEqual((type(twin), ask(twin)), (type(original), answer))
                self.assertEqual(twin.save(), saved)
                self.assertGreater(twin.memory, 0)

    def test_a_subclass_keeps_its_type_and_attributes(self):
        for twin in copy.copy(Named("a")), pickle.loads(pickle.dumps(Named("a"), 0)):
            self.assertEqual((type(twin), twin.name, twin.contains(1, 1)), (Named, "a", True))

    def test_a_pickle_names_no_private_module(self):
        for make, _, _ in SUBJECTS:
            self.assertNotIn(b"polyloc._", pickle.dumps(make()))

    def test_a_scene_refuses(self):
        for duplicate in copy.copy, copy.deepcopy, pickle.dumps:
            self.assertRaisesRegex(TypeError, "Scene cannot be", duplicate, polyloc.Scene())

    def test_answers_and_errors_cross_processes(self):
        closest = pickle.loads(pickle.dumps(polyloc.Polygon(SQUARE).closest([5, 6], 1)))
        self.assertEqual(closest.distance.tolist(), [1, 2])
        error = polyloc.Error("why", 2, 1, (3,), (4.0, 5.0))
        self.assertEqual(vars(pickle.loads(pickle.dumps(error))), vars(error))


class Borrowing(unittest.TestCase):
    def test_a_handle_holds_its_map(self):
        for make, ask, answer in SUBJECTS:
            kind, saved = type(make()), make().save()
            for how in {"borrow": True}, {"flags": polyloc.FLAG_BORROW, "trusted": True}:
                self.assertEqual(ask(kind.open(mapped(saved), **how)), answer)
                memory = mapped(saved)
                with memoryview(memory) as view:
                    handle = kind.open(view, **how)
                self.assertRaises(BufferError, memory.close)
                self.assertEqual(ask(handle), answer)
                handle.close()
                memory.close()

    def test_borrowing_copies_nothing_and_opening_holds_nothing(self):
        memory = mapped(polyloc.Sites(np.random.default_rng(1).random((2000, 2))).save())
        copied = polyloc.Sites.open(memory)
        self.assertLess(polyloc.Sites.open(memory, borrow=True).memory, copied.memory / 10)
        memory.close()
        self.assertGreaterEqual(copied.nearest(0, 0), 0)

    def test_a_scene_holds_a_map_for_as_long_as_it_shows_it(self):
        plain = polyloc.Polygon(SQUARE)

        def onto_an_item(edit):
            def show(scene, shape):
                item = scene.insert(plain)
                edit(scene, item, shape)
                return item

            return show

        scenes = polyloc.Scene
        drops = [scenes.remove, lambda scene, item: scene.close()]
        reshape, unclip = (lambda s, i: s.set_shape(i, plain)), (lambda s, i: s.set_clip(i, None))
        for show, replace in [
            (scenes.insert, reshape),
            (lambda scene, shape: scene.insert_many([shape])[0], reshape),
            (onto_an_item(scenes.set_shape), reshape),
            (onto_an_item(scenes.set_clip), unclip),
        ]:
            for drop in [*drops, replace]:
                scene, memory = polyloc.Scene(), mapped(plain.save())
                with polyloc.Polygon.open(memory, borrow=True) as shape:
                    item = show(scene, shape)
                    self.assertRaises(polyloc.Error, scene.insert, shape, [0] * 6)
                self.assertRaises(BufferError, memory.close)
                self.assertEqual(scene.topmost(1, 1).item, item)
                drop(scene, item)
                memory.close()

    def test_a_pack_of_handles(self):
        pack = memoryview(mapped(polyloc.Hull(SQUARE).save() + polyloc.Sites(SQUARE).save()))
        first = polyloc.inspect_saved(pack)
        self.assertEqual((first.kind, first.needs_rebuild), (polyloc.KIND_HULL, False))
        self.assertEqual(polyloc.Sites.open(pack[first.bytes :], borrow=True).nearest(1, 3), 3)

    def test_unfit_bytes_are_refused(self):
        saved, opened = polyloc.Polygon(SQUARE).save(), polyloc.Polygon.open
        for data in b"", saved[:-1], polyloc.Hull(SQUARE).save():
            self.assertRaises(polyloc.Error, opened, data)
        self.assertRaises(TypeError, opened, "file.bin")
        self.assertRaisesRegex(ValueError, "never change", opened, bytearray(saved), borrow=True)
        shifted = memoryview(mapped(b"\0" + saved))[1:]
        self.assertRaisesRegex(polyloc.Error, "aligned", opened, shifted, borrow=True)
        self.assertTrue(opened(shifted).contains(1, 1))


class Closing(unittest.TestCase):
    def count_frees(self):
        freed, free = [], FUNCTIONS["polygon_free"]
        counting = {"polygon_free": lambda address: freed.append(address) or free(address)}
        self.enterContext(mock.patch.dict(FUNCTIONS, counting))
        return freed

    def test_a_closed_handle_refuses_everything(self):
        for make, ask, _ in SUBJECTS:
            handle = make()
            handle.close()
            handle.close()
            for use in ask, copy.copy, lambda h: h.memory:
                self.assertRaisesRegex(ValueError, "closed", use, handle)
            self.assertIn("closed", repr(handle))
        with polyloc.Polygon(SQUARE) as closed:
            self.assertFalse(closed.closed)
        self.assertRaisesRegex(ValueError, "closed", polyloc.Scene().insert, closed)
        self.assertRaisesRegex(ValueError, "closed", polyloc.Range(SQUARE).in_polygon, closed)

    def test_closing_during_a_call_frees_once_after_it(self):
        freed, batch = self.count_frees(), FUNCTIONS["polygon_contains_batch"]
        square = polyloc.Polygon(SQUARE)

        def close_first(*arguments):
            square.close()
            gc.collect()
            self.assertEqual(freed, [])
            return batch(*arguments)

        FUNCTIONS["polygon_contains_batch"] = close_first
        self.assertEqual(square.contains([1, 5], 1).tolist(), [True, False])
        self.assertEqual(len(freed), 1)

    def test_a_finaliser_in_the_same_cycle_finds_it_closed(self):
        found = []

        class Holder:
            def __del__(self):
                found.append(self.square)

        holder = Holder()
        holder.square, holder.cycle = polyloc.Polygon(SQUARE), holder
        del holder
        gc.collect()
        self.assertRaisesRegex(ValueError, "closed", found[0].contains, 1, 1)

    def test_other_threads_run_during_a_batch(self):
        # With this interval, the other thread gets a turn only when this one gives the GIL up.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        ring = polyloc.Polygon(np.random.default_rng(1).random((1000, 2)), method=polyloc.SCAN)
        x, wake, ran = np.full(20_000, 0.5), threading.Event(), []
        other = threading.Thread(target=lambda: (wake.wait(), ran.append(True)))
        other.start()
        wake.set()
        for _ in range(200):
            if not ran:
                ring.contains(x, x)
        self.assertTrue(ran)
        other.join()
