"""Every query, against answers that are known or found by brute force."""

import unittest

import numpy as np
import polyloc
from numpy.testing import assert_allclose, assert_array_equal
from polyloc import BOUNDARY, INSIDE, OUTSIDE

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
HALVES = [(0, 1, 2), (0, 2, 3)]
CUBE = [(x, y, z) for x in (0, 2) for y in (0, 2) for z in (0, 2)]
CLOUD = np.random.default_rng(1).integers(0, 100, (700, 2))


class Case(unittest.TestCase):
    def check(self, query, points, expected, *extra, read=lambda answer: answer, **keywords):
        """Asks about the points as a batch, as a column and one by one."""
        axes = np.array(points, float).T
        batch = read(query(*axes, *extra, **keywords))
        assert_allclose(batch, expected, atol=1e-12)
        assert_array_equal(read(query(*axes[..., None], *extra, **keywords))[:, 0], batch)
        for point, answer in zip(points, batch, strict=True):
            single = read(query(*point, *extra, **keywords))
            self.assertIs(type(single), type(answer))
            assert_array_equal(single, answer)


def fields(*names):
    return lambda record: np.stack([getattr(record, name) for name in names], axis=-1)


class Polygons(Case):
    square = polyloc.Polygon(SQUARE, flags=polyloc.FLAG_INDEX_CLOSEST)

    def test_membership(self):
        points = [(1, 3), (0, 2), (4, 2), (5, 2)]
        places = [INSIDE, BOUNDARY, BOUNDARY, OUTSIDE]
        self.check(self.square.locate, points, places)
        self.check(self.square.contains, points, [True, True, True, False])
        self.check(self.square.owns, points, [True, True, False, False])
        self.check(self.square.hit, [(5, 2), (5.5, 2)], [True, False], 1)
        self.check(self.square.locate_disc, [(2, 2), (5, 2), (6, 2)], [1, 2, 0], 1)
        self.assertEqual([polyloc.rings_locate(SQUARE, *point) for point in points], places)
        self.assertEqual(self.square.locate_rectangle(1, 2, 3, 3), INSIDE)
        self.assertEqual(self.square.locate_rectangle(1, 2, 3, 5), BOUNDARY)

    def test_distances_and_casts(self):
        self.check(self.square.signed_distance, [(1, 2), (7, 8)], [-1, 5])
        read, nothing = fields("x", "y", "distance", "edge"), (np.nan, np.nan, np.inf, -1)
        self.check(self.square.closest, [(6, 1), (9, 1)], [(4, 1, 2, 1), nothing], 3, read=read)
        self.assertEqual(self.square.closest([6, 9], 1, 3).found.tolist(), [True, False])
        self.assertFalse(self.square.closest(9, 1, 3))
        slanted = polyloc.Polygon([(0, 0), (1, 0), (0, 0.7)])
        near = slanted.closest(np.linspace(0.5, 1, 50), 0.6, f32=True)
        self.assertTrue(slanted.contains(np.float32(near.x), np.float32(near.y)).all())
        for shape in self.square, polyloc.Mesh(SQUARE, [range(4)]), polyloc.Segments(SQUARE[1:3]):
            casts, read = [(8, 1, 3, 1), (8, 1, 7, 1)], fields("t", "normal_x", "found")
            self.check(shape.cast, casts, [(0.8, 1, 1), (np.inf, 0, 0)], read=read)

    def test_rasters(self):
        x, y = np.meshgrid(-1 + 0.5 * np.arange(9), 5 - np.arange(4))
        for shape in self.square, polyloc.Mesh(SQUARE, HALVES):
            assert_array_equal(shape.locate_raster(-1, 5, 0.5, -1, 9, 4), shape.locate(x, y))

    def test_options_reach_the_library(self):
        twice = SQUARE * 2
        self.assertFalse(polyloc.Polygon(twice).contains(1, 1))
        self.assertTrue(polyloc.Polygon(twice, None, polyloc.NON_ZERO).contains(1, 1))
        self.assertEqual(polyloc.rings_locate(twice, 1, 1, [4, 4], polyloc.NON_ZERO), INSIDE)
        for shape in polyloc.Polygon(SQUARE, method=2), polyloc.Mesh(SQUARE, HALVES, method=2):
            self.assertEqual((shape.stats.method, shape.stats.bytes), (polyloc.SLABS, shape.memory))
        with self.assertRaises(polyloc.Error) as caught:
            polyloc.Sites(CLOUD, max_bytes=100)
        self.assertEqual(caught.exception.status, polyloc.LIMIT)

    def test_paths(self):
        path = polyloc.Path.from_svg("m0 0h4v4z")
        self.assertEqual(path.verbs.tolist(), [0, 1, 1, polyloc.PATH_CLOSE])
        self.assertEqual(path.values.tolist(), [0, 0, 4, 0, 4, 4])
        self.check(polyloc.Polygon.from_path(path, 0.01).contains, [(3, 1), (1, 3)], [1, 0])
        self.check(polyloc.Segments.from_path(path, 0.01).nearest, [(2, -1), (5, 2)], [1, 2])
        self.assertFalse(polyloc.Polygon.from_path("", 1).contains(0, 0))
        style = {"width": 2, "cap": polyloc.CAP_SQUARE, "dashes": [1, 5], "dash_offset": -2}
        dashed = polyloc.Polygon.from_stroke("M0 0H20", 0.01, **style)
        self.check(dashed.contains, [(0.5, 0), (3.9, 0.9), (4.1, 0), (2, 1.1)], [0, 1, 0, 0])

    def test_segments(self):
        sides = polyloc.Segments(SQUARE, [(0, 1), (2, 3)])
        self.check(sides.nearest, [(1, 1), (1, 3), (np.nan, 0)], [0, 1, -1])
        self.check(sides.hit, [(1, 1), (1, 2)], [True, False], 1)
        self.check(sides.closest, [(1, 3)], [(1, 4, 1)], read=fields("x", "y", "edge"))
        self.assertEqual(sides.in_disc(1, 2, 2).tolist(), [0, 1])
        self.assertEqual(polyloc.Segments.from_outline(self.square).closest(1, 2).distance, 1)


class Meshes(Case):
    mesh = polyloc.Mesh(SQUARE, HALVES, method=polyloc.HIERARCHY)

    def test_point_queries(self):
        points = [(3, 1), (1, 3), (2, 2), (9, 1)]
        self.check(self.mesh.locate, points, [0, 1, 0, -1])
        self.check(self.mesh.owner, [(0, 1), (4, 1)], [1, -1])
        self.check(self.mesh.feature, points, [1, 1, 2, 0], read=lambda found: found.kind)
        self.check(self.mesh.edge_below, [(3, 1), (3, -1)], [0, -1])
        self.check(self.mesh.edge_above, [(1, 3), (1, 5)], [4, -1])
        self.check(self.mesh.closest, [(-1, 2)], [(0, 2, 1)], read=fields("x", "y", "face"))

        def mixed(mix):
            return (mix.weight[..., None] * np.array(SQUARE)[mix.vertex]).sum(axis=-2)

        self.check(self.mesh.barycentric, points[:3], points[:3], read=mixed)
        assert_allclose(mixed(self.mesh.face_weights(1, 1, 3)), (1, 3))
        swept = polyloc.sweep_locate(SQUARE, HALVES, *np.transpose(points))
        self.assertEqual((swept.face.tolist(), swept.edge[2]), ([0, 1, 0, -1], 2))

    def test_lists(self):
        self.assertEqual(self.mesh.locate_all(2, 2).tolist(), [0, 1])
        self.assertEqual(self.mesh.face_count, 2)
        self.assertEqual([corner.vertex for corner in self.mesh.face_corners(1)], [0, 2, 3])
        self.assertEqual(len(self.mesh.face_corners(-1)), 0)
        assert_array_equal(self.mesh.vertices(), SQUARE)
        assert_array_equal(polyloc.Mesh(CLOUD[:600]).vertices(), CLOUD[:600])
        self.assertEqual(self.mesh.hierarchy_trace(1, 3)[-1].face, 1)
        self.assertEqual(
            self.mesh.hierarchy_level(self.mesh.stats.levels).far_corners.tolist(), [7]
        )

    def test_every_form_of_input(self):
        house, outline = [*SQUARE, (2, 6)], [(0, 1), (1, 2), (2, 3), (3, 0)]
        roofed = [
            polyloc.Mesh(house, [(0, 1, 2, 3), (3, 2, 4)]),
            polyloc.Mesh(house, [3, 2, 4, 0, 1, 2, 3], ring_sizes=[3, 4], ring_faces=[1, 0]),
            polyloc.Mesh.from_segments(house, [*outline, (2, 4), (4, 3)]),
            polyloc.Mesh.from_edges(house, [*outline, (3, 2), (2, 4), (4, 3)], [0] * 4 + [1] * 3),
        ]
        for mesh in roofed:
            self.check(mesh.locate, [(1, 1), (2, 5), (0, 6)], [0, 1, -1])
        for outside in -1, polyloc.NONE:
            mesh = polyloc.Mesh.from_edges(SQUARE, outline, [7] * 4, [outside] * 4)
            self.assertEqual(mesh.locate(1, 1), 7)
        ajar = [(0, 0), (8, 0), (7, -1), (7, 8), (8, 8), (0.1, 0.1)]
        self.assertEqual(
            [polyloc.Mesh.from_lines(ajar, gap=g).face_count for g in (0, 0.2)], [0, 1]
        )

    def test_diagram(self):
        both = polyloc.CELL_OPEN_START | polyloc.CELL_OPEN_END
        halves = polyloc.Diagram([(0, 0), (0, 1)], None, [5], [6], [both])
        self.check(halves.locate, [(-1, 1e9), (1, -1e9), (0, 7)], [5, 6, 5])


class PointSets(Case):
    def test_hulls(self):
        hull, cube = polyloc.Hull([(1, 1), *SQUARE]), polyloc.Polyhedron(CUBE)
        self.assertEqual(hull.corners().tolist(), [1, 2, 3, 4])
        self.check(hull.extreme, [(1, 1), (-1, 1)], [3, 4])
        self.check(polyloc.Hull([]).extreme, [(1, 1)], [-1])
        self.check(cube.locate, [(1, 1, 1), (1, 1, 2), (1, 1, 3)], [INSIDE, BOUNDARY, OUTSIDE])
        self.check(cube.extreme, [(1, 1, -1), (-1, -1, 1)], [6, 1])
        self.assertEqual((cube.corners().tolist(), cube.face_count), (list(range(8)), 6))
        self.assertEqual(sorted(len(cube.face(face)) for face in range(7)), [0] + [4] * 6)

    def test_sites(self):
        sites, queries = polyloc.Sites(CLOUD), [(3, 70), (50, 50), (-9, 20)]
        squares = ((CLOUD - np.array(queries)[:, None]) ** 2).sum(axis=-1)
        order = squares.argsort(kind="stable")
        self.check(sites.nearest, queries, order[:, 0])
        self.check(sites.k_nearest, queries, order[:, :5], 5)
        self.check(polyloc.Sites(SQUARE[:2]).k_nearest, [(3, 0)], [(1, 0, -1)], 3)
        assert_array_equal(np.sort(sites.in_disc(50, 50, 45)), np.flatnonzero(squares[1] <= 45**2))
        self.assertEqual(sorted(polyloc.Sites([(2, 2), *SQUARE]).cell(0).neighbour), [1, 2, 3, 4])

    def test_range(self):
        index, (x, y) = polyloc.Range(CLOUD), CLOUD.T
        inside = np.flatnonzero((x >= 5) & (x <= 90) & (y >= 10) & (y <= 70))
        self.assertEqual(index.count(5, 10, 90, 70), len(inside))
        assert_array_equal(np.sort(index.in_rectangle(5, 10, 90, 70)), inside)
        lasso = polyloc.Polygon([(5, 10), (90, 10), (90, 70), (5, 70)])
        assert_array_equal(np.sort(index.in_polygon(lasso)), inside)
        near = np.flatnonzero((x - 9) ** 2 + (y - 20) ** 2 <= 900)
        assert_array_equal(np.sort(index.in_disc(9, 20, 30)), near)
        self.check(index.dominated, [(30, 60), (-1, 0)], [((x <= 30) & (y <= 60)).sum(), 0])


class Surfaces(Case):
    floors = polyloc.Surface(
        [(x, y, z) for z in (0, 5) for x, y in SQUARE], [range(4), range(4, 8)]
    )

    def test_places(self):
        read = fields("face", "z", "distance")
        points, expected = [(1, 2, 1), (1, 2, 4)], [(0, 0, 1), (-1, np.nan, np.inf)]
        self.check(self.floors.locate, points, expected, 2, 0.5, read=read)
        self.check(self.floors.closest, [(7, 2, 9)], [(1, 5, 5)], read=read)

    def test_walks_and_walls(self):
        def walk(x, y):
            return self.floors.walk(self.floors.locate(1, 2, 5), x, y)

        read = fields("x", "y", "z", "edge")
        self.check(walk, [(3, 3), (9, 2)], [(3, 3, 5, -1), (4, 2, 5, 5)], read=read)

        def wall(*at):
            return self.floors.nearest_wall(self.floors.locate(*at))

        self.check(wall, [(1, 2, 0), (2, 3, 5)], [(0, 2, 0, 3), (2, 4, 5, 6)], read=read)
        backwards = self.floors.locate(1, 2, [0, 0, 5])[::-2]
        self.assertEqual(self.floors.walk(backwards, 3, 3).z.tolist(), [5, 0])
        self.assertEqual(self.floors.nearest_wall(backwards).z.tolist(), [5, 0])


def shift(x):
    return (1, 0, 0, 1, x, 0)


class Scenes(Case):
    def setUp(self):
        self.square, self.line = polyloc.Polygon(SQUARE), polyloc.Segments([(0, 0), (0, 4)])
        self.scene = polyloc.Scene()
        self.back = self.scene.insert(self.square, user=1, layers=1)
        self.front = self.scene.insert(self.square, shift(2), user=2, layers=2)
        self.wire = self.scene.insert(self.line, shift(10), half_width=1, user=3)

    def users(self, *xs):
        return self.scene.topmost(xs, 1).user.tolist()

    def test_queries(self):
        scene = self.scene
        self.check(scene.topmost, [(3, 1), (9, 1), (8, 1)], [2, 3, 0], read=lambda hit: hit.user)
        self.check(scene.topmost, [(3, 1)], [self.back], mask=~2, read=lambda hit: hit.item)
        self.check(scene.nearest, [(7, 1), (13, 1)], [2, 3], read=lambda pair: pair[0].user)
        self.check(scene.nearest, [(7, 1), (13, 1)], [1, 2], read=lambda pair: pair[1])
        self.check(scene.cast, [(8, 1, 0, 1)], [2], read=lambda pair: pair[0].user)
        self.check(scene.cast, [(8, 1, 0, 1)], [6], read=lambda pair: pair[1].x)
        self.assertEqual(scene.hits(3, 1).user.tolist(), [2, 1])
        self.assertFalse(scene.hits(8, 1) or scene.topmost(8, 1))
        hits, counts = scene.hits_many([3, 8], 1, limit=1)
        self.assertEqual((hits.user.tolist(), counts.tolist()), ([[2], [0]], [2, 0]))
        self.assertEqual(scene.in_rectangle(5, 0, 9, 1).user.tolist(), [3, 2])
        enclosed = scene.select_rectangle(-1, -1, 5, 5, polyloc.SELECT_ENCLOSED)
        self.assertEqual(enclosed.user.tolist(), [1])
        self.assertEqual(scene.select_polygon(self.square).user.tolist(), [2, 1])
        self.assertGreater(scene.memory, 0)

    def test_edits(self):
        scene = self.scene
        scene.reorder(self.back, 9)
        scene.move(self.wire, shift(20))
        scene.set_half_width(self.wire, 2)
        scene.set_layers(self.wire, 4)
        self.assertEqual(self.users(3, 22), [1, 3])
        self.assertEqual(scene.item(self.wire), polyloc.Item(shift(20), 2, 3, 0, 4))
        scene.set_shape(self.back, self.line)
        scene.set_shape(self.wire, self.square)
        scene.set_clip(self.front, polyloc.Polygon(SQUARE[:3]))
        self.assertEqual(self.users(1, 2.5, 5, 25), [0, 0, 2, 3])
        scene.set_clip(self.front, None)
        self.assertEqual(self.users(2.5), [2])
        scene.remove(scene.topmost(5, 1).item)
        self.assertEqual((len(scene), self.front in scene, self.back in scene), (2, False, True))
        self.assertRaises(KeyError, scene.item, self.front)
        self.assertRaises(polyloc.Error, scene.remove, self.front)

    def test_edits_of_many(self):
        scene, users = self.scene, [2**64 - 1, 5]
        fills = scene.insert_many([self.square] * 2, [shift(20), shift(30)], user=users, z=-1)
        scene.insert_many([self.line], shift(40), half_width=1, user=6)
        self.assertEqual(self.users(21, 31, 41), [*users, 6])
        scene.move_many(fills[::-1], [shift(20), shift(30)])
        self.assertEqual(self.users(21, 31), users[::-1])
        self.assertEqual(len(scene.insert_many([])), 0)
        with self.assertRaises(polyloc.Error):
            scene.insert_many([self.square] * 2, [shift(0), [0] * 6])
        self.assertEqual(len(scene), 6)
        pile = scene.insert_many([self.square] * 600, shift(50))
        assert_array_equal(scene.hits(51, 1).item, pile[::-1])
