// Build time, memory and query time on the shapes that defeat simple indexes, and what crossing
// edges add to them.
#include "harness/bench.hpp"

#include <functional>

using namespace bench;

namespace {

Mesh fan(size_t n) {
    Mesh mesh{regular_polygon(n), {}};
    mesh.vertices.push_back({0, 0});
    for (uint32_t i = 0; i < n; i++)
        mesh.triangles.push_back({uint32_t(n), i, uint32_t((i + 1) % n)});
    return mesh;
}

Mesh slivers(size_t n) {
    Mesh mesh;
    for (uint32_t i = 0; i <= n / 2; i++) {
        mesh.vertices.insert(mesh.vertices.end(), {{double(i), 0}, {double(i + n), double(n)}});
        if (uint32_t k = 2 * i; i > 0)
            mesh.triangles.insert(mesh.triangles.end(), {{k - 2, k, k - 1}, {k, k + 1, k - 1}});
    }
    return mesh;
}

Mesh with_triangle(Mesh mesh, Point a, Point b, Point c) {
    auto first = uint32_t(mesh.vertices.size());
    mesh.vertices.insert(mesh.vertices.end(), {a, b, c});
    mesh.triangles.push_back({first, first + 1, first + 2});
    return mesh;
}

Mesh cluster(size_t n) {
    return with_triangle(uniform_mesh(n), {1e12, 1e12}, {1e12 + 1, 1e12}, {1e12, 1e12 + 1});
}

Mesh crossed_slivers(size_t n) {
    return with_triangle(slivers(n), {1.5, -1}, {3.5, -1}, {2.5, 0.25});
}

Mesh coincident(size_t n) {
    return {{{0, 0}, {1, 0.25}, {0.25, 1}}, std::vector<Triangle>(n, {0, 1, 2})};
}

Points comb(size_t n) {
    Points ring;
    for (size_t i = 0; i < n / 2; i++)
        ring.insert(ring.end(), {{double(i), 0}, {double(i + n), double(n)}});
    ring.insert(ring.end(), {{double(n), -1}, {0, -1}});
    return ring;
}

// Out along one wall and back along the other, 64 corners to a turn.
Points spiral(size_t n) {
    Points ring(n);
    for (size_t i = 0; i < n / 2; i++) {
        double turns = double(i) / 64;
        ring[i] = polar(1.5 + turns, 2 * PI * turns);
        ring[n - 1 - i] = polar(1 + turns, 2 * PI * turns);
    }
    return ring;
}

Points duplicates(size_t n) {
    Points corners = regular_polygon(5), ring;
    for (size_t i = 0; i < n; i++) ring.push_back(corners[i * 5 / n]);
    return ring;
}

Points collinear(size_t n) {
    Points ring;
    for (size_t i = 0; i < n; i++) ring.push_back({3 * double(i), 2 * double(i)});
    return ring;
}

Points scribble(size_t n) { return uniform_in({{0, 0}, {1, 1}}, n, 8); }

// The first two teeth lean over each other at their tips.
Points crossed_comb(size_t n) {
    Points ring = comb(n);
    std::swap(ring[1], ring[3]);
    return ring;
}

Point gaussian(Random &random, double deviation) {
    const double radius = deviation * std::sqrt(-2 * std::log(1 - random.unit()));
    return polar(radius, 2 * PI * random.unit());
}

// A receiver that stands still, in metres on a map grid. Each error keeps a share of the one
// before.
Points jitter(size_t n, double kept) {
    Random random(9);
    Points ring;
    for (Point error{0, 0}; ring.size() < n;) {
        const Point step = gaussian(random, 3);
        error = {kept * error.x + step.x, kept * error.y + step.y};
        ring.push_back({500000 + error.x, 4649776 + error.y});
    }
    return ring;
}

// An oval track of about 400 metres, with 100 fixes to a lap and 2 metres of noise.
Points laps(size_t n) {
    Random random(10);
    Points ring;
    for (size_t i = 0; i < n; i++) {
        const Point on_track = polar(1, 2 * PI * (double(i) + random.unit()) / 100);
        const Point error = gaussian(random, 2);
        ring.push_back({80 * on_track.x + error.x, 45 * on_track.y + error.y});
    }
    return ring;
}

Points outlier(size_t n) {
    Points points = scribble(n - 1);
    points.push_back({1e12, 1e12});
    return points;
}

Points sorted(size_t n) {
    Points points = scribble(n);
    std::sort(points.begin(), points.end());
    return points;
}

// One shape's timings in a contest.
struct Cost {
    const Timing *build, *query;
    double bytes;
};

// Enters a shape of some size in a contest, which keeps the shape, its handle and its queries
// alive.
using Enter = std::function<Cost(Contest &, size_t)>;

template <auto ask, class Shape, class Build, class Handle>
Cost enter(Contest &contest, Shape input, Points asked, Build build,
           size_t (*memory)(const Handle *)) {
    const auto shape = std::make_shared<const Shape>(std::move(input));
    const auto queries = std::make_shared<const Points>(std::move(asked));
    const auto handle = std::make_shared<const Held<Handle>>(build(*shape));
    auto query = [queries, handle, raw = handle->get()](Point p) { return ask(raw, p.x, p.y); };
    return {&contest.build([shape, build] { return build(*shape); }),
            &contest.each(*queries, query), double(memory(handle->get()))};
}

constexpr size_t HARD_QUERIES = QUERIES / 4;

Enter of_mesh(Mesh (*shape)(size_t)) {
    return [=](Contest &contest, size_t n) {
        const Mesh mesh = shape(n);
        return enter<polyloc_mesh_locate>(
            contest, mesh, in_triangles(mesh, HARD_QUERIES),
            [](const Mesh &input) { return make_mesh(input); }, polyloc_mesh_memory);
    };
}

Enter of_polygon(Points (*shape)(size_t)) {
    return [=](Contest &contest, size_t n) {
        const Points ring = shape(n);
        return enter<polyloc_polygon_locate>(
            contest, ring, near_outline(ring, HARD_QUERIES),
            [](const Points &input) { return make_polygon(input); }, polyloc_polygon_memory);
    };
}

template <auto ask, class Make, class Handle>
Enter of_points(Points (*shape)(size_t), Make make, size_t (*memory)(const Handle *),
                void (*release)(Handle *)) {
    return [=](Contest &contest, size_t n) {
        const Points points = shape(n);
        auto build = [=](const Points &input) {
            const polyloc_points given = view(input);
            return create(release, make, &given, nullptr);
        };
        return enter<ask>(contest, points, near_outline(points, HARD_QUERIES), build, memory);
    };
}

size_t scaled(size_t n) { return settings.quick && settings.row.empty() ? n / 10 : n; }

} // namespace

BENCH_SUITE(hard_shapes) {
    std::vector<std::pair<std::string, Enter>> cases{
        {"mesh: fan", of_mesh(fan)},
        {"mesh: diagonal slivers", of_mesh(slivers)},
        {"mesh: cluster and outlier", of_mesh(cluster)},
        {"mesh: coincident faces", of_mesh(coincident)},
        {"polygon: diagonal comb", of_polygon(comb)},
        {"polygon: spiral", of_polygon(spiral)},
        {"polygon: duplicates", of_polygon(duplicates)},
        {"polygon: collinear", of_polygon(collinear)},
        {"polygon: cocircular", of_polygon(regular_polygon)},
    };
    const std::pair<std::string, Points (*)(size_t)> sets[] = {{"sorted", sorted},
                                                               {"cluster and outlier", outlier},
                                                               {"duplicates", duplicates},
                                                               {"collinear", collinear},
                                                               {"cocircular", regular_polygon}};
    for (const auto &[name, shape] : sets) {
        cases.emplace_back("hull: " + name,
                           of_points<polyloc_hull_extreme>(shape, polyloc_hull_create,
                                                           polyloc_hull_memory, polyloc_hull_free));
        cases.emplace_back("sites: " + name, of_points<polyloc_sites_nearest>(
                                                 shape, polyloc_sites_create, polyloc_sites_memory,
                                                 polyloc_sites_free));
        cases.emplace_back("range: " + name, of_points<polyloc_range_dominated>(
                                                 shape, polyloc_range_create, polyloc_range_memory,
                                                 polyloc_range_free));
    }
    const size_t n = scaled(50000);
    Table table(
        "Hard shapes",
        {"shape", "build", "memory", "query", "build growth", "memory growth", "query growth"},
        "Each shape has " + short_count(n) +
            " triangles, vertices or points, under AUTO, and the growth is from a tenth of "
            "that. Queries fall where the shape is dense. The larger sizes outgrow a cache, "
            "which adds to the growth of the times.");
    for (const auto &[label, enter] : cases) {
        if (!wanted(label)) continue;
        Contest contest;
        const Cost small = enter(contest, n / 10), large = enter(contest, n);
        contest.run();
        table.row({label, duration(large.build->ns), bytes(large.bytes), duration(large.query->ns),
                   ratio(large.build, small.build), times(large.bytes / small.bytes),
                   ratio(large.query, small.query)});
    }
}

BENCH_SUITE(crossings) {
    Table table("Crossing edges",
                {"shape", "size", "build", "memory", "query", "build, against no crossing"},
                "Sizes are in triangles or vertices, under AUTO. Queries fall in the triangles, or "
                "within an edge's length of that edge.");
    auto row = [&](const std::string &label, size_t size, Enter crossed, Enter plain = nullptr) {
        if (!wanted(label)) return;
        Contest contest;
        const size_t n = scaled(size);
        const Cost cost = crossed(contest, n);
        const Timing *plain_build = plain ? plain(contest, n).build : nullptr;
        contest.run();
        table.row({label, short_count(n), duration(cost.build->ns), bytes(cost.bytes),
                   duration(cost.query->ns), ratio(cost.build, plain_build)});
    };
    row("mesh of slivers with one crossing", 200000, of_mesh(crossed_slivers), of_mesh(slivers));
    row("comb with one crossing", 200000, of_polygon(crossed_comb), of_polygon(comb));
    row("GPS trace that jitters in place", 100000,
        of_polygon([](size_t n) { return jitter(n, 0); }));
    row("GPS trace that drifts in place", 100000,
        of_polygon([](size_t n) { return jitter(n, 0.9); }));
    row("noisy laps of one track", 100000, of_polygon(laps));
}
