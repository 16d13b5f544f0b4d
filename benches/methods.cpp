// The price of each location method, side by side.
#include "harness/bench.hpp"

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

void price(const std::string &title, Mesh (*shape)(size_t)) {
    const size_t n = settings.quick ? 10000 : 100000;
    Table table(title,
                {"method", "build", "bytes a triangle", "query", "levels", "build at 10n", "growth",
                 "bytes at 10n", "query at 10n"},
                "n is " + short_count(n) +
                    " triangles, each equally likely. Each build is capped at 2 GiB.");
    const Mesh meshes[] = {shape(n), shape(10 * n)};
    const Points queries[] = {in_triangles(meshes[0]), in_triangles(meshes[1])};
    Timed<uint32_t> expected[2];
    for (uint32_t method = 0; method <= POLYLOC_SCAN; method++) {
        if (!wanted(NAMES[method])) continue;
        double build[2], size[2], query[2];
        polyloc_stats stats = POLYLOC_STATS_INIT;
        for (int i : {1, 0}) {
            polyloc_options how = options(method);
            how.max_bytes = uint64_t(2) << 30;
            Held<polyloc_mesh> mesh;
            build[i] = time_once([&] { mesh = make_mesh(meshes[i], how); });
            polyloc_mesh_stats(mesh.get(), &stats);
            size[i] = double(stats.bytes) / double(meshes[i].triangles.size());
            auto timed = time_single<polyloc_mesh_locate>(mesh, queries[i]);
            agree(NAMES[method], timed, expected[i]);
            query[i] = timed.ns;
            if (method == POLYLOC_AUTO) expected[i] = timed;
        }
        table.row({NAMES[method], duration(build[0]), whole(size[0]), duration(query[0]),
                   whole(stats.levels), duration(build[1]), times(build[1] / build[0]),
                   whole(size[1]), duration(query[1])});
    }
    if (!wanted("offline sweep")) return;
    double took[2];
    for (int i : {0, 1}) {
        const polyloc_points vertices = view(meshes[i].vertices), asked = view(queries[i]);
        polyloc_faces faces{};
        faces.indices =
            polyloc_indices_u32(meshes[i].triangles[0].data(), 3 * meshes[i].triangles.size());
        std::vector<polyloc_swept> out(asked.count);
        took[i] = time_once([&] {
            if (polyloc_sweep_locate(&vertices, &faces, &asked, nullptr, out.data(), nullptr))
                die("the sweep failed");
        });
        Timed<uint32_t> swept;
        for (polyloc_swept each : out) swept.answers.push_back(each.face);
        agree("offline sweep", swept, expected[i]);
    }
    table.row({"offline sweep, with 2^19 queries", duration(took[0]), "0", "–", "–",
               duration(took[1]), times(took[1] / took[0]), "0", "–"});
}

} // namespace

BENCH_SUITE(methods) {
    price("Methods on a Delaunay mesh", uniform_mesh);
    price("Methods on n/2 long edges across n/2 slabs", long_edges);
}

BENCH_SUITE(special_shapes) {
    Table table("CONVEX and STAR", {"shape", "method", "build", "bytes a vertex", "query"});
    auto rows = [&](const std::string &label, const Points &ring, std::vector<uint32_t> methods) {
        if (!wanted(label)) return;
        const Points queries = uniform_in(bounds(ring));
        const auto expected = time_single<polyloc_polygon_locate>(make_polygon(ring), queries);
        for (uint32_t method : methods) {
            auto build = [&] { return make_polygon(ring, options(method)); };
            auto polygon = build();
            auto timed = time_single<polyloc_polygon_locate>(polygon, queries);
            agree(label, timed, expected);
            table.row({label, NAMES[method], duration(time_build(build)),
                       number(double(polyloc_polygon_memory(polygon.get())) / double(ring.size())),
                       duration(timed.ns)});
        }
    };
    rows("regular 1000-gon", regular_polygon(1000),
         {POLYLOC_AUTO, POLYLOC_CONVEX, POLYLOC_STAR, POLYLOC_SCAN});
    rows("star of 10,000", star(10000), {POLYLOC_AUTO, POLYLOC_STAR, POLYLOC_SCAN});
}
