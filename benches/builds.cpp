// What a million elements cost to build, for the handles that have no table of costs of their own.
#include "harness/bench.hpp"

using namespace bench;

BENCH_SUITE(builds) {
    const size_t n = settings.quick ? 100000 : 1000000;
    Table table("Building " + short_count(n) + " elements",
                {"handle", "build", "over a tenth as many", "bytes an element"});
    auto row = [&](const std::string &label, auto input, auto build, auto memory) {
        if (!wanted(label)) return;
        const auto few = input(n / 10), many = input(n);
        Contest contest;
        const Timing &small = contest.build([&] { return build(few); });
        contest.run();
        const double start = now_ns();
        const auto handle = build(many);
        const double large = now_ns() - start;
        table.row({label, duration(large), times(large / small.ns),
                   number(double(memory(handle.get())) / double(n))});
    };
    auto from_points = [](auto release, auto make, uint32_t flags = 0) {
        return [=](const Points &points) {
            const polyloc_points input = view(points);
            const polyloc_options how = options(POLYLOC_AUTO, flags);
            return create(release, make, &input, &how);
        };
    };
    auto scattered = [](size_t count) { return uniform_in({{0, 0}, {1, 1}}, count); };
    auto spiky = [](size_t count) { return star(count); };
    auto polygon = [](uint32_t method) {
        return [=](const Points &ring) { return make_polygon(ring, options(method)); };
    };
    row("CONVEX polygon", regular_polygon, polygon(POLYLOC_CONVEX), polyloc_polygon_memory);
    row("STAR polygon", spiky, polygon(POLYLOC_STAR), polyloc_polygon_memory);
    row("hull of a star", spiky, from_points(polyloc_hull_free, polyloc_hull_create),
        polyloc_hull_memory);
    row("hull of a star, flagged simple", spiky,
        from_points(polyloc_hull_free, polyloc_hull_create, POLYLOC_FLAG_SIMPLE_POLYGON),
        polyloc_hull_memory);
    row("sites", scattered, from_points(polyloc_sites_free, polyloc_sites_create),
        polyloc_sites_memory);
    row("range", scattered, from_points(polyloc_range_free, polyloc_range_create),
        polyloc_range_memory);
    row(
        "segments", [](size_t count) { return star(2 * count); },
        [](const Points &ends) {
            const polyloc_points input = view(ends);
            return create(polyloc_segments_free, polyloc_segments_create, &input, nullptr, nullptr);
        },
        polyloc_segments_memory);
    row(
        "polyhedron, all corners", on_sphere,
        [](const Points3 &points) {
            const polyloc_points input = polyloc_points_xyz(&points[0].x, points.size());
            return create(polyloc_polyhedron_free, polyloc_polyhedron_create, &input, nullptr);
        },
        polyloc_polyhedron_memory);
}
