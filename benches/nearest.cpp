// Nearest sites beside kiddo, and the price of locating in a Voronoi diagram.
// crate: kiddo_peer
#include "harness/bench.hpp"

using namespace bench;

// benches/peers/kiddo_peer/lib.rs
extern "C" {
struct Kiddo;
Kiddo *kiddo_create(const Point *points, size_t count);
void kiddo_free(Kiddo *);
void kiddo_nearest(const Kiddo *, const Point *queries, size_t count, uint32_t *out);
void kiddo_k_nearest(const Kiddo *, const Point *queries, size_t count, size_t k, uint32_t *out);
void kiddo_in_disc(const Kiddo *, const Point *queries, size_t count, double radius, uint32_t *out);
}

namespace {

constexpr size_t SITES = 100000;
const Box SQUARE{{0, 0}, {1, 1}};
// kiddo rounds its distances, so it may choose another site where two all but tie.
constexpr double KIDDO_ERRORS = 1e-5;

Held<polyloc_sites> make_sites(const Points &points, uint32_t method = POLYLOC_AUTO) {
    const polyloc_points input = view(points);
    const polyloc_options how = options(method);
    return create(polyloc_sites_free, polyloc_sites_create, &input, &how);
}

Held<Kiddo> make_kiddo(const Points &points) {
    return {kiddo_create(points.data(), points.size()), kiddo_free};
}

// Enters one of kiddo's loops, which takes `arguments` between the queries and the answers.
template <class Loop, class... Arguments>
auto &enter_kiddo(Contest &contest, Loop loop, const Held<Kiddo> &tree, const Points &queries,
                  Arguments... arguments) {
    return contest.batch<uint32_t>(
        queries, [=, kiddo = tree.get()](const Point *first, size_t count, uint32_t *out) {
            loop(kiddo, first, count, arguments..., out);
        });
}

// Calls `run(label, sites, queries)` on each distribution whose label, after `prefix`, is wanted.
template <class Run> void on_each_distribution(const std::string &prefix, Run run) {
    if (const auto label = prefix + "uniform"; wanted(label))
        run(label, uniform_in(SQUARE, SITES, 9), uniform_in(SQUARE));
    if (const auto label = prefix + "clustered"; wanted(label))
        run(label, clustered(SITES, 9), clustered(QUERIES, 3));
    if (const auto label = prefix + "clustered sites, uniform queries"; wanted(label))
        run(label, clustered(SITES, 9), uniform_in(SQUARE));
}

// A Voronoi diagram as another program would hand it over: rounded vertices, and rays.
struct Voronoi {
    Points ends;
    std::vector<uint32_t> left, right;
    std::vector<uint8_t> open_ends;

    explicit Voronoi(const Points &points) {
        const auto sites = make_sites(points);
        polyloc_cell_edge cell[64];
        for (uint32_t site = 0; site < points.size(); site++) {
            const size_t sides = polyloc_sites_cell(sites.get(), site, cell, std::size(cell));
            if (sides > std::size(cell)) die("a cell has too many sides");
            for (const polyloc_cell_edge *e = cell; e < cell + sides; e++) {
                if (e->neighbour < site) continue;
                const double back = bool(e->flags & POLYLOC_CELL_OPEN_START),
                             on = bool(e->flags & POLYLOC_CELL_OPEN_END);
                ends.push_back({e->x0 - back * e->dx, e->y0 - back * e->dy});
                ends.push_back({e->x1 + on * e->dx, e->y1 + on * e->dy});
                left.push_back(site), right.push_back(e->neighbour);
                open_ends.push_back(uint8_t(e->flags));
            }
        }
    }

    Held<polyloc_diagram> make_diagram() const {
        const polyloc_points vertices = view(ends);
        const polyloc_edges edges{{},
                                  polyloc_indices_u32(left.data(), left.size()),
                                  polyloc_indices_u32(right.data(), right.size())};
        return create(polyloc_diagram_free, polyloc_diagram_create, &vertices, &edges,
                      open_ends.data(), nullptr);
    }
};

} // namespace

BENCH_SUITE(sites) {
    Comparison table("Nearest of 100,000 sites",
                     "Method AUTO. The clusters are 50 Gaussians whose widths span two decades. "
                     "Queries come from the sites' distribution unless the row says otherwise.");
    on_each_distribution("", [&](const auto &label, const Points &points, const Points &queries) {
        const auto sites = make_sites(points);
        const auto tree = make_kiddo(points);
        Contest contest;
        auto &single = enter_single<polyloc_sites_nearest>(contest, sites, queries);
        auto &batch = enter_twin(contest, polyloc_sites_nearest_batch, sites, queries);
        auto &peer = enter_kiddo(contest, kiddo_nearest, tree, queries);
        auto &build = contest.build([&] { return make_sites(points); });
        auto &peer_build = contest.build([&] { return make_kiddo(points); });
        contest.run();
        agree(label, single, batch), agree(label, single, peer, KIDDO_ERRORS);
        table.row(label, {&single, &batch, &build, double(polyloc_sites_memory(sites.get()))},
                  {{"kiddo", &peer, &peer_build}});
    });
}

BENCH_SUITE(site_lists) {
    Table table("Lists of nearby sites", {"100,000 sites", "kiddo", "polyloc", "speed-up"},
                "The k nearest come in order, and those in a disc in any order.");
    auto row = [&](const std::string &label, Contest &contest, auto &ours, auto &peer) {
        contest.run();
        agree(label, ours, peer, KIDDO_ERRORS);
        table.row({label, duration(peer.ns), duration(ours.ns), ratio(&peer, &ours)});
    };
    auto nearest = [&](size_t k) {
        return [&, k](const std::string &label, const Points &points, const Points &queries) {
            const auto sites = make_sites(points);
            const auto tree = make_kiddo(points);
            std::vector<uint32_t> found(k);
            Contest contest;
            auto &ours = contest.each(queries, [&](Point p) {
                polyloc_sites_k_nearest(sites.get(), p.x, p.y, found.data(), k);
                return found.back();
            });
            row(label, contest, ours, enter_kiddo(contest, kiddo_k_nearest, tree, queries, k));
        };
    };
    on_each_distribution("8 nearest, ", nearest(8));
    const Points points = uniform_in(SQUARE, SITES, 9), queries = uniform_in(SQUARE);
    if (const std::string label = "100 nearest, uniform"; wanted(label))
        nearest(100)(label, points, queries);
    if (const std::string label = "about 30 in a disc, uniform"; wanted(label)) {
        const double radius = 0.01;
        const auto sites = make_sites(points);
        const auto tree = make_kiddo(points);
        uint32_t found[256];
        Contest contest;
        auto &ours = contest.each(queries, [&](Point p) {
            return uint32_t(
                polyloc_sites_in_disc(sites.get(), p.x, p.y, radius, found, std::size(found)));
        });
        row(label, contest, ours, enter_kiddo(contest, kiddo_in_disc, tree, queries, radius));
    }
}

BENCH_SUITE(voronoi) {
    Table table("Locating in a Voronoi diagram",
                {"100,000 sites", "single", "batch", "build", "bytes a site"},
                "Queries are uniform in the sites' bounding box. The diagram handle is given the "
                "uniform sites' Voronoi edges, about three for each site.");
    // Times the handle that `make` builds, and checks that it finds the nearest sites.
    auto row = [&](const std::string &label, const Points &points, auto make, auto ask, auto twin,
                   auto memory) {
        const Points queries = uniform_in(bounds(points));
        const auto handle = make();
        const auto tree = make_kiddo(points);
        Contest contest;
        auto &single = contest.each(queries, [&](Point p) { return ask(handle.get(), p.x, p.y); });
        auto &batch = enter_twin(contest, twin, handle, queries);
        auto &build = contest.build(make);
        contest.run();
        Answered<uint32_t> right;
        right.answers.resize(500);
        kiddo_nearest(tree.get(), queries.data(), right.answers.size(), right.answers.data());
        agree(label, single, batch), agree(label, single, right);
        table.row({label, duration(single.ns), duration(batch.ns), duration(build.ns),
                   whole(double(memory(handle.get())) / double(points.size()))});
    };
    auto sites_row = [&](const std::string &label, const Points &points, uint32_t method) {
        if (!wanted(label)) return;
        auto make = [&] { return make_sites(points, method); };
        row(label, points, make, polyloc_sites_nearest, polyloc_sites_nearest_batch,
            polyloc_sites_memory);
    };
    const Points uniform = uniform_in(SQUARE, SITES, 9), circle = regular_polygon(SITES);
    Points line;
    for (size_t i = 0; i < SITES; i++) line.push_back({3.0 * double(i), 2.0 * double(i)});
    sites_row("uniform, SLABS", uniform, POLYLOC_SLABS);
    sites_row("on a circle, SLABS", circle, POLYLOC_SLABS);
    sites_row("on a circle, AUTO", circle, POLYLOC_AUTO);
    sites_row("on a line, SLABS", line, POLYLOC_SLABS);
    sites_row("on a line, AUTO", line, POLYLOC_AUTO);
    if (const std::string label = "uniform, as a diagram"; wanted(label)) {
        const Voronoi voronoi(uniform);
        auto make = [&] { return voronoi.make_diagram(); };
        row(label, uniform, make, polyloc_diagram_locate, polyloc_diagram_locate_batch,
            polyloc_diagram_memory);
    }
}
