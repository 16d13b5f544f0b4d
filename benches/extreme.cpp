// Convex hulls in the plane and in space: building them, extreme points and membership.
// crate: parry_hull
#include "harness/bench.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

extern "C" {
struct ParryHull;
ParryHull *parry_hull_create(const bench::Point3 *points, size_t count);
size_t parry_hull_vertex_count(const ParryHull *hull);
void parry_hull_free(ParryHull *hull);
}

using namespace bench;

namespace {

// Anticlockwise, at random angles.
Points ellipse(size_t corners) {
    Random random(corners);
    std::vector<double> angles(corners);
    for (double &angle : angles) angle = random.between(0, 2 * PI);
    std::sort(angles.begin(), angles.end());
    Points ring;
    for (double angle : angles) ring.push_back({3 * std::cos(angle), std::sin(angle)});
    return ring;
}

// A simple polygon: a parabola, and then a zigzag between its two arms.
Points parabola_with_zigzag(size_t count) {
    const double reach = double(count / 5);
    Points ring;
    for (double x = -reach; x <= reach; x++) ring.push_back({x, x * x});
    for (double x = reach - 1; x > 1; x--) {
        ring.push_back({1 - x, x * x + x});
        ring.push_back({x - 1, x * x});
    }
    // The way back to the first point runs between the zigzag and the left arm.
    for (double x = 0; x < reach; x++) ring.push_back({-x, x * x + 0.5});
    return ring;
}

Points3 in_cube(size_t count) {
    Random random(count);
    Points3 points(count);
    for (Point3 &p : points)
        p = {random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
    return points;
}

Points3 in_ball(size_t count) {
    Points3 points = in_cube(3 * count);
    points.erase(
        std::remove_if(points.begin(), points.end(), [](Point3 p) { return dot(p, p) > 1; }),
        points.end());
    points.resize(count);
    return points;
}

Points3 on_tilted_circle(size_t count) {
    Points3 points;
    for (size_t i = 0; i < count; i++) {
        const double angle = 2 * PI * double(i) / double(count);
        const double u = std::cos(angle), v = std::sin(angle);
        points.push_back({0.6 * u + 0.48 * v, 0.8 * u - 0.36 * v, 0.8 * v});
    }
    return points;
}

uint32_t scan(const Points &points, Point d) {
    uint32_t best = 0;
    double most = -INFINITY;
    for (uint32_t i = 0; i < points.size(); i++)
        if (double value = points[i].x * d.x + points[i].y * d.y; value > most)
            most = value, best = i;
    return best;
}

// Each corner is extreme up to the angle of the normal of the edge that leaves it. The angles are
// pseudo-angles, which cost one division, and the binary search has no branches.
struct AngleSearch {
    std::vector<double> angles;
    uint32_t first;

    static double angle_of(double x, double y) {
        return std::copysign(1 - x / (std::abs(x) + std::abs(y)), y);
    }

    explicit AngleSearch(const Points &ring) {
        for (size_t i = 0; i < ring.size(); i++) {
            Point a = ring[i], b = ring[(i + 1) % ring.size()];
            angles.push_back(angle_of(b.y - a.y, a.x - b.x));
        }
        first = uint32_t(std::min_element(angles.begin(), angles.end()) - angles.begin());
        std::rotate(angles.begin(), angles.begin() + first, angles.end());
    }

    uint32_t operator()(Point d) const {
        const double angle = angle_of(d.x, d.y);
        const uint32_t count = uint32_t(angles.size());
        uint32_t place = 0;
        for (uint32_t left = count + 1; left > 1; left -= left / 2)
            place += left / 2 & -uint32_t(angles[place + left / 2 - 1] < angle);
        return first + place - (first + place >= count ? count : 0);
    }
};

// Tries every corner in floats, eight at a time where there is AVX2.
struct CornerScan {
    struct alignas(32) Block {
        float x[8], y[8], z[8];
    };
    std::vector<Block> blocks;

    // The count is a multiple of eight.
    explicit CornerScan(const Points3 &corners) : blocks(corners.size() / 8) {
        for (size_t i = 0; i < corners.size(); i++) {
            Block &block = blocks[i / 8];
            block.x[i % 8] = float(corners[i].x), block.y[i % 8] = float(corners[i].y);
            block.z[i % 8] = float(corners[i].z);
        }
    }

    uint32_t operator()(Point3 d) const {
#if defined(__AVX2__) && defined(__FMA__)
        const __m256 x = _mm256_set1_ps(float(d.x)), y = _mm256_set1_ps(float(d.y)),
                     z = _mm256_set1_ps(float(d.z));
        __m256 most = _mm256_set1_ps(-INFINITY), best = _mm256_setzero_ps();
        __m256i numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        for (const Block &block : blocks) {
            __m256 dots = _mm256_mul_ps(x, _mm256_load_ps(block.x));
            dots = _mm256_fmadd_ps(y, _mm256_load_ps(block.y), dots);
            dots = _mm256_fmadd_ps(z, _mm256_load_ps(block.z), dots);
            best = _mm256_blendv_ps(best, _mm256_castsi256_ps(numbers),
                                    _mm256_cmp_ps(dots, most, _CMP_GT_OQ));
            most = _mm256_max_ps(most, dots);
            numbers = _mm256_add_epi32(numbers, _mm256_set1_epi32(8));
        }
        __m256 top = _mm256_max_ps(most, _mm256_permute2f128_ps(most, most, 1));
        top = _mm256_max_ps(top, _mm256_permute_ps(top, 0x4e));
        top = _mm256_max_ps(top, _mm256_permute_ps(top, 0xb1));
        alignas(32) uint32_t lanes[8];
        _mm256_store_si256(reinterpret_cast<__m256i *>(lanes), _mm256_castps_si256(best));
        return lanes[__builtin_ctz(_mm256_movemask_ps(_mm256_cmp_ps(most, top, _CMP_EQ_OQ)))];
#else
        uint32_t best = 0;
        float most = -INFINITY;
        for (uint32_t i = 0; i < 8 * blocks.size(); i++) {
            const Block &b = blocks[i / 8];
            const float value =
                float(d.x) * b.x[i % 8] + float(d.y) * b.y[i % 8] + float(d.z) * b.z[i % 8];
            if (value > most) most = value, best = i;
        }
        return best;
#endif
    }
};

// Tests the faces' planes, and stops at the first that the point is beyond.
struct PlaneScan {
    struct Plane {
        Point3 normal;
        double offset;
    };
    std::vector<Plane> planes;

    PlaneScan(const polyloc_polyhedron *hull, const Points3 &points) {
        for (uint32_t face = 0, at[3]; polyloc_polyhedron_face(hull, face, at, 3); face++) {
            const Point3 a = points[at[0]], b = points[at[1]], c = points[at[2]];
            const Point3 u{b.x - a.x, b.y - a.y, b.z - a.z}, v{c.x - a.x, c.y - a.y, c.z - a.z};
            const Point3 n{u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
            planes.push_back({n, dot(n, a)});
        }
    }

    bool operator()(Point3 p) const {
        return std::all_of(planes.begin(), planes.end(), [p](const Plane &plane) {
            return dot(plane.normal, p) <= plane.offset;
        });
    }
};

auto make_hull(const Points &points, uint32_t flags = 0) {
    const polyloc_points input = view(points);
    const polyloc_options options = {sizeof options, POLYLOC_AUTO, 0, flags, 0};
    return create(polyloc_hull_free, polyloc_hull_create, &input, &options);
}

auto make_polyhedron(const Points3 &points) {
    const polyloc_points input = polyloc_points_xyz(&points[0].x, points.size());
    return create(polyloc_polyhedron_free, polyloc_polyhedron_create, &input, nullptr);
}

template <class Result>
auto &enter_twin3(Contest &contest,
                  polyloc_status (*ask)(const polyloc_polyhedron *, const polyloc_points *,
                                        Result *),
                  const polyloc_polyhedron *hull, const Points3 &queries) {
    return contest.batch<Result>(queries, [=](const Point3 *first, size_t count, Result *out) {
        const polyloc_points block = polyloc_points_xyz(&first->x, count);
        if (ask(hull, &block, out) != POLYLOC_OK) die("a batch failed");
    });
}

} // namespace

BENCH_SUITE(extreme) {
    Comparison table("Extreme points in the plane",
                     "The corners are unevenly spaced on an ellipse. The peers are a scan and a "
                     "binary search over pseudo-angles. Both are inlined and inexact, and are "
                     "given the hull that polyloc has to find.");
    const Points directions = uniform_in({{-1, -1}, {1, 1}});
    for (size_t corners : {8, 64, 1024, 65536}) {
        const std::string label = whole(double(corners)) + " corners";
        if (!wanted(label)) continue;
        const Points ring = ellipse(corners);
        auto hull = make_hull(ring);
        Contest contest;
        auto &single = enter_single<polyloc_hull_extreme>(contest, hull, directions);
        auto &batch = enter_twin(contest, polyloc_hull_extreme_batch, hull, directions);
        auto &scanned = contest.each(directions, [&](Point d) { return scan(ring, d); });
        auto &searched = contest.each(directions, AngleSearch(ring));
        auto &build = contest.build([&] { return make_hull(ring); });
        auto &search_build = contest.build([&] { return AngleSearch(ring); });
        contest.run();
        agree(label, single, batch), agree(label, single, scanned, 0.001);
        agree(label, single, searched, 0.001);
        table.row(label, {&single, &batch, &build, double(polyloc_hull_memory(hull.get()))},
                  {{"scan", &scanned, nullptr}, {"angle search", &searched, &search_build}});
    }
}

BENCH_SUITE(melkman) {
    Table table("The hull of a simple polygon", {"polygon", "Melkman", "sorting", "speed-up"},
                "The time for each vertex, with and without POLYLOC_FLAG_SIMPLE_POLYGON.");
    for (size_t count : {10000, 1000000}) {
        const std::pair<const char *, Points (*)(size_t)> shapes[] = {
            {"ellipse", ellipse}, {"parabola and zigzag", parabola_with_zigzag}};
        for (auto [name, make] : shapes) {
            const std::string label = name + (", " + short_count(count));
            if (!wanted(label)) continue;
            const Points ring = make(count);
            const double vertices = double(ring.size());
            Contest contest;
            auto &linear =
                contest.repeat([&] { make_hull(ring, POLYLOC_FLAG_SIMPLE_POLYGON); }, vertices);
            auto &sorted = contest.repeat([&] { make_hull(ring); }, vertices);
            contest.run();
            table.row({label, duration(linear.ns), duration(sorted.ns), ratio(&sorted, &linear)});
        }
    }
}

BENCH_SUITE(support) {
    Comparison table("The support function of a polyhedron",
                     "The corners lie on a sphere. The peer is an inlined, inexact scan of floats "
                     "with AVX2, and is given the corners that polyloc has to find.");
    const Points3 directions = in_cube(QUERIES);
    for (size_t count : {8, 32, 64, 256, 4096, 50000}) {
        const std::string label = whole(double(count)) + " corners";
        if (!wanted(label)) continue;
        const Points3 corners = on_sphere(count);
        auto held = make_polyhedron(corners);
        const polyloc_polyhedron *hull = held.get();
        Contest contest;
        auto &single = contest.each(
            directions, [=](Point3 d) { return polyloc_polyhedron_extreme(hull, d.x, d.y, d.z); });
        auto &batch = enter_twin3(contest, polyloc_polyhedron_extreme_batch, hull, directions);
        auto &scanned = contest.each(directions, CornerScan(corners));
        auto &build = contest.build([&] { return make_polyhedron(corners); });
        auto &scan_build = contest.build([&] { return CornerScan(corners); });
        contest.run();
        agree(label, single, batch), agree(label, single, scanned, 0.01);
        table.row(label, {&single, &batch, &build, double(polyloc_polyhedron_memory(hull))},
                  {{"AVX2 scan", &scanned, &scan_build}});
    }
}

BENCH_SUITE(polyhedron) {
    Comparison table("Membership in a polyhedron",
                     "The corners lie on a sphere, and the queries are uniform in their box. The "
                     "peer is an inlined, inexact scan of polyloc's faces, which stops at the "
                     "first plane that the point is beyond.");
    for (size_t faces : {12, 100, 1000, 100000}) {
        const std::string label = whole(double(faces)) + " faces";
        if (!wanted(label)) continue;
        const Points3 corners = on_sphere(faces / 2 + 2);
        Point3 low = corners[0], high = low;
        for (Point3 p : corners) {
            low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
            high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
        }
        Random random(1);
        Points3 queries(QUERIES);
        for (Point3 &p : queries)
            p = {random.between(low.x, high.x), random.between(low.y, high.y),
                 random.between(low.z, high.z)};
        auto held = make_polyhedron(corners);
        const polyloc_polyhedron *hull = held.get();
        Contest contest;
        auto &single = contest.each(
            queries, [=](Point3 p) { return polyloc_polyhedron_locate(hull, p.x, p.y, p.z); });
        auto &batch = enter_twin3(contest, polyloc_polyhedron_locate_batch, hull, queries);
        auto &scanned = contest.each(queries, PlaneScan(hull, corners));
        auto &build = contest.build([&] { return make_polyhedron(corners); });
        auto &scan_build = contest.build([&] { return PlaneScan(hull, corners); });
        contest.run();
        agree(label, single, batch), agree(label, single, scanned, 0.001);
        table.row(label, {&single, &batch, &build, double(polyloc_polyhedron_memory(hull))},
                  {{"scan", &scanned, &scan_build}});
    }
}

BENCH_SUITE(quickhull) {
    Table table("Building a polyhedron",
                {"points", "corners", "polyloc", "parry3d-f64", "time ratio", "polyloc's memory",
                 "parry's memory", "parry's corners"},
                "polyloc's time includes its indexes for both queries. parry's hull is a list of "
                "triangles, found with a tolerance.");
    auto row = [&](const char *shape, Points3 (*make)(size_t), size_t count) {
        const std::string label = short_count(count) + " " + shape;
        if (!wanted(label)) return;
        const Points3 points = make(count);
        auto make_peer = [&] {
            return std::unique_ptr<ParryHull, void (*)(ParryHull *)>(
                parry_hull_create(points.data(), points.size()), parry_hull_free);
        };
        auto hull = make_polyhedron(points);
        auto peer = make_peer();
        Contest contest;
        auto &ours = contest.build([&] { return make_polyhedron(points); });
        auto &theirs = contest.build(make_peer);
        contest.run();
        table.row({label, whole(double(polyloc_polyhedron_corners(hull.get(), nullptr, 0))),
                   duration(ours.ns), duration(theirs.ns), ratio(&ours, &theirs),
                   bytes(double(polyloc_polyhedron_memory(hull.get()))), bytes(theirs.bytes),
                   peer ? whole(double(parry_hull_vertex_count(peer.get()))) : "fails"});
    };
    for (size_t count : {100, 1000, 10000, 200000}) {
        row("in a cube", in_cube, count);
        row("in a ball", in_ball, count);
        row(
            "on a sphere", [](size_t n) { return on_sphere(n); }, count);
    }
    row("on a tilted circle", on_tilted_circle, 100000);
}
