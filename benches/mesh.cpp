// Point location in triangle meshes beside CGAL, Boost's R-tree and a bucket grid.
#include "harness/bench.hpp"
#include "harness/versus.hpp"

#include <functional>

using namespace bench;

namespace {

struct Workload {
    std::string label;
    std::function<Mesh()> make;
    // Otherwise each triangle is equally likely.
    bool uniform_queries;
    bool is_small, is_large;
};

const Workload WORKLOADS[] = {
    {"Delaunay 1k", [] { return uniform_mesh(1000); }, true, true, false},
    {"Delaunay 100k", [] { return uniform_mesh(100000); }, true, false, false},
    {"Delaunay 1M", [] { return uniform_mesh(1000000); }, true, false, true},
    {"Canada's coast", [] { return delaunay(country_vertices("Canada")); }, false, false, false},
    {"graded 200k", [] { return graded_mesh(200000); }, false, false, false},
};

template <class Run> void each_workload(Run run) {
    for (const Workload &workload : WORKLOADS) {
        if (!wanted(workload.label) ||
            (workload.is_large && settings.quick && settings.row.empty()))
            continue;
        Mesh mesh = workload.make();
        run(workload, mesh,
            workload.uniform_queries ? uniform_in(bounds(mesh.vertices)) : in_triangles(mesh));
    }
}

} // namespace

BENCH_SUITE(mesh) {
    Table table(
        "Point location in a mesh",
        {"workload", "CGAL hierarchy", "Boost R-tree", "bucket grid", "single", "batch",
         "single speed-up", "batch speed-up"},
        "Time for each query: uniform points in the Delaunay meshes, and each triangle equally "
        "likely in the others. Speed-ups are over the fastest peer.");
    each_workload([&](const Workload &workload, const Mesh &mesh, const Points &queries) {
        auto handle = make_mesh(mesh);
        auto single = time_single<polyloc_mesh_locate>(handle, queries);
        auto batch = time_twin(polyloc_mesh_locate_batch, handle, queries);
        agree(workload.label + ", batch", single, batch);
        std::vector<std::string> cells{workload.label};
        double best = NAN;
        for (auto make : {cgal_hierarchy, boost_rtree, bucket_grid}) {
            auto peer = time_peer(make, mesh, queries);
            agree_on_faces(workload.label, mesh, queries, single, peer);
            cells.push_back(duration(peer.ns));
            best = fastest({best, peer.ns});
        }
        cells.insert(cells.end(), {duration(single.ns), duration(batch.ns),
                                   at_least(best / single.ns, 2), at_least(best / batch.ns, 5)});
        table.row(cells);
    });
}

BENCH_SUITE(mesh_cost) {
    Table table("The cost of a mesh",
                {"mesh", "triangles", "R-tree build", "build", "build over R-tree's",
                 "R-tree bytes a triangle", "bytes a triangle", "queries to repay the build"},
                "The R-tree also reads the caller's mesh, which is not counted; polyloc's bytes "
                "include its "
                "copy. The last column is against SCAN.");
    each_workload([&](const Workload &workload, const Mesh &mesh, const Points &queries) {
        auto indexed = [&] { return make_mesh(mesh); };
        auto scanned = [&] { return make_mesh(mesh, options(POLYLOC_SCAN)); };
        double count = double(mesh.triangles.size()), build = time_build(indexed);
        double peer_build = time_peer_build(boost_rtree, mesh);
        auto handle = indexed();
        auto fast = time_single<polyloc_mesh_locate>(handle, queries);
        auto slow = time_single<polyloc_mesh_locate>(scanned(), queries);
        agree(workload.label + ", SCAN", fast, slow);
        table.row({workload.label, whole(count), duration(peer_build), duration(build),
                   at_most(build / peer_build, 3), number(peer_bytes(boost_rtree, mesh) / count),
                   at_most(double(polyloc_mesh_memory(handle.get())) / count, 128, ""),
                   whole(break_even(build, fast.ns, time_build(scanned), slow.ns))});
    });
}

BENCH_SUITE(mesh_hierarchy) {
    Table table("HIERARCHY against CGAL's hierarchy",
                {"workload", "CGAL", "single", "batch", "single speed-up", "batch speed-up",
                 "build", "bytes a triangle"});
    each_workload([&](const Workload &workload, const Mesh &mesh, const Points &queries) {
        if (workload.is_small) return;
        Held<polyloc_mesh> handle;
        double build = time_once([&] { handle = make_mesh(mesh, options(POLYLOC_HIERARCHY)); });
        auto single = time_single<polyloc_mesh_locate>(handle, queries);
        auto batch = time_twin(polyloc_mesh_locate_batch, handle, queries);
        auto cgal = time_peer(cgal_hierarchy, mesh, queries);
        agree(workload.label + ", batch", single, batch);
        agree_on_faces(workload.label, mesh, queries, single, cgal);
        table.row(
            {workload.label, duration(cgal.ns), duration(single.ns), duration(batch.ns),
             at_least(cgal.ns / single.ns, 1.5), at_least(cgal.ns / batch.ns, 1.5), duration(build),
             number(double(polyloc_mesh_memory(handle.get())) / double(mesh.triangles.size()))});
    });
}
