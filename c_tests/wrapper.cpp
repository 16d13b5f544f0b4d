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

int main() {
    views(), temporaries();
    polygons();
    meshes();
    point_sets();
    scenes();
    return checks_done();
}
