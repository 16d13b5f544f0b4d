// Point location in triangle meshes beside Boost's R-tree and a bucket grid, and how it scales.
// peer: rtree buckets
#include "harness/bench.hpp"
#include "harness/plot.hpp"
#include "harness/versus.hpp"

#include <functional>

using namespace bench;

namespace {

struct Workload {
    std::string label;
    std::function<Mesh()> make;
    // A uniform mesh gets uniform queries and a place in the plot. In the others each triangle is
    // equally likely.
    bool is_uniform, is_large;
};

const Workload WORKLOADS[] = {
    {"Delaunay 1k", [] { return uniform_mesh(1000); }, true, false},
    {"Delaunay 10k", [] { return uniform_mesh(10000); }, true, false},
    {"Delaunay 100k", [] { return uniform_mesh(100000); }, true, false},
    {"Delaunay 1M", [] { return uniform_mesh(1000000); }, true, true},
    {"Canada's coast", [] { return delaunay(country_vertices("Canada")); }, false, false},
    {"graded 200k", [] { return graded_mesh(200000); }, false, false},
};

} // namespace

BENCH_SUITE(mesh) {
    Comparison table("Point location in a triangle mesh",
                     "Queries are uniform in the Delaunay meshes, and in the others each triangle "
                     "is equally likely. Both peers are inexact, and read the caller's mesh, which "
                     "is not counted in their memory. polyloc's memory includes its own copy.");
    std::vector<Series> lines{{"Boost R-tree", "#1b9e77", {}},
                              {"bucket grid", "#666666", {}},
                              {"polyloc, single", "#e08214", {}},
                              {"polyloc, batch", "#b2182b", {}}};
    for (const auto &[label, make, is_uniform, is_large] : WORKLOADS) {
        if (!wanted(label) || (is_large && settings.quick && settings.row.empty())) continue;
        const Mesh mesh = make();
        const Points queries = is_uniform ? uniform_in(bounds(mesh.vertices)) : in_triangles(mesh);
        const auto handle = make_mesh(mesh);
        Contest contest;
        auto &single = enter_single<polyloc_mesh_locate>(contest, handle, queries);
        auto &batch = enter_twin(contest, polyloc_mesh_locate_batch, handle, queries);
        auto &build = contest.build([&] { return make_mesh(mesh); });
        const auto tree = enter_peer(contest, "Boost R-tree", boost_rtree, mesh, queries);
        const auto grid = enter_peer(contest, "bucket grid", bucket_grid, mesh, queries);
        contest.run();
        agree(label + ", batch", single, batch);
        for (const Entered &peer : {tree, grid}) {
            agree_on_faces(label, mesh, queries, single, *peer.answered);
            table.row(label, {&single, &batch, &build, double(polyloc_mesh_memory(handle.get()))},
                      {peer.rival});
        }
        const double times[] = {tree.answered->ns, grid.answered->ns, single.ns, batch.ns};
        for (size_t i = 0; is_uniform && i < lines.size(); i++)
            lines[i].points.push_back({double(mesh.triangles.size()), times[i]});
    }
    if (settings.row.empty())
        write_plot(settings.plot_file,
                   "Time to locate a point in a Delaunay mesh (lower is better)", "triangles",
                   lines);
}
