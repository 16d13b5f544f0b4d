"""Arrays of every layout, geometries, and input that must be refused."""

import importlib.util
import os
import tracemalloc
import types
import unittest
from fractions import Fraction

import numpy as np
import polyloc
from numpy.testing import assert_array_equal

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
HOLE = [(1, 1), (3, 1), (3, 3), (1, 3)]
FRAME = {"type": "Polygon", "coordinates": [[*SQUARE, SQUARE[0]], [*HOLE, HOLE[0]]]}
WEDGE = {"type": "MultiPolygon", "coordinates": [[[(5, 0, 1), (9, 0, 1), (5, 4, 1), (5, 0, 1)]]]}


def feature(geometry):
    return {"type": "Feature", "geometry": geometry, "properties": {}}


class Arrays(unittest.TestCase):
    def test_indices_of_every_type_and_layout(self):
        for kind in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", ">i4", ">u8"]:
            faces = np.array([(0, 1, 2), (0, 2, 3)], kind)
            for layout in faces, np.asfortranarray(faces), faces[::-1].copy()[::-1]:
                self.assertEqual(polyloc.Mesh(SQUARE, layout).locate(1, 3), 1)
            for sizes in np.array([4, 9, 4], kind)[::2], np.broadcast_to(np.array(4, kind), 2):
                self.assertFalse(polyloc.Polygon(SQUARE + HOLE, sizes).contains(2, 2))

    def test_scalars_of_every_type(self):
        square = polyloc.Polygon(SQUARE)
        for one in 1, 1.0, True, np.float32(1), np.uint8(1), np.array(1.0), Fraction(1):
            self.assertIs(square.contains(one, 2), np.True_)

    def test_only_the_answers_are_allocated(self):
        count, cube = 20_000, polyloc.Polyhedron(np.eye(3))
        packed = np.ones(count, [("tag", "u1"), ("at", "f4", 4)])["at"]
        square = polyloc.Polygon(SQUARE)
        for query, axes, size in [(cube.extreme, 3, 4), (square.cast, 4, 48)]:
            tracemalloc.start()
            answers = query(*packed.T[:axes])
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            self.assertLess(peak, (size + 1) * count)
        self.assertTrue(np.shares_memory(answers.t, answers.array))


class Refusals(unittest.TestCase):
    def refusal(self, make, *arguments, **keywords):
        with self.assertRaises(polyloc.Error) as caught:
            make(*arguments, **keywords)
        self.assertEqual(caught.exception.message, str(caught.exception))
        return caught.exception

    def test_an_error_has_the_elements_and_the_place(self):
        error = self.refusal(polyloc.Mesh.from_segments, SQUARE, [(0, 2), (1, 3)])
        self.assertEqual((error.status, error.place), (polyloc.INVALID_GEOMETRY, (2, 2)))
        self.assertEqual(
            (error.element_kind, sorted(error.elements)), (polyloc.ELEMENT_EDGE, [0, 1])
        )
        error = self.refusal(polyloc.Path.from_svg, "M0 0 ?")
        self.assertEqual((error.element_kind, error.elements), (polyloc.ELEMENT_OFFSET, (5,)))
        self.assertIsNone(error.place)

    def test_nothing_is_misread(self):
        square, scene, line = polyloc.Polygon(SQUARE), polyloc.Scene(), SQUARE[:2]
        surface, item = polyloc.Surface(np.eye(3)), scene.insert(square)
        wrong_type = [
            lambda: square.contains(1j, 0),
            lambda: square.contains(["1"], 0),
            lambda: square.contains(None, 0),
            lambda: square.hit(0, 0, [1, 2]),
            lambda: polyloc.Mesh(SQUARE, [(0, 1, 2.5)]),
            lambda: polyloc.Hull(SQUARE, metod=1),
            lambda: polyloc.Range(SQUARE).in_polygon(polyloc.Hull(SQUARE)),
            lambda: polyloc.Path([0.5], [0, 0]),
            lambda: surface.walk(square.closest(0, 0), 0, 0),
            lambda: polyloc.SurfacePoint(np.zeros(3)),
            lambda: scene.insert(surface),
            lambda: scene.insert_many([square, polyloc.Segments(line)]),
            lambda: scene.set_clip(item, polyloc.Segments(line)),
            lambda: scene.remove(float(item)),
        ]
        wrong_value = [
            lambda: square.contains([1, 2], [1, 2, 3]),
            lambda: square.locate_raster(0, 0, 1, 1, 2**32 + 1, 1),
            lambda: polyloc.Polygon(SQUARE, method=2**32),
            lambda: polyloc.Polyhedron(SQUARE),
            lambda: polyloc.Hull(np.eye(3)),
            lambda: polyloc.Mesh(SQUARE, [0, 1, 2]),
            lambda: polyloc.Mesh(SQUARE[:3], ring_faces=[2**31]),
            lambda: polyloc.Segments(SQUARE, [(0, 1, 2), (1, 2, 3)]),
            lambda: polyloc.Diagram(SQUARE, None, [0, 1], [1, 2], [3]),
            lambda: polyloc.Diagram(line, None, [0], [1], np.array([259])),
            lambda: polyloc.Sites(SQUARE).k_nearest(0, 0, -1),
            lambda: polyloc.Path([256], [0, 0]),
            lambda: scene.insert(square, z=2**31),
            lambda: scene.insert(square, np.eye(3)[:2]),
            lambda: scene.insert_many([square], user=[-1]),
            lambda: scene.move_many([item] * 3, np.ones((2, 6))),
            lambda: scene.remove(item + 2**64),
        ]
        for kind, attempts in (TypeError, wrong_type), (ValueError, wrong_value):
            for attempt in attempts:
                with self.subTest(line=attempt.__code__.co_firstlineno):
                    self.assertRaises(kind, attempt)


class Geometries(unittest.TestCase):
    def test_a_polygon_from_each_wrapping(self):
        collection = {"type": "FeatureCollection", "features": [feature(FRAME)]}
        for source in FRAME, feature(FRAME), collection, [FRAME]:
            wrapped = types.SimpleNamespace(__geo_interface__=source)
            for given in [source] if isinstance(source, list) else [source, wrapped]:
                self.assertEqual(polyloc.Polygon(given).locate([0.5, 1, 2], 2).tolist(), [1, 2, 0])

    def test_a_mesh_numbers_the_features(self):
        features = [feature(each) for each in (FRAME, None, WEDGE)]
        mesh = polyloc.Mesh({"type": "FeatureCollection", "features": features})
        self.assertEqual(mesh.locate([0.5, 2, 6], 2).tolist(), [0, -1, 2])
        self.assertTrue(mesh.barycentric(6, 1))
        self.assertEqual(polyloc.Surface(WEDGE).locate(6, 1, 0).z, 1)

    def test_lines_and_points(self):
        line = {"type": "LineString", "coordinates": SQUARE}
        self.assertEqual(polyloc.Segments(line).nearest([2, -1], [5, 3]).tolist(), [2, 2])
        self.assertEqual(polyloc.Segments(FRAME).nearest([-1, 1.1], 2).tolist(), [3, 7])
        self.assertEqual(polyloc.Mesh.from_lines(FRAME).face_count, 2)
        points = [{"type": "Point", "coordinates": point} for point in SQUARE]
        for source in points, {"type": "MultiPoint", "coordinates": SQUARE}, line, FRAME:
            self.assertEqual(polyloc.Sites(source).nearest(0, 5), 3)
        self.assertRaisesRegex(TypeError, "not LineString", polyloc.Polygon, line)
        self.assertRaisesRegex(ValueError, "one geometry", polyloc.Polygon, [FRAME, WEDGE])
        self.assertRaisesRegex(ValueError, "1 is empty", polyloc.Sites, [line, None, line])
        self.assertRaisesRegex(ValueError, "3 coordinates", polyloc.Polyhedron, line)

    @unittest.skipUnless(
        importlib.util.find_spec("shapely") or os.environ.get("POLYLOC_REQUIRE_TOOLS"),
        "Shapely is missing",
    )
    def test_shapely_agrees(self):
        import shapely

        generator = np.random.default_rng(2)
        centres, (x, y) = generator.random((40, 2)), generator.random((2, 2000))
        discs = shapely.buffer(shapely.points(centres), 0.09)
        union = shapely.union_all(discs)
        assert_array_equal(
            polyloc.Polygon(union).contains(x, y), shapely.intersects_xy(union, x, y)
        )
        inside = shapely.intersects_xy(discs[:, None], x, y)
        lowest = np.where(inside.any(axis=0), inside.argmax(axis=0), -1)
        for source in discs, list(discs), shapely.GeometryCollection(list(discs)):
            assert_array_equal(polyloc.Mesh(source).locate(x, y), lowest)
        distances = shapely.distance(union.boundary, shapely.points(x, y))
        np.testing.assert_allclose(
            polyloc.Segments(union.boundary).closest(x, y).distance, distances
        )
        assert_array_equal(polyloc.Sites(shapely.points(centres)).nearest(*centres.T), range(40))
        self.assertFalse(polyloc.Polygon(shapely.Polygon()).contains(0, 0))
