// Range counting and reporting beside Boost's R-tree.
#include "harness/bench.hpp"
#include "peers/boost.hpp"

#include <numeric>

using namespace bench;

BENCH_SUITE(range) {
    Comparison table("Range search", "A million uniform points, and square windows.");
    const Points points = uniform_in({{0, 0}, {1, 1}}, 1000000, 9);
    const polyloc_points input = view(points);
    std::vector<std::pair<Corner, uint32_t>> entries;
    for (Point p : points) entries.push_back({corner(p), uint32_t(entries.size())});
    auto make = [&] { return create(polyloc_range_free, polyloc_range_create, &input, nullptr); };
    auto make_tree = [&] { return PackedTree<std::pair<Corner, uint32_t>>(entries); };
    Contest builds;
    auto &build = builds.build(make), &tree_build = builds.build(make_tree);
    builds.run();

    auto range = make();
    const auto tree = make_tree();
    auto window = [](Point low, Point high) {
        return geometry::index::intersects(geometry::model::box<Corner>(corner(low), corner(high)));
    };
    auto tree_count = [&](Point low, Point high) {
        return tree.query(window(low, high), boost::make_function_output_iterator([](auto &) {}));
    };
    auto report = [&](const char *label, auto &single, const Timing *batch, auto &peer) {
        agree(label, single, peer);
        table.row(label, {&single, batch, &build, double(polyloc_range_memory(range.get()))},
                  {{"Boost R-tree", &peer, &tree_build}});
    };

    std::vector<uint32_t> found(points.size());
    auto row = [&](const char *label, double share, bool lists) {
        if (!wanted(label)) return;
        const double side = std::sqrt(share);
        const Points lows = uniform_in({{0, 0}, {1 - side, 1 - side}});
        // A list is compared by the sum of its indices.
        auto digest = [&](size_t count) {
            return std::accumulate(&found[0], &found[count], count);
        };
        Contest contest;
        auto &ours = contest.each(lows, [&](Point p) {
            if (!lists) return polyloc_range_count(range.get(), p.x, p.y, p.x + side, p.y + side);
            return digest(polyloc_range_in_rectangle(range.get(), p.x, p.y, p.x + side, p.y + side,
                                                     found.data(), found.size()));
        });
        auto &peer = contest.each(lows, [&](Point p) {
            const Point high{p.x + side, p.y + side};
            if (!lists) return tree_count(p, high);
            uint32_t *next = found.data();
            return digest(
                tree.query(window(p, high), boost::make_function_output_iterator(
                                                [&](auto &entry) { *next++ = entry.second; })));
        });
        contest.run();
        report(label, ours, nullptr, peer);
    };
    row("count a tenth", 0.1, false);
    row("count 100", 1e-4, false);
    row("list 100", 1e-4, true);
    row("list 10,000", 1e-2, true);

    if (!wanted("dominance count")) return;
    const Points corners = uniform_in({{0, 0}, {1, 1}});
    Contest contest;
    auto &single = enter_single<polyloc_range_dominated>(contest, range, corners);
    auto &batch = enter_twin(contest, polyloc_range_dominated_batch, range, corners);
    auto &peer = contest.each(corners, [&](Point p) { return tree_count({0, 0}, p); });
    contest.run();
    agree("dominance count", single, batch);
    report("dominance count", single, &batch, peer);
}
