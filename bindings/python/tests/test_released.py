import doctest
import tracemalloc
import unittest

import numpy as np
import polyloc

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


class Binding(unittest.TestCase):
    def test_the_example_in_the_docstring(self):
        self.assertEqual(doctest.testmod(polyloc), (0, 1))

    def test_every_layout_and_type_gives_the_same_answers(self):
        frame = polyloc.Polygon([*SQUARE, (1, 1), (3, 1), (3, 3), (1, 3)], [4, 4])
        for kind in ["f8", "f4", "i4", "i8", ">f8"]:
            xy = np.array([(2, 2), (1, 2), (9, 9)], kind)
            for x, y in [xy.T, np.asfortranarray(xy).T, (xy[:, 0], xy[:, 1].astype(float))]:
                self.assertEqual(frame.locate(x, y).tolist(), [0, 2, 0])
            self.assertEqual(frame.locate(xy[1::-1, 0], 2).tolist(), [2, 0])
        self.assertEqual(frame.contains([[0.5], [2]], [0.5, 2]).tolist(), [[1, 1], [1, 0]])
        self.assertEqual(frame.contains([], []).shape, (0,))
        self.assertTrue(frame.contains(0.5, 0.5))

    def test_a_mesh_numbers_its_faces(self):
        mesh = polyloc.Mesh(SQUARE, [(0, 1, 2), (0, 2, 3)])
        self.assertEqual(mesh.locate([3, 1, 2, np.nan], [1, 3, 2, 0]).tolist(), [0, 1, 0, -1])

    def test_queries_are_not_copied(self):
        xy, square = np.ones((100_000, 2), np.float32), polyloc.Polygon(SQUARE)
        tracemalloc.start()
        self.assertTrue(square.contains(xy[:, 0], xy[:, 1]).all())
        self.assertLess(tracemalloc.get_traced_memory()[1], 2 * len(xy))
        tracemalloc.stop()

    def test_bad_input_names_its_cause(self):
        with self.assertRaisesRegex(polyloc.Error, "vertex 1"):
            polyloc.Polygon([(0, 0), (np.inf, 0), (0, 1)])
        with self.assertRaisesRegex(polyloc.Error, "is 7"):
            polyloc.Mesh(SQUARE, [(0, 1, 7)])
        with self.assertRaisesRegex(ValueError, "shape"):
            polyloc.Polygon([0, 1, 2])


if __name__ == "__main__":
    unittest.main()
