// How queries scale with a second thread.
#include "harness/bench.hpp"

#include <numeric>
#include <thread>

using namespace bench;

// Millions of queries a second when each of `threads` runs `ask` over its own list, again and
// again.
template <class Ask> static double throughput(size_t threads, Box box, Ask ask) {
    const double span_ns = settings.quick ? 30e6 : 150e6;
    std::vector<Points> lists;
    for (size_t i = 0; i < threads; i++) lists.push_back(uniform_in(box, QUERIES, 10 + i));
    double best = 0;
    for (int pass = 0; pass < 3; pass++) {
        std::vector<size_t> answered(threads);
        const double start = now_ns();
        std::vector<std::thread> workers;
        for (size_t i = 0; i < threads; i++)
            workers.emplace_back([&, i] {
                constexpr size_t BLOCK = 8192;
                uint32_t out[BLOCK];
                size_t done = 0;
                for (; now_ns() - start < span_ns; done += BLOCK)
                    ask(&lists[i][done % QUERIES], BLOCK, out);
                answered[i] = done;
            });
        for (auto &worker : workers) worker.join();
        const double ns = now_ns() - start;
        best = std::max(
            best, 1e3 * double(std::accumulate(answered.begin(), answered.end(), size_t(0))) / ns);
    }
    return best;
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
