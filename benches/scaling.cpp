// How mesh location scales with the size of the mesh, and with a second thread.
#include "harness/bench.hpp"
#include "harness/plot.hpp"
#include "harness/versus.hpp"

#include <numeric>
#include <thread>

using namespace bench;

BENCH_SUITE(scaling) {
    Table table("From a thousand to ten million triangles",
                {"triangles", "CGAL hierarchy", "Boost R-tree", "bucket grid", "single", "batch",
                 "build", "build for each triangle", "memory", "bytes a triangle"},
                "Delaunay meshes and uniform queries.");
    std::vector<Series> lines{{"CGAL hierarchy", "#7570b3", {}},
                              {"Boost R-tree", "#1b9e77", {}},
                              {"bucket grid", "#666666", {}},
                              {"polyloc, single", "#e08214", {}},
                              {"polyloc, batch", "#b2182b", {}}};
    for (size_t size = 1000; size <= (settings.quick ? 100000 : 10000000); size *= 10) {
        std::string label = short_count(size);
        if (!wanted(label)) continue;
        Mesh mesh = uniform_mesh(size);
        Points queries = uniform_in(bounds(mesh.vertices));
        double count = double(mesh.triangles.size());
        double build = time_build([&] { return make_mesh(mesh); });
        auto handle = make_mesh(mesh);
        double memory = double(polyloc_mesh_memory(handle.get()));
        auto single = time_single<polyloc_mesh_locate>(handle, queries);
        auto batch = time_twin(polyloc_mesh_locate_batch, handle, queries);
        agree(label + ", batch", single, batch);
        handle.reset();

        std::vector<double> query_times;
        for (auto make : {cgal_hierarchy, boost_rtree, bucket_grid}) {
            auto peer = time_peer(make, mesh, queries);
            agree_on_faces(label, mesh, queries, single, peer);
            query_times.push_back(peer.ns);
        }
        query_times.insert(query_times.end(), {single.ns, batch.ns});
        std::vector<std::string> cells{label};
        for (size_t i = 0; i < lines.size(); i++) {
            cells.push_back(duration(query_times[i]));
            lines[i].points.push_back({double(size), query_times[i]});
        }
        cells.insert(cells.end(), {duration(build), duration(build / count), bytes(memory),
                                   number(memory / count)});
        table.row(cells);
    }
    write_plot(settings.plot_file, "Time to locate a point in a Delaunay mesh (lower is better)",
               "triangles", lines);
}

// Millions of queries a second when each of `threads` runs `ask` over its own list, again and
// again.
template <class Ask> static double throughput(size_t threads, Box box, Ask ask) {
    const double span_ns = settings.quick ? 30e6 : 150e6;
    std::vector<Points> lists;
    for (size_t i = 0; i < threads; i++) lists.push_back(uniform_in(box, QUERIES, 10 + i));
    double best = 0;
    for (int pass = 0; pass < 3; pass++) {
        std::vector<size_t> answered(threads);
        double ns = elapsed_ns([&] {
            std::vector<std::thread> workers;
            for (size_t i = 0; i < threads; i++)
                workers.emplace_back([&, i] {
                    constexpr size_t BLOCK = 8192;
                    uint32_t out[BLOCK];
                    size_t done = 0;
                    for (double spent = 0; spent < span_ns; done += BLOCK)
                        spent += elapsed_ns([&] { ask(&lists[i][done % QUERIES], BLOCK, out); });
                    answered[i] = done;
                });
            for (auto &worker : workers) worker.join();
        });
        best = std::max(
            best, 1e3 * double(std::accumulate(answered.begin(), answered.end(), size_t(0))) / ns);
    }
    return 1 / best_yet(1 / best);
}

template <auto single, class Handle, class Result>
static void share(Table &table, const std::string &label, const Held<Handle> &handle, Box box,
                  polyloc_status (*twin)(const Handle *, const polyloc_points *, Result *)) {
    auto row = [&](const char *form, auto ask) {
        double one = throughput(1, box, ask), two = throughput(2, box, ask);
        table.row({label + form, number(one), number(two), times(two / one)});
    };
    row(", single", [&](const Point *queries, size_t count, uint32_t *out) {
        for (size_t i = 0; i < count; i++)
            out[i] = single(handle.get(), queries[i].x, queries[i].y);
    });
    row(", batch", [&](const Point *queries, size_t count, uint32_t *out) {
        polyloc_points block = view(queries, count);
        if (twin(handle.get(), &block, reinterpret_cast<Result *>(out)) != POLYLOC_OK)
            die("a batch failed");
    });
}

BENCH_SUITE(threads) {
    Table table("Two threads sharing one handle", {"workload", "one thread", "two threads", "gain"},
                "Millions of uniform queries a second, in all.");
    if (wanted("Canada")) {
        Points ring = mainland("Canada");
        share<polyloc_polygon_locate>(table, "Canada", make_polygon(ring), bounds(ring),
                                      polyloc_polygon_locate_batch);
    }
    size_t size = settings.quick ? 100000 : 1000000;
    if (std::string label = "Delaunay " + short_count(size); wanted(label)) {
        Mesh mesh = uniform_mesh(size);
        share<polyloc_mesh_locate>(table, label, make_mesh(mesh), bounds(mesh.vertices),
                                   polyloc_mesh_locate_batch);
    }
}
