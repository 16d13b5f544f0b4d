// Point in polygon beside tg and GEOS: queries, the cost of building, and many small shapes.
#include "harness/bench.hpp"
#include "harness/versus.hpp"

#include <functional>

using namespace bench;

namespace {

struct Outline {
    std::string name;
    std::function<Points()> make;
    double single_target, batch_target;
    bool is_country;
};

const Outline OUTLINES[] = {
    {"Brazil", [] { return mainland("Brazil"); }, 15, 30, true},
    {"Canada", [] { return mainland("Canada"); }, 15, 30, true},
    {"regular 16-gon", [] { return regular_polygon(16); }, 6, 15, false},
    {"regular 1000-gon", [] { return regular_polygon(1000); }, 6, 15, false},
    {"star of 10,000", [] { return star(10000); }, 30, 40, false},
};

// tg rounds, so it may differ on a point that all but touches an edge.
constexpr double TG_SLIPS = 1e-5;

void race(Table &table, const std::string &label, const Points &ring, const Points &queries,
          double single_target, double batch_target) {
    auto polygon = make_polygon(ring);
    auto single = time_single<polyloc_polygon_contains>(polygon, queries);
    auto batch = time_twin(polyloc_polygon_contains_batch, polygon, queries);
    auto natural = time_peer(tg_natural, closed(ring), queries);
    auto stripes = time_peer(tg_ystripes, closed(ring), queries);
    auto geos = time_peer(geos_prepared, closed(ring), queries);
    agree(label + ", batch", single, batch);
    agree(label + ", tg natural", single, natural, TG_SLIPS);
    agree(label + ", tg y-stripes", single, stripes, TG_SLIPS);
    agree(label + ", GEOS", single, geos);
    double best = fastest({natural.ns, stripes.ns, geos.ns});
    table.row({label, duration(natural.ns), duration(stripes.ns), duration(geos.ns),
               duration(single.ns), duration(batch.ns), at_least(best / single.ns, single_target),
               at_least(best / batch.ns, batch_target)});
}

} // namespace

BENCH_SUITE(polygon) {
    Table table(
        "Point in polygon",
        {"workload", "tg natural", "tg y-stripes", "GEOS prepared", "single", "batch",
         "single speed-up", "batch speed-up"},
        "Time for each query. Speed-ups are over the fastest peer, with the target in brackets.");
    for (const Outline &outline : OUTLINES) {
        if (std::string label = outline.name + ", uniform"; wanted(label)) {
            Points ring = outline.make();
            race(table, label, ring, uniform_in(bounds(ring)), outline.single_target,
                 outline.batch_target);
        }
        if (std::string label = outline.name + ", near the outline";
            outline.is_country && wanted(label)) {
            Points ring = outline.make();
            race(table, label, ring, near_outline(ring), 5, 8);
        }
    }
}

BENCH_SUITE(polygon_cost) {
    Table table(
        "The cost of a polygon",
        {"shape", "vertices", "tg y-stripes build", "build", "build over tg's", "tg bytes a vertex",
         "bytes a vertex", "queries to repay the build"},
        "The memory target is 96 bytes a vertex plus 1 KiB. The last column is against SCAN.");
    for (const Outline &outline : OUTLINES) {
        if (!wanted(outline.name)) continue;
        Points ring = outline.make(), queries = uniform_in(bounds(ring));
        auto indexed = [&] { return make_polygon(ring); };
        auto scanned = [&] { return make_polygon(ring, options(POLYLOC_SCAN)); };
        double count = double(ring.size()), build = time_build(indexed);
        double peer_build = time_peer_build(tg_ystripes, closed(ring));
        double each = double(polyloc_polygon_memory(indexed().get())) / count;
        auto fast = time_single<polyloc_polygon_contains>(indexed(), queries);
        auto slow = time_single<polyloc_polygon_contains>(scanned(), queries);
        agree(outline.name + ", SCAN", fast, slow);
        table.row({outline.name, whole(count), duration(peer_build), duration(build),
                   outline.is_country ? at_most(build / peer_build, 4) : times(build / peer_build),
                   number(peer_bytes(tg_ystripes, closed(ring)) / count),
                   outline.is_country ? at_most(each, 96 + 1024 / count, "") : number(each),
                   whole(break_even(build, fast.ns, time_build(scanned), slow.ns))});
    }
}

BENCH_SUITE(small_shapes) {
    const size_t count = settings.quick ? 10000 : 100000;
    Table table("Many small polygons",
                {"shape", "tg create", "create", "tg bytes", "bytes", "tg query", "query"},
                "Figures for each of " + whole(double(count)) +
                    " different stars, all alive at once. Each query goes to a random one.");
    for (size_t corners : {4, 8, 16, 64}) {
        std::string label = std::to_string(corners) + " corners";
        if (!wanted(label)) continue;
        std::vector<Points> rings, closed_rings;
        for (size_t i = 0; i < count; i++) {
            rings.push_back(star(corners, i));
            closed_rings.push_back(closed(rings[i]));
        }
        auto all = [](auto make) {
            return [make](const std::vector<Points> &shapes) {
                std::vector<decltype(make(shapes[0]))> made;
                made.reserve(shapes.size());
                for (const Points &ring : shapes) made.push_back(make(ring));
                return made;
            };
        };
        auto make_ours = all([](const Points &ring) { return make_polygon(ring); });
        auto make_theirs = all(tg_natural);

        Random random(7);
        std::vector<std::pair<size_t, Point>> queries;
        for (Point p : uniform_in({{-1, -1}, {1, 1}})) queries.emplace_back(random.below(count), p);
        auto polygons = make_ours(rings);
        auto ours = time_each(queries, [&](const auto &query) {
            return polyloc_polygon_contains(polygons[query.first].get(), query.second.x,
                                            query.second.y);
        });
        Timed<uint8_t> theirs;
        if (settings.peers) {
            auto peers = make_theirs(closed_rings);
            theirs = time_each(queries, [&](const auto &query) {
                uint8_t inside;
                peers[query.first]->answer(&query.second, 1, &inside);
                return inside;
            });
        }
        agree(label, ours, theirs, TG_SLIPS);
        double held = 0, shapes = double(count);
        for (const auto &polygon : polygons) held += double(polyloc_polygon_memory(polygon.get()));
        table.row({label, duration(time_peer_build(make_theirs, closed_rings) / shapes),
                   duration(time_build([&] { return make_ours(rings); }) / shapes),
                   number(peer_bytes(make_theirs, closed_rings) / shapes),
                   at_most(held / shapes, 96 * double(corners) + 1024, ""), duration(theirs.ns),
                   duration(ours.ns)});
    }
}
