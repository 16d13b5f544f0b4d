// The price of each location method, side by side, and HIERARCHY beside CGAL's hierarchy.
#include "harness/bench.hpp"
#include "harness/versus.hpp"
#include "peers/cgal.hpp"

using namespace bench;

namespace {

const char *const NAMES[] = {"AUTO",       "HIERARCHY", "SLABS",  "CHAINS",
                             "TRAPEZOIDS", "SCAN",      "CONVEX", "STAR"};

// n/2 long edges over n/2 small triangles, whose corners make the slabs.
Mesh long_edges(size_t n) {
    Mesh mesh;
    for (uint32_t i = 0; i < n / 2; i++) {
        const double at = i;
        mesh.vertices.insert(
            mesh.vertices.end(),
            {{-1, at}, {double(n), at}, {-1, at + 0.5}, {at, -2}, {at + 0.5, -2}, {at, -1}});
        mesh.triangles.insert(mesh.triangles.end(),
                              {{6 * i, 6 * i + 1, 6 * i + 2}, {6 * i + 3, 6 * i + 4, 6 * i + 5}});
    }
    return mesh;
}

// One method's timings in a contest.
struct Priced {
    const char *name;
    const Timing *build;
    const Answered<uint32_t> *query;
    polyloc_stats stats;
};

void price(const std::string &title, Mesh (*shape)(size_t)) {
    if (!wanted(title)) return;
    const size_t n = settings.quick ? 10000 : 100000;
    Table table(title, {"method", "build", "bytes a triangle", "query", "levels"},
                "The mesh has " + short_count(n) +
                    " triangles, and a query is equally likely to fall in each. The offline sweep "
                    "has no build, so its time for each of " +
                    whole(QUERIES) + " queries includes all of its work.");
    const Mesh mesh = shape(n);
    const Points queries = in_triangles(mesh);
    Contest contest;
    std::vector<Held<polyloc_mesh>> handles;
    std::vector<Priced> methods;
    for (uint32_t method = POLYLOC_AUTO; method <= POLYLOC_SCAN; method++) {
        auto make = [&mesh, method] { return make_mesh(mesh, options(method)); };
        const auto &handle = handles.emplace_back(make());
        polyloc_stats stats = POLYLOC_STATS_INIT;
        polyloc_mesh_stats(handle.get(), &stats);
        methods.push_back({NAMES[method], &contest.build(make),
                           &enter_single<polyloc_mesh_locate>(contest, handle, queries), stats});
    }
    const polyloc_points vertices = view(mesh.vertices), asked = view(queries);
    polyloc_faces faces{};
    faces.indices = polyloc_indices_u32(mesh.triangles[0].data(), 3 * mesh.triangles.size());
    std::vector<polyloc_swept> swept(queries.size());
    auto sweep_all = [&] {
        if (polyloc_sweep_locate(&vertices, &faces, &asked, nullptr, swept.data(), nullptr))
            die("the sweep failed");
    };
    const Timing &sweep = contest.repeat(sweep_all, double(queries.size()));
    contest.run();

    for (const auto &[name, build, query, stats] : methods) {
        agree(name, *query, *methods[0].query);
        table.row({name, duration(build->ns), whole(double(stats.bytes) / double(n)),
                   duration(query->ns), whole(stats.levels)});
    }
    Answered<uint32_t> swept_faces;
    for (polyloc_swept each : swept) swept_faces.answers.push_back(each.face);
    agree("offline sweep", swept_faces, *methods[0].query);
    table.row({"offline sweep", "–", "–", duration(sweep.ns), "–"});
}

} // namespace

BENCH_SUITE(methods) {
    price("Methods on a Delaunay mesh", uniform_mesh);
    price("Methods on long edges that cross many slabs", long_edges);
}

BENCH_SUITE(hierarchy) {
    Comparison table("HIERARCHY beside CGAL's hierarchy",
                     "Both are exact. CGAL triangulates the vertices itself, and polyloc is given "
                     "the triangles. Queries are uniform in the Delaunay meshes, and in the others "
                     "each triangle is equally likely.");
    auto row = [&](const std::string &label, bool is_uniform, auto make) {
        if (!wanted(label)) return;
        const Mesh mesh = make();
        const Points queries = is_uniform ? uniform_in(bounds(mesh.vertices)) : in_triangles(mesh);
        auto make_ours = [&] { return make_mesh(mesh, options(POLYLOC_HIERARCHY)); };
        const auto handle = make_ours();
        CgalHierarchy cgal(mesh.vertices);
        cgal.number_faces(mesh);
        Contest contest;
        auto &single = enter_single<polyloc_mesh_locate>(contest, handle, queries);
        auto &batch = enter_twin(contest, polyloc_mesh_locate_batch, handle, queries);
        auto &theirs =
            contest.batch<uint32_t>(queries, [&](const Point *first, size_t count, uint32_t *out) {
                cgal.locate(first, count, out);
            });
        auto &build = contest.build(make_ours);
        auto &their_build = contest.build([&] { return CgalHierarchy(mesh.vertices); });
        contest.run();
        agree(label + ", batch", single, batch);
        agree_on_faces(label, mesh, queries, single, theirs);
        table.row(label, {&single, &batch, &build, double(polyloc_mesh_memory(handle.get()))},
                  {{"CGAL", &theirs, &their_build}});
    };
    row("Delaunay 50k", true, [] { return uniform_mesh(50000); });
    row("Canada's coast", false, [] { return delaunay(country_vertices("Canada")); });
    row("graded 200k", false, [] { return graded_mesh(200000); });
    if (!settings.quick || !settings.row.empty())
        row("Delaunay 1M", true, [] { return uniform_mesh(1000000); });
}

BENCH_SUITE(special_shapes) {
    Table table("CONVEX and STAR", {"shape", "method", "build", "bytes a vertex", "query"});
    auto rows = [&](const std::string &label, const Points &ring, std::vector<uint32_t> methods) {
        if (!wanted(label)) return;
        const Points queries = uniform_in(bounds(ring));
        Contest contest;
        std::vector<Held<polyloc_polygon>> polygons;
        std::vector<const Timing *> builds;
        std::vector<const Answered<uint8_t> *> asked;
        for (uint32_t method : methods) {
            auto make = [&ring, method] { return make_polygon(ring, options(method)); };
            const auto &polygon = polygons.emplace_back(make());
            builds.push_back(&contest.build(make));
            asked.push_back(&enter_single<polyloc_polygon_locate>(contest, polygon, queries));
        }
        contest.run();
        for (size_t i = 0; i < methods.size(); i++) {
            agree(label, *asked[i], *asked[0]);
            const double size = double(polyloc_polygon_memory(polygons[i].get()));
            table.row({label, NAMES[methods[i]], duration(builds[i]->ns),
                       number(size / double(ring.size())), duration(asked[i]->ns)});
        }
    };
    rows("regular 1000-gon", regular_polygon(1000),
         {POLYLOC_AUTO, POLYLOC_CONVEX, POLYLOC_STAR, POLYLOC_SCAN});
    rows("star of 10,000", star(10000), {POLYLOC_AUTO, POLYLOC_STAR, POLYLOC_SCAN});
}
