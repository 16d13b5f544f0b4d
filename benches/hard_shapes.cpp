// How build time, memory and query time grow from n to 10n on the shapes that defeat simple
// indexes.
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

struct Cost {
    double build, memory, query;
};

template <auto ask, class Build, class Handle>
Cost measure(Build build, size_t (*memory)(const Handle *), const Points &queries) {
    Held<Handle> handle;
    double first = elapsed_ns([&] { handle = build(); });
    return {first > 1e8 ? best_yet(first) : time_build(build), double(memory(handle.get())),
            time_single<ask>(handle, queries).ns};
}

// What the caches alone do to a structure of this size: each query is one read that depends on the
// last.
Cost dependent_reads(size_t n) {
    using Element = std::array<uint32_t, 12>;
    auto build = [n] {
        std::vector<Element> cycle(n);
        Random random(1);
        for (uint32_t i = 1; i < n; i++)
            cycle[i][0] = i, std::swap(cycle[i][0], cycle[random.below(i)][0]);
        return cycle;
    };
    const auto cycle = build();
    uint32_t at = 0;
    return {time_build(build), double(n * sizeof(Element)),
            time_each(Points(QUERIES), [&](Point) { return at = cycle[at][0]; }).ns};
}

struct Case {
    std::string label;
    size_t n;
    std::function<Cost(size_t)> cost;
    // Without a target for the time of its queries.
    bool is_exempt = false;
};

Case of_mesh(const std::string &label, size_t n, Mesh (*shape)(size_t), bool crosses = false) {
    auto cost = [=](size_t size) {
        Mesh mesh = shape(size);
        return measure<polyloc_mesh_locate>([&] { return make_mesh(mesh); }, polyloc_mesh_memory,
                                            in_triangles(mesh));
    };
    return {"mesh: " + label, n, cost, crosses};
}

Case of_polygon(const std::string &label, size_t n, Points (*shape)(size_t), bool crosses = false) {
    auto cost = [=](size_t size) {
        Points ring = shape(size);
        return measure<polyloc_polygon_locate>([&] { return make_polygon(ring); },
                                               polyloc_polygon_memory, near_outline(ring));
    };
    return {"polygon: " + label, n, cost, crosses};
}

template <auto ask, class Make, class Handle>
Case of_points(const std::string &noun, const char *label, Points (*shape)(size_t), Make make,
               size_t (*memory)(const Handle *), void (*release)(Handle *)) {
    auto cost = [=](size_t size) {
        const Points points = shape(size);
        const polyloc_points input = view(points);
        return measure<ask>([&] { return create(release, make, &input, nullptr); }, memory,
                            near_outline(points));
    };
    return {noun + label, shape == duplicates ? size_t(100000) : 20000, cost};
}

} // namespace

BENCH_SUITE(hard_shapes) {
    std::vector<Case> cases{
        of_mesh("fan", 20000, fan),
        of_mesh("diagonal slivers", 20000, slivers),
        of_mesh("slivers with one crossing", 20000, crossed_slivers),
        of_mesh("cluster and outlier", 20000, cluster),
        of_mesh("coincident faces", 1000, coincident),
        of_polygon("diagonal comb", 20000, comb),
        of_polygon("spiral", 20000, spiral),
        of_polygon("duplicates", 100000, duplicates),
        of_polygon("collinear", 20000, collinear),
        of_polygon("cocircular", 20000, regular_polygon),
        of_polygon("scribble", 20000, scribble, true),
    };
    const std::pair<const char *, Points (*)(size_t)> sets[] = {{"sorted", sorted},
                                                                {"cluster and outlier", outlier},
                                                                {"duplicates", duplicates},
                                                                {"collinear", collinear},
                                                                {"cocircular", regular_polygon}};
    for (auto [name, shape] : sets) {
        cases.push_back(of_points<polyloc_hull_extreme>("hull: ", name, shape, polyloc_hull_create,
                                                        polyloc_hull_memory, polyloc_hull_free));
        cases.push_back(of_points<polyloc_sites_nearest>("sites: ", name, shape,
                                                         polyloc_sites_create, polyloc_sites_memory,
                                                         polyloc_sites_free));
        cases.push_back(
            of_points<polyloc_range_dominated>("range: ", name, shape, polyloc_range_create,
                                               polyloc_range_memory, polyloc_range_free));
    }
    Table table("Hard shapes",
                {"shape", "n", "build at 10n", "memory at 10n", "query at 10n", "build growth",
                 "memory growth", "query growth"},
                "Growth from n to 10n triangles, vertices or points, under AUTO. Queries fall "
                "where the shape is dense. Their time has no target where edges cross throughout.");
    cases.push_back({"for scale: one random read", 20000, dependent_reads, true});
    for (const Case &each : cases) {
        if (!wanted(each.label)) continue;
        size_t n = settings.quick ? each.n / 10 : each.n;
        Cost small = each.cost(n), large = each.cost(10 * n);
        double slower = large.query / small.query;
        table.row({each.label, short_count(n), duration(large.build), bytes(large.memory),
                   duration(large.query), at_most(large.build / small.build, 20),
                   at_most(large.memory / small.memory, 12),
                   each.is_exempt ? times(slower) : at_most(slower, 3)});
    }
}
