// Nearest segments and casts beside Embree and parry, and closest points beside GEOS.
// apt: libgeos-dev
// link: -lgeos_c
// crate: parry
#include "harness/bench.hpp"
#include "peers/embree_edges.hpp"

#include <geos_c.h>

using namespace bench;

namespace {

struct Cast {
    Point from, to;
};

struct Polyline;
extern "C" {
Polyline *parry_polyline_create(const Point *ends, size_t count);
void parry_polyline_free(Polyline *);
void parry_distances(const Polyline *, const Point *queries, size_t count, void *out);
void parry_casts(const Polyline *, const Cast *casts, size_t count, void *out);
}

// A distance or a parameter, which agrees with another but for the rounding of floats.
struct Roughly {
    double value;
    bool operator==(Roughly other) const {
        return value == other.value || std::abs(value - other.value) < 1e-3;
    }
};

Points sides(const Points &ring) {
    Points ends;
    for (size_t i = 0; i < ring.size(); i++)
        ends.insert(ends.end(), {ring[i], ring[(i + 1) % ring.size()]});
    return ends;
}

Held<polyloc_segments> make_segments(const Points &ends) {
    const polyloc_points input = view(ends);
    return create(polyloc_segments_free, polyloc_segments_create, &input, nullptr, nullptr);
}

Held<Polyline> make_polyline(const Points &ends) {
    return {parry_polyline_create(ends.data(), ends.size()), parry_polyline_free};
}

// Enters `ask(first_query, count, records)`, a batch that fills records, and keeps one field of
// each.
template <class Record, class Query, class Ask>
auto &enter_records(Contest &contest, const std::vector<Query> &queries, double Record::*field,
                    Ask ask) {
    return contest.batch<Roughly>(queries, [=](const Query *first, size_t count, Roughly *out) {
        Record records[512];
        for (size_t done = 0; done < count; done += std::size(records)) {
            const size_t length = std::min(std::size(records), count - done);
            if (ask(first + done, length, records) != POLYLOC_OK) die("a batch failed");
            for (size_t i = 0; i < length; i++) out[done + i] = {records[i].*field};
        }
    });
}

// An Embree scene in a contest, with its build and its size.
struct EmbreeEntry {
    EmbreeEntry(Contest &contest, const Points &ends, EmbreeEdges::Kind kind)
        : bytes(-EmbreeEdges::bytes_in_use), edges(ends, kind),
          build(
              contest.build([&ends, kind] { return std::make_unique<EmbreeEdges>(ends, kind); })) {
        bytes += EmbreeEdges::bytes_in_use;
    }
    double bytes;
    EmbreeEdges edges;
    Timing &build;
};

void nearest_row(Comparison &table, const std::string &label, const Points &ends,
                 const Points &queries) {
    Contest contest;
    const auto segments = make_segments(ends);
    auto &single = contest.each(queries, [&](Point p) {
        polyloc_closest found;
        polyloc_segments_closest(segments.get(), p.x, p.y, INFINITY, &found);
        return Roughly{found.distance};
    });
    auto &batch = enter_records(
        contest, queries, &polyloc_closest::distance, [&](auto *first, size_t count, auto *out) {
            const polyloc_points block = view(first, count);
            return polyloc_segments_closest_batch(segments.get(), &block, INFINITY, out);
        });
    auto &build = contest.build([&] { return make_segments(ends); });
    EmbreeEntry embree(contest, ends, EmbreeEdges::BOXES);
    auto &by_embree =
        contest.each(queries, [&](Point p) { return Roughly{embree.edges.distance(p)}; });
    const auto polyline = make_polyline(ends);
    auto &by_parry = contest.batch<Roughly>(queries, [&](auto *first, size_t count, auto *out) {
        parry_distances(polyline.get(), first, count, out);
    });
    auto &parry_build = contest.build([&] { return make_polyline(ends); });
    contest.run();
    agree(label, single, batch), agree(label, single, by_embree), agree(label, single, by_parry);
    table.row(
        label, {&single, &batch, &build, double(polyloc_segments_memory(segments.get()))},
        {{"Embree", &by_embree, &embree.build, embree.bytes}, {"parry", &by_parry, &parry_build}});
}

Points diagonals(size_t count) {
    Points ends;
    for (size_t i = 0; i < count; i++) {
        const double x = double(i) / double(count);
        ends.insert(ends.end(), {{x, 0}, {x + 1, 1}});
    }
    return ends;
}

// Spokes of random lengths from the origin.
Points fan(size_t count) {
    Points ends;
    for (Point tip : star(count)) ends.insert(ends.end(), {{0, 0}, tip});
    return ends;
}

// A ring of at least so many corners, made by pushing the middle of every side aside at random.
Points fractal_coast(size_t corners) {
    Random random(8);
    Points ring = regular_polygon(4);
    while (ring.size() < corners) {
        Points finer;
        for (size_t i = 0; i < ring.size(); i++) {
            const Point a = ring[i], b = ring[(i + 1) % ring.size()];
            const double push = random.between(-0.3, 0.3);
            finer.push_back(a);
            finer.push_back(
                {(a.x + b.x) / 2 - push * (b.y - a.y), (a.y + b.y) / 2 + push * (b.x - a.x)});
        }
        ring = finer;
    }
    return ring;
}

Roughly cast_once(const Held<polyloc_segments> &segments, Cast c) {
    polyloc_cast found;
    polyloc_segments_cast(segments.get(), c.from.x, c.from.y, c.to.x, c.to.y, &found);
    return {found.t};
}

auto &enter_casts(Contest &contest, const Held<polyloc_segments> &segments,
                  const std::vector<Cast> &casts) {
    return enter_records(
        contest, casts, &polyloc_cast::t, [&segments](auto *first, size_t count, auto *out) {
            polyloc_points from = view(&first->from, count), to = view(&first->to, count);
            from.stride = to.stride = sizeof(Cast);
            return polyloc_segments_cast_batch(segments.get(), &from, &to, out);
        });
}

} // namespace

BENCH_SUITE(nearest_segment) {
    Comparison table("Nearest segment", "The peers find the distance. polyloc also finds the "
                                        "point, and chooses the segment exactly. "
                                        "Near queries are within an edge's length of the outline.");
    const Points ring = mainland("Canada"), ends = sides(ring);
    if (wanted("Canada, uniform"))
        nearest_row(table, "Canada, uniform", ends, uniform_in(bounds(ring)));
    if (wanted("Canada, near")) nearest_row(table, "Canada, near", ends, near_outline(ring));
}

BENCH_SUITE(long_segments) {
    Table table("Nearest segment where upright boxes fit badly",
                {"segments, queries", "10k", "100k", "growth", "build, 100k", "memory, 100k"},
                "Each time is for one call. The circle's centre is the worst case, since every "
                "side is all but equally near.");
    auto row = [&](const std::string &label, auto make, Box where) {
        if (!wanted(label)) return;
        const Points small = make(10000), large = make(100000),
                     queries = uniform_in(where, QUERIES / 4);
        const auto few = make_segments(small), many = make_segments(large);
        Contest contest;
        auto &on_few = enter_single<polyloc_segments_nearest>(contest, few, queries);
        auto &on_many = enter_single<polyloc_segments_nearest>(contest, many, queries);
        auto &build = contest.build([&] { return make_segments(large); });
        contest.run();
        table.row({label, duration(on_few.ns), duration(on_many.ns), ratio(&on_many, &on_few),
                   duration(build.ns), bytes(double(polyloc_segments_memory(many.get())))});
    };
    auto circle = [](size_t count) { return sides(regular_polygon(count)); };
    const Box square{{-1, -1}, {1, 1}}, origin{{0, 0}, {0, 0}};
    row("parallel diagonals, uniform", diagonals, {{0, 0}, {2, 1}});
    row("fan, uniform", fan, square);
    row("fan, beside the hub", fan, {{-1e-6, -1e-6}, {1e-6, 1e-6}});
    row("fan, at the hub", fan, origin);
    row("circle, uniform", circle, square);
    row("circle, at the centre", circle, origin);
}

BENCH_SUITE(large_edge_sets) {
    Table table("Batches on a million edges", {"input, query", "single", "batch", "gain"},
                "These outgrow the caches, so a batch gains by overlapping its waits for memory. "
                "Casts are 0.2% of the box's width long.");
    // `one` answers a query with a number, and `many` enters the batch that must agree with it.
    auto row = [&](const std::string &label, const auto &queries, auto one, auto many) {
        Contest contest;
        auto &single = contest.each(queries, one);
        auto &batch = many(contest);
        contest.run();
        agree(label, single, batch);
        table.row({label, duration(single.ns), duration(batch.ns), ratio(&single, &batch)});
    };
    if (wanted("coast")) {
        const Points ring = fractal_coast(1 << 20), near = near_outline(ring, QUERIES / 4);
        const auto segments = make_segments(sides(ring));
        auto nearest = [&](const std::string &label, const Points &queries) {
            row(
                label, queries,
                [&](Point p) { return polyloc_segments_nearest(segments.get(), p.x, p.y); },
                [&](Contest &contest) -> auto & {
                    return contest.batch<uint32_t>(queries, [&](auto *first, size_t n, auto *out) {
                        const polyloc_points block = view(first, n);
                        polyloc_segments_nearest_batch(segments.get(), &block, out);
                    });
                });
        };
        nearest("coast, nearest, uniform", uniform_in(bounds(ring), QUERIES / 4));
        nearest("coast, nearest, near", near);

        const Box box = bounds(ring);
        std::vector<Cast> casts;
        Random random(7);
        for (Point start : near) {
            const Point step = polar(0.002 * (box.high.x - box.low.x), random.between(0, 2 * PI));
            casts.push_back({start, {start.x + step.x, start.y + step.y}});
        }
        row(
            "coast, cast, near", casts, [&](Cast c) { return cast_once(segments, c); },
            [&](Contest &contest) -> auto & { return enter_casts(contest, segments, casts); });
    }
    if (wanted("mesh")) {
        const auto mesh =
            make_mesh(uniform_mesh(666000), options(POLYLOC_AUTO, POLYLOC_FLAG_INDEX_RAYS));
        const Points queries = uniform_in({{0, 0}, {1, 1}}, QUERIES / 16);
        row(
            "mesh, edge below", queries,
            [&](Point p) { return polyloc_mesh_edge_below(mesh.get(), p.x, p.y); },
            [&](Contest &contest) -> auto & {
                return contest.batch<uint32_t>(queries, [&](auto *first, size_t n, auto *out) {
                    const polyloc_points block = view(first, n);
                    polyloc_mesh_edge_below_batch(mesh.get(), &block, out);
                });
            });
    }
}

BENCH_SUITE(closest_point) {
    Comparison table("Closest point of a polygon",
                     "GEOS finds the distance from a prepared geometry, and indexes it in its "
                     "first query, which its "
                     "build includes. polyloc also finds a point that the polygon contains.");
    const Points ring = mainland("Canada");
    auto row = [&](const std::string &label, const Points &queries) {
        const auto how = options(POLYLOC_AUTO, POLYLOC_FLAG_INDEX_CLOSEST);
        const auto polygon = make_polygon(ring, how);
        Contest contest;
        auto &single = contest.each(queries, [&](Point p) {
            polyloc_closest found;
            polyloc_polygon_closest(polygon.get(), p.x, p.y, INFINITY, 0, &found);
            return Roughly{found.distance};
        });
        auto &batch = enter_records(contest, queries, &polyloc_closest::distance,
                                    [&](auto *first, size_t count, auto *out) {
                                        const polyloc_points block = view(first, count);
                                        return polyloc_polygon_closest_batch(polygon.get(), &block,
                                                                             INFINITY, 0, out);
                                    });
        auto &build = contest.build([&] { return make_polygon(ring, how); });

        struct Geos {
            explicit Geos(Points ring) : context(GEOS_init_r()) {
                ring.push_back(ring[0]);
                auto *outline =
                    GEOSCoordSeq_copyFromBuffer_r(context, &ring[0].x, unsigned(ring.size()), 0, 0);
                shape = GEOSGeom_createPolygon_r(
                    context, GEOSGeom_createLinearRing_r(context, outline), nullptr, 0);
                prepared = GEOSPrepare_r(context, shape);
                const Box box = bounds(ring);
                distance(box.low), distance(box.high);
            }
            ~Geos() {
                GEOSPreparedGeom_destroy_r(context, prepared), GEOSGeom_destroy_r(context, shape),
                    GEOS_finish_r(context);
            }
            Roughly distance(Point p) const {
                Roughly found;
                GEOSGeometry *point = GEOSGeom_createPointFromXY_r(context, p.x, p.y);
                GEOSPreparedDistance_r(context, prepared, point, &found.value);
                GEOSGeom_destroy_r(context, point);
                return found;
            }
            GEOSContextHandle_t context;
            GEOSGeometry *shape;
            const GEOSPreparedGeometry *prepared;
        };
        const Geos geos(ring);
        auto &by_geos = contest.each(queries, [&](Point p) { return geos.distance(p); });
        auto &geos_build = contest.build([&] { return std::make_unique<Geos>(ring); });
        contest.run();
        agree(label, single, batch), agree(label, single, by_geos);
        table.row(label, {&single, &batch, &build, double(polyloc_polygon_memory(polygon.get()))},
                  {{"GEOS", &by_geos, &geos_build}});
    };
    if (wanted("Canada, uniform")) row("Canada, uniform", uniform_in(bounds(ring)));
    if (wanted("Canada, near")) row("Canada, near", near_outline(ring));
}

BENCH_SUITE(casts) {
    Comparison table("Casts",
                     "A long cast joins two uniform points of the box. A short one starts near the "
                     "outline and is "
                     "1% of the box's width long. Embree works in floats, on upright walls, and "
                     "parry in doubles; "
                     "neither is exact. polyloc also finds the point and the unit normal.");
    const Points ring = mainland("Canada"), ends = sides(ring);
    const Box box = bounds(ring);
    auto rows = [&](const std::string &label, const Points &starts, auto end_of) {
        if (!wanted(label)) return;
        std::vector<Cast> casts;
        Random random(7);
        for (Point start : starts) casts.push_back({start, end_of(start, random)});
        Contest contest;
        const auto segments = make_segments(ends);
        auto &single = contest.each(casts, [&](Cast c) { return cast_once(segments, c); });
        auto &batch = enter_casts(contest, segments, casts);
        auto &build = contest.build([&] { return make_segments(ends); });
        EmbreeEntry embree(contest, ends, EmbreeEdges::WALLS);
        auto &by_embree =
            contest.each(casts, [&](Cast c) { return Roughly{embree.edges.cast(c.from, c.to)}; });
        const auto polyline = make_polyline(ends);
        auto &by_parry = contest.batch<Roughly>(casts, [&](auto *first, size_t count, auto *out) {
            parry_casts(polyline.get(), first, count, out);
        });
        auto &parry_build = contest.build([&] { return make_polyline(ends); });
        contest.run();
        agree(label, single, batch), agree(label, single, by_embree, 0.002),
            agree(label, single, by_parry, 0.002);
        const Ours ours{&single, &batch, &build, double(polyloc_segments_memory(segments.get()))};
        table.row(label, ours, {{"Embree", &by_embree, &embree.build, embree.bytes}});
        table.row(label + ", in doubles", ours, {{"parry", &by_parry, &parry_build}});
    };
    rows("Canada, long", uniform_in(box), [&](Point, Random &random) {
        return Point{random.between(box.low.x, box.high.x), random.between(box.low.y, box.high.y)};
    });
    rows("Canada, short", near_outline(ring), [&](Point start, Random &random) {
        const Point step = polar(0.01 * (box.high.x - box.low.x), random.between(0, 2 * PI));
        return Point{start.x + step.x, start.y + step.y};
    });
}
