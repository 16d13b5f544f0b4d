// Point in polygon beside tg: large shapes, small shapes, and a ring with no handle.
#include "harness/bench.hpp"
#include "peers/tg.hpp"

#include <functional>

using namespace bench;

namespace {

void race(Comparison &table, const std::string &label, const Points &ring, const Points &queries,
          uint32_t flags = 0) {
    const Points tg_input = closed(ring);
    const polyloc_options how = options(POLYLOC_AUTO, flags);
    const auto polygon = make_polygon(ring, how);
    const TgRing natural = make_tg(tg_input, TG_NATURAL), stripes = make_tg(tg_input, TG_YSTRIPES);
    Contest contest;
    auto &single = enter_single<polyloc_polygon_contains>(contest, polygon, queries);
    auto &batch = enter_twin(contest, polyloc_polygon_contains_batch, polygon, queries);
    auto &build = contest.build([&] { return make_polygon(ring, how); });
    auto &by_natural = contest.each(queries, [&](Point p) { return tg_holds(natural, p); });
    auto &by_stripes = contest.each(queries, [&](Point p) { return tg_holds(stripes, p); });
    auto &natural_build = contest.build([&] { return make_tg(tg_input, TG_NATURAL); });
    auto &stripes_build = contest.build([&] { return make_tg(tg_input, TG_YSTRIPES); });
    contest.run();
    agree(label + ", batch", single, batch);
    agree(label + ", tg", single, by_natural, TG_SLIPS);
    agree(label + ", tg y-stripes", single, by_stripes, TG_SLIPS);
    table.row(label, {&single, &batch, &build, double(polyloc_polygon_memory(polygon.get()))},
              {{"tg", &by_natural, &natural_build, double(tg_ring_memsize(natural.get()))},
               {"tg y-stripes", &by_stripes, &stripes_build,
                double(tg_ring_memsize(stripes.get()))}});
}

// The even-odd test as every textbook prints it.
bool crossing_loop(const Points &ring, Point p) {
    bool is_inside = false;
    for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
        const Point a = ring[i], b = ring[j];
        if ((a.y > p.y) != (b.y > p.y) && p.x < (b.x - a.x) * (p.y - a.y) / (b.y - a.y) + a.x)
            is_inside = !is_inside;
    }
    return is_inside;
}

} // namespace

BENCH_SUITE(polygon) {
    Comparison table("Point in polygon",
                     "Queries are uniform in the shape's box, or within an edge's length of a "
                     "random edge. The peer is the faster of tg's two indexes, which are inexact.");
    for (const std::string country : {"Brazil", "Canada", "Germany"}) {
        const Points ring = mainland(country);
        if (const std::string label = country + ", uniform"; wanted(label))
            race(table, label, ring, uniform_in(bounds(ring)));
        if (const std::string label = country + ", near the outline"; wanted(label))
            race(table, label, ring, near_outline(ring));
    }
    auto row = [&](const std::string &label, const Points &ring, uint32_t flags = 0) {
        if (wanted(label)) race(table, label, ring, uniform_in(bounds(ring)), flags);
    };
    row("regular 16-gon", regular_polygon(16));
    row("regular 100-gon", regular_polygon(100));
    row("regular 100-gon, INDEX_SMALL", regular_polygon(100), POLYLOC_FLAG_INDEX_SMALL);
    row("regular 1000-gon", regular_polygon(1000));
    row("regular 1000-gon, INDEX_SMALL", regular_polygon(1000), POLYLOC_FLAG_INDEX_SMALL);
    row("star of 10,000", star(10000));
}

BENCH_SUITE(small_shapes) {
    const size_t count = settings.quick ? 2000 : 20000;
    Comparison table("Many small polygons",
                     "The figures are for one of " + whole(double(count)) +
                         " different stars, all alive at once, and each query goes to a random "
                         "one. tg has its default index.");
    for (size_t corners : {3, 4, 8, 16, 31, 64, 65, 100, 256}) {
        const std::string label = std::to_string(corners) + " corners";
        if (!wanted(label)) continue;
        std::vector<Points> rings, tg_inputs;
        std::vector<Held<polyloc_polygon>> ours;
        std::vector<TgRing> theirs;
        for (size_t i = 0; i < count; i++) rings.push_back(star(corners, i));
        for (const Points &ring : rings) tg_inputs.push_back(closed(ring));
        for (const Points &ring : rings) ours.push_back(make_polygon(ring));
        for (const Points &ring : tg_inputs) theirs.push_back(make_tg(ring, TG_DEFAULT));
        Random random(7);
        std::vector<std::pair<size_t, Point>> queries;
        for (Point p : uniform_in({{-1, -1}, {1, 1}})) queries.emplace_back(random.below(count), p);

        Contest contest;
        auto &single = contest.each(queries, [&](const auto &query) {
            const auto &[shape, p] = query;
            return polyloc_polygon_contains(ours[shape].get(), p.x, p.y);
        });
        auto &peer = contest.each(
            queries, [&](const auto &query) { return tg_holds(theirs[query.first], query.second); });
        size_t next = 0;
        auto &build = contest.build([&] { return make_polygon(rings[next++ % count]); });
        auto &peer_build =
            contest.build([&] { return make_tg(tg_inputs[next++ % count], TG_DEFAULT); });
        contest.run();
        agree(label, single, peer, TG_SLIPS);
        table.row(label, {&single, nullptr, &build, double(polyloc_polygon_memory(ours[0].get()))},
                  {{"tg", &peer, &peer_build, double(tg_ring_memsize(theirs[0].get()))}});
    }
}

BENCH_SUITE(rings) {
    Table table("A ring with no handle",
                {"ring", "crossing loop", "polyloc_rings_locate", "speed-up"},
                "The textbook's loop is inlined and inexact, and checks nothing.");
    auto row = [&](const std::string &label, const Points &ring) {
        if (!wanted(label)) return;
        const Points queries = uniform_in(bounds(ring));
        const polyloc_points vertices = view(ring);
        Contest contest;
        auto &loop = contest.each(queries, [&](Point p) { return crossing_loop(ring, p); });
        auto &ours = contest.each(queries, [&](Point p) {
            polyloc_location where;
            polyloc_rings_locate(&vertices, nullptr, POLYLOC_EVEN_ODD, p.x, p.y, &where, nullptr);
            return where != POLYLOC_OUTSIDE;
        });
        contest.run();
        agree(label, ours, loop, TG_SLIPS);
        table.row({label, duration(loop.ns), duration(ours.ns), ratio(&loop, &ours)});
    };
    row("star of 8", star(8));
    row("regular 16-gon", regular_polygon(16));
    row("star of 100", star(100));
    row("regular 1000-gon", regular_polygon(1000));
    row("Brazil", mainland("Brazil"));
}
