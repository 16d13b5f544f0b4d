// Range counting and reporting beside Boost's R-tree.
#include "harness/bench.hpp"
#include "peers/boost.hpp"

#include <numeric>

using namespace bench;

BENCH_SUITE(range) {
    Table table("Range search", {"1M points", "Boost R-tree", "polyloc", "speed-up"});
    const Points points = uniform_in({{0, 0}, {1, 1}}, 1000000, 9);
    const polyloc_points input = view(points);
    auto range = create(polyloc_range_free, polyloc_range_create, &input, nullptr);
    std::vector<std::pair<Corner, uint32_t>> entries;
    for (Point p : points) entries.push_back({corner(p), uint32_t(entries.size())});
    const PackedTree<std::pair<Corner, uint32_t>> tree(entries);
    std::vector<uint32_t> found(points.size());

    auto row = [&](const std::string &label, double share, bool lists, double target) {
        if (!wanted(label)) return;
        const double side = std::sqrt(share);
        const Points lows = uniform_in({{0, 0}, {1 - side, 1 - side}});
        // A list is compared by the sum of its indices.
        auto digest = [&](size_t count) {
            return std::accumulate(&found[0], &found[count], count);
        };
        auto ours = time_each(lows, [&](Point p) {
            if (!lists) return polyloc_range_count(range.get(), p.x, p.y, p.x + side, p.y + side);
            return digest(polyloc_range_in_rectangle(range.get(), p.x, p.y, p.x + side, p.y + side,
                                                     found.data(), found.size()));
        });
        auto peer = time_each(lows, [&](Point p) {
            auto box = geometry::index::intersects(
                geometry::model::box<Corner>(corner(p), {p.x + side, p.y + side}));
            if (!lists) return tree.query(box, boost::make_function_output_iterator([](auto &) {}));
            uint32_t *next = found.data();
            return digest(tree.query(box, boost::make_function_output_iterator(
                                              [&](auto &entry) { *next++ = entry.second; })));
        });
        agree(label, ours, peer);
        const double ratio = peer.ns / ours.ns;
        table.row({label, duration(peer.ns), duration(ours.ns),
                   target ? at_least(ratio, target) : times(ratio)});
    };
    row("count a tenth", 0.1, false, 20);
    row("count 100", 1e-4, false, 0);
    row("list 100", 1e-4, true, 1);
    row("list 10,000", 1e-2, true, 0);
}
