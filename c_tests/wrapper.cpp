// polyloc.hpp, and so polyloc.h as C++, without exceptions or RTTI.
#include <polyloc.hpp>

#include "check.h"

#include <array>
#include <vector>

using namespace polyloc;

struct Vec2 {
    float x, y;
};
struct FVector {
    double X, Y, Z;
};
struct Vertex {
    char tag;
    int32_t u, height, v;
};

// A program's own names, which the header must not make ambiguous.
struct Path {};
struct Stroke {};
struct Raster {};
struct Stats {};
struct Edges {};
struct Bytes {};
struct In {};
struct Cast {};
struct Place {};
static constexpr int version = 1;
static_assert(std::is_empty_v<decltype(Path(), Stroke(), Raster(), Stats(), Edges(), Bytes(), In(),
                                       Cast(), Place())> &&
              version);

static_assert(!std::is_copy_constructible_v<Polygon> &&
              std::is_nothrow_move_constructible_v<Polygon>);
static_assert(sizeof(Mesh) == sizeof(void *));

static const std::vector<Vec2> SQUARE{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, ASKED{{3, 1}, {7, 8}};
static const uint8_t VERBS[] = {POLYLOC_PATH_MOVE, POLYLOC_PATH_LINE, POLYLOC_PATH_LINE};
static const double VALUES[] = {0, 0, 4, 0, 4, 4};
static const polyloc_path PATH{VERBS, 3, VALUES, 6};

static void views() {
    const std::array<FVector, 4> corners{{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, {0, 0, 4}}};
    const Vertex vertices[] = {{'a', 0, 9, 0}, {'b', 4, 9, 0}, {'c', 0, 9, 4}};
    const double pairs[][2] = {{0, 0}, {4, 0}, {0, 4}};
    const std::vector<std::array<float, 3>> triples{{0, 0, 1}, {4, 0, 1}, {0, 4, 1}};
    for (Points points : {Points(corners), Points(vertices, &Vertex::u, &Vertex::v), Points(pairs),
                          Points(triples)})
        CHECK_EQ(Polygon::create(points).locate(2, 2), POLYLOC_BOUNDARY);
    CHECK(Polyhedron::create(triples) && !Polyhedron::create(pairs) &&
          Polygon::create(std::vector<Vec2>()));

    const Polyhedron solid = Polyhedron::create(corners);
    uint8_t places[4];
    uint32_t supports[4];
    CHECK(solid.locate(1, 1, 1) == POLYLOC_INSIDE && solid.extreme(0, 0, 1) == 3);
    CHECK(!solid.locate(corners, places) && !solid.extreme(corners, supports) && supports[2] == 2);
}

// Fills freed memory, so that a view that dangles reads nonsense.
template <class T> struct Wiped : std::vector<T> {
    using std::vector<T>::vector;
    Wiped(Wiped &&) = default;
    ~Wiped() {
        volatile char *bytes = reinterpret_cast<char *>(this->data());
        for (size_t i = 0; i < this->size() * sizeof(T); i++) bytes[i] = 0x55;
    }
};

// Its coordinates are elsewhere, and nothing in its type says so.
struct Indirect {
    const double *numbers;
    const double &operator[](int axis) const { return numbers[axis]; }
};

static void temporaries() {
    const auto load_indices = [] { return Wiped<uint32_t>{0, 1, 2, 0, 2, 3}; };
    const auto load_square = [] { return Wiped<Vec2>{{0, 0}, {4, 0}, {4, 4}, {0, 4}}; };
    const Faces faces(load_indices()), listed(load_indices(), std::array<int, 2>{3, 3});
    const Indices indices = load_indices();
    const Points square = load_square(), swapped(load_square(), &Vec2::y, &Vec2::x);
    const Faces copied = [&] { return Faces(Faces(load_indices())); }();
    for (const Faces &each : {faces, listed, copied, Faces(indices)}) {
        CHECK_EQ(Mesh::create(square, each).locate(1, 3), 1);
        CHECK_EQ(Mesh::create(swapped, each).locate(1, 3), 0);
    }
    CHECK_EQ(Mesh::create(load_square(), Faces(load_indices())).locate(1, 3), 1);
    CHECK(Polygon::create({load_square(), &Vec2::x, &Vec2::y}, std::vector<int>{4}).contains(1, 3));

    polyloc_error error;
    const std::vector<Indirect> indirect{{VALUES}, {VALUES + 2}, {VALUES + 4}};
    CHECK(!Polygon::create(indirect, {}, {}, &error));
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "NULL");
}

static void polygons() {
    Polygon first = Polygon::create(
        SQUARE, {}, Options().with_method(POLYLOC_CONVEX).with_flags(POLYLOC_FLAG_INDEX_CLOSEST));
    const Polygon polygon = std::move(first);
    CHECK(!first && !first.contains(1, 1) && polygon.contains(4, 4) && !polygon.owns(4, 4) &&
          polygon.memory() > 0);
    CHECK(polygon.hit(7, 8, 5) && polygon.signed_distance(1, 2) == -1);
    CHECK(polygon.closest(7, 8)->distance == 5 && !polygon.closest(7, 8, 4));
    std::vector<polyloc_location> places(1);
    CHECK_EQ(polygon.locate(ASKED, places), POLYLOC_INVALID_ARGUMENT);
    places.resize(2);
    CHECK(!polygon.locate(ASKED, places) && places[0] == POLYLOC_INSIDE);
    bool yes[2];
    double distances[2];
    polyloc_closest found[2];
    CHECK(!polygon.contains(ASKED, yes) && !polygon.owns(ASKED, yes) && !yes[1] &&
          !polygon.hit(ASKED, yes, 5) && yes[1]);
    CHECK(!polygon.signed_distance(ASKED, distances) && !polygon.closest(ASKED, found) &&
          found[1].distance == distances[1]);
    CHECK(Polygon::from_path(PATH, 1, Options().with_fill_rule(POLYLOC_NON_ZERO)).contains(3, 1));

    polyloc_error error;
    CHECK(!Polygon::create(SQUARE, {}, Options().with_max_bytes(1), &error));
    CHECK_ERROR(error, POLYLOC_LIMIT, "max_bytes");
}

static void meshes() {
    const std::vector<uint16_t> corners{0, 1, 2, 0, 2, 3};
    const int sizes[] = {3, 3}, ends[] = {0, 1, 1, 2, 2, 0}, left[] = {8, 8, 8};
    const Mesh mesh = Mesh::create(SQUARE, Faces(corners));
    uint32_t out[2];
    CHECK(mesh.locate(1, 3) == 1 && mesh.owner(2, 2) == 0 && mesh.edge_below(3, 1) == 0 &&
          mesh.edge_above(3, 1) == 2);
    CHECK(mesh.feature(4, 0)->vertex == 1 && mesh.barycentric(3, 1)->weight[1] == 0.5 &&
          mesh.closest(7, 8)->x == 4);
    CHECK(mesh.locate_all(2, 2, out) == 2 && mesh.face_count() == 2 && mesh.face_corners(1) == 3);
    CHECK(!mesh.locate(ASKED, out) && !mesh.owner(ASKED, out) && out[1] == none);
    CHECK(!mesh.edge_below(ASKED, out) && !mesh.edge_above(ASKED, out) && out[0] == 2);
    polyloc_feature features[2];
    polyloc_weights weights[2];
    polyloc_closest found[2];
    CHECK(!mesh.feature(ASKED, features) && !mesh.barycentric(ASKED, weights) &&
          !mesh.closest(ASKED, found));
    CHECK_EQ(Mesh::create(SQUARE, Faces(corners, sizes)).locate(1, 3), 1);
    CHECK_EQ(Mesh::create(SQUARE, Faces({}, 4)).locate(1, 3), 0);
    CHECK_EQ(Mesh::from_segments(SQUARE, ends).locate(3, 1), 0);
    CHECK_EQ(Mesh::from_edges(SQUARE, {Indices(ends), Indices(left), {}}).locate(3, 1), 8);
}

static void point_sets() {
    uint32_t out[4];
    size_t counts[2];
    const Hull hull = Hull::create(SQUARE);
    CHECK(hull.extreme(-1, 1) == 3 && hull.corners(out) == 4 && !hull.extreme(ASKED, out) &&
          out[1] == 2);
    const Sites sites = Sites::create(SQUARE);
    CHECK(sites.nearest(1, 3) == 3 && sites.cell(0) == 2 && !sites.nearest(ASKED, out) &&
          out[0] == 1);
    const Range range = Range::create(SQUARE);
    CHECK(range.count(0, 0, 4, 1) == 2 && range.dominated(0, 9) == 2 &&
          !range.dominated(ASKED, counts) && counts[1] == 4);
    CHECK(range.in_rectangle(1, 1, 9, 9, out) == 1 && out[0] == 2 && range.in_disc(0, 0, 4) == 3);
    CHECK_EQ(range.in_polygon(Polygon::from_path(PATH, 1)), 3);
}

static void scenes() {
    const Segments rails = Segments::create(SQUARE);
    uint32_t nearest[2];
    bool yes[2];
    polyloc_closest found[2];
    CHECK(rails.nearest(1, 3) == 1 && rails.hit(1, 3, 1) && rails.closest(1, 3)->y == 4);
    CHECK(!rails.nearest(ASKED, nearest) && !rails.hit(ASKED, yes, 1) && yes[0] &&
          !rails.closest(ASKED, found));

    Scene scene = Scene::create();
    polyloc_hit hits[2];
    const uint64_t fill = scene.insert(Polygon::create(SQUARE)),
                   stroke = scene.insert(Segments::from_path(PATH, 1), Item());
    CHECK(scene.topmost(4, 1)->item == stroke && scene.hits(4, 1, hits) == 2 &&
          scene.in_rectangle(0, 0, 1, 1) == 2);
    CHECK(!scene.reorder(fill, 1) && !scene.topmost(ASKED, hits) && hits[0].item == fill);
    CHECK(!scene.move(fill, {1, 0, 0, 1, 50, 0}) && !scene.set_layers(stroke, 0) &&
          !scene.topmost(4, 1));
    CHECK(!scene.remove(fill) && scene.count() == 1 && scene.insert(Polygon()) == 0);
}

static const std::vector<Vec2> CENTRES{{2, 2}, {9, 9}};
static const uint32_t TRIANGLES[] = {0, 1, 2, 0, 2, 3};
static const std::vector<FVector> RAMP{{0, 0, 0}, {4, 0, 4}, {4, 4, 4}, {0, 4, 0}};

template <class Shape> static void casts(const Shape &square) {
    polyloc_cast met[2];
    CHECK(square.cast(1, -2, 1, 2)->t == 0.5 && !square.cast(8, 8, 9, 9));
    const Vec2 starts[] = {{1, -1}, {8, 8}}, ends[] = {{1, 3}, {9, 9}};
    CHECK(!square.cast(starts, ends, met) && met[0].t == 0.25 && met[1].edge == none);
    CHECK_EQ(square.cast(starts, ends, {met, 1}), POLYLOC_INVALID_ARGUMENT);
}

static void regions_and_rasters() {
    const Polygon polygon = Polygon::create(SQUARE);
    const Mesh mesh =
        Mesh::create(SQUARE, Faces(TRIANGLES), Options().with_method(POLYLOC_HIERARCHY));
    casts(polygon), casts(mesh), casts(Segments::from_outline(polygon));
    polyloc_location places[5] = {9, 9, 9, 9, 9};
    CHECK(polygon.locate_rectangle(1, 1, 2, 2) == POLYLOC_INSIDE &&
          polygon.locate_disc(2, 2, 2) == POLYLOC_BOUNDARY);
    CHECK(!polygon.locate_disc(CENTRES, places, 1) && places[0] == POLYLOC_INSIDE && !places[1]);

    polyloc_raster raster{1, 3, 4, -2.5, 2, 2, 3};
    uint32_t faces[5];
    CHECK(!polygon.locate_raster(raster, places) && places[2] == 9 && places[3] == POLYLOC_INSIDE);
    CHECK(!mesh.locate_raster(raster, faces) && faces[0] == 1 && faces[3] == 0 && faces[4] == none);
    CHECK_EQ(mesh.locate_raster(raster, {faces, 4}), POLYLOC_INVALID_ARGUMENT);
    raster.height = 3, raster.row_stride = SIZE_MAX / 2 + 1;
    CHECK_EQ(polygon.locate_raster(raster, places), POLYLOC_INVALID_ARGUMENT);

    CHECK(polygon.stats().bytes == polygon.memory() && mesh.stats().method == POLYLOC_HIERARCHY);
    CHECK(mesh.hierarchy_level(mesh.stats().levels) == 1 && mesh.hierarchy_trace(3, 1) > 1);
    polyloc_corner_weight weights[3];
    CHECK(mesh.face_weights(0, 3, 1, weights) == 3 && weights[1].weight == 0.5);
}

static void without_handles() {
    polyloc_error error;
    CHECK(*rings_locate(SQUARE, 4, 1) == POLYLOC_BOUNDARY &&
          !rings_locate(SQUARE, 4, 1, TRIANGLES));
    polyloc_swept swept[2];
    CHECK(!sweep_locate(SQUARE, Faces(TRIANGLES), ASKED, swept) && swept[0].face == 0);
    CHECK(sweep_locate(SQUARE, Faces(TRIANGLES), ASKED, {swept, 1}, {}, &error));
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "shorter");
    CHECK_EQ(library_version(), POLYLOC_VERSION);
    // The library has allocated by now.
    CHECK_EQ(set_allocator(nullptr, nullptr), POLYLOC_INVALID_ARGUMENT);
}

static void paths_and_drawings() {
    polyloc_error error;
    polyloc_stroke style = POLYLOC_STROKE_INIT;
    style.cap = POLYLOC_CAP_SQUARE;
    const SvgPath line = SvgPath::create("M0 0 h4");
    CHECK(line.get()->verb_count == 2 && Polygon::from_stroke(line, style, 0.1).contains(4.4, 0.4));
    const SvgPath broken = SvgPath::create("M0 0 ?", &error);
    CHECK(!broken && error.element[0] == 5 && !Polygon::from_path(broken, 1));

    const uint32_t crossed[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 1, 3};
    const Mesh drawing = Mesh::from_lines(SQUARE, crossed);
    double xy[10] = {};
    CHECK(drawing.face_count() == 4 && drawing.vertices({xy, 9}) == 5 && xy[8] == 0);
    CHECK(drawing.vertices(xy) == 5 && xy[8] == 2 &&
          Segments::create(SQUARE).in_disc(2, 2, 2) == 2);
}

// The x axis, with face 7 over it and face 8 under it.
static Diagram half_planes(std::vector<uint8_t> open_ends, polyloc_error *error = nullptr) {
    const uint32_t ends[] = {0, 1}, left[] = {7}, right[] = {8};
    return Diagram::create(SQUARE, {Indices(ends), Indices(left), Indices(right)}, open_ends, {},
                           error);
}

static void diagrams_and_neighbours() {
    polyloc_error error;
    uint32_t out[4];
    const Diagram diagram = half_planes({POLYLOC_CELL_OPEN_START | POLYLOC_CELL_OPEN_END});
    CHECK(diagram.locate(99, -1) == 8 && !diagram.locate(ASKED, out) && out[1] == 7);
    CHECK(!half_planes({3, 3}, &error));
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "open_ends");

    const Sites sites = Sites::create(SQUARE);
    CHECK(sites.k_nearest(1, 3.5, {out, 2}) == 2 && out[1] == 2 && sites.in_disc(0, 0, 4) == 3);
    CHECK(!sites.k_nearest(ASKED, out, 2) && out[2] == 2 && sites.k_nearest(ASKED, out, 3));
    const Polyhedron flat = Polyhedron::create(RAMP);
    CHECK(flat.corners() == 4 && flat.face_count() == 2 && flat.face(1, out) == 4 && out[0] == 0);
}

static void surfaces() {
    const Surface ramp = Surface::create(RAMP, Faces(TRIANGLES));
    const Surface::Place start = *ramp.locate(1, 2, 0);
    CHECK(start.z == 1 && !ramp.locate(1, 2, 0, 9, 0.5) && ramp.closest(-3, 2, 0)->distance == 3);
    CHECK(ramp.walk(start, 3, 2)->edge == none && ramp.walk(start, 9, 2)->x == 4);
    CHECK(!ramp.walk(start, 3, 2, -1) && !Surface().walk(start, 3, 2));
    CHECK(ramp.nearest_wall(start)->distance == 1 && !ramp.nearest_wall(start, 0.5));
    Surface::Place places[4], agents[] = {start, start};
    CHECK(!ramp.locate(RAMP, places) && places[1].z == 4 && !ramp.closest(RAMP, places));
    CHECK(!ramp.nearest_wall(agents, places) && places[1].x == 0);
    CHECK(!ramp.walk(agents, ASKED, agents) && agents[0].z == 3 && agents[1].edge != none);
    CHECK(ramp.walk(agents, SQUARE, places) && ramp.nearest_wall(places, agents));
}

static void scene_edits() {
    const Polygon square = Polygon::create(SQUARE);
    const Segments rails = Segments::create(SQUARE);
    Scene scene = Scene::create();
    const std::vector<polyloc_polygon *> shapes{square.get(), square.get()};
    const polyloc_segments *strokes[] = {rails.get()};
    std::vector<Item> items(2);
    items[1].user = 7;
    uint64_t ids[2], stroke[1];
    polyloc_error error;
    CHECK(!scene.insert(shapes, items, ids) && scene.get_item(ids[1])->user == 7);
    CHECK(scene.insert(strokes, items, stroke, &error) && !scene.get_item(0));
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "each shape");
    CHECK(!scene.insert(strokes, {}, stroke) && !scene.remove(stroke[0]));

    polyloc_hit hits[4];
    size_t counts[2];
    CHECK(!scene.hits(ASKED, hits, 2, counts) && counts[0] == 2 &&
          scene.hits(ASKED, hits, 3, counts));
    const polyloc_transform apart[] = {{1, 0, 0, 1, 0, 0}, {1, 0, 0, 1, 20, 0}};
    CHECK(!scene.move(ids, apart) && scene.move(stroke, apart));
    double distances[2];
    CHECK(scene.nearest(18, 1)->user == 7 && scene.nearest(18, 1)->distance == 2 &&
          !scene.nearest(18, 1, 1));
    CHECK(!scene.nearest(ASKED, hits, distances) && distances[1] == 5 &&
          !scene.nearest(ASKED, hits));
    CHECK(scene.cast(10, 1, 30, 1)->hit.item == ids[1] && scene.cast(10, 1, 30, 1)->t == 0.5);
    polyloc_cast met[2];
    CHECK(!scene.cast(ASKED, CENTRES, hits, met) && met[1].edge == none &&
          scene.cast(ASKED, CENTRES, {hits, 1}));
    CHECK(scene.select_rectangle(0, 0, 21, 4) == 2 && scene.select_polygon(square) == 1 &&
          scene.select_rectangle(0, 0, 21, 4, hits, POLYLOC_SELECT_ENCLOSED) == 1);

    CHECK(!scene.set_clip(ids[0], Polygon::from_path(PATH, 1)) && !scene.topmost(1, 3));
    CHECK(!scene.set_clip(ids[0], Polygon()) && scene.topmost(1, 3));
    CHECK(!scene.set_shape(ids[0], rails) && !scene.topmost(1, 3));
    CHECK(!scene.set_half_width(ids[0], 1) && scene.topmost(1, 3) && !scene.topmost(2, 2));
    CHECK(!scene.set_shape(ids[0], square) && scene.topmost(2, 2));
}

template <class Shape> static void saves(const Shape &shape, uint32_t kind) {
    const auto saved = [](const Shape &of) {
        Wiped<char> bytes(of.save());
        CHECK_EQ(of.save(bytes), bytes.size());
        return bytes;
    };
    const auto bytes = saved(shape);
    CHECK(saved_inspect(bytes)->kind == kind && saved(Shape::open(bytes)) == bytes);
    const Shape kept = Shape::open(saved(shape), Options().with_flags(POLYLOC_FLAG_BORROW));
    CHECK(saved(kept) == bytes);
    CHECK(!Shape::open({bytes.data(), 8}) && !saved_inspect(VALUES));
}

static void saving() {
    saves(Polygon::create(SQUARE), POLYLOC_KIND_POLYGON);
    saves(Mesh::create(SQUARE, Faces(TRIANGLES)), POLYLOC_KIND_MESH);
    saves(Hull::create(SQUARE), POLYLOC_KIND_HULL);
    saves(Polyhedron::create(RAMP), POLYLOC_KIND_POLYHEDRON);
    saves(Sites::create(SQUARE), POLYLOC_KIND_SITES);
    saves(Range::create(SQUARE), POLYLOC_KIND_RANGE);
    saves(Segments::create(SQUARE), POLYLOC_KIND_SEGMENTS);
    saves(Surface::create(RAMP, Faces(TRIANGLES)), POLYLOC_KIND_SURFACE);
    saves(half_planes({3}), POLYLOC_KIND_DIAGRAM);
}

int main() {
    views(), temporaries();
    polygons();
    meshes();
    point_sets();
    scenes(), scene_edits();
    regions_and_rasters();
    without_handles();
    paths_and_drawings();
    diagrams_and_neighbours();
    surfaces();
    saving();
    return checks_done();
}
