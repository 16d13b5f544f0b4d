// What the size of a batch, and the layout of its points, do to its speed.
#include "harness/bench.hpp"

#include <functional>

using namespace bench;

namespace {

// A handle and its queries. `ask` is given 32 bits of room for each answer, and may use fewer.
struct Subject {
    std::string name;
    Points queries;
    std::function<const Timing &(Contest &, const Points &)> enter_singles;
    std::function<const Timing &(Contest &, const Points &, size_t size)> enter_batches;
    std::function<void(const polyloc_points &, uint32_t *)> ask;
};

// The queries are floats, so that every layout holds the same points.
Points float_queries(Box box) {
    Points queries = uniform_in(box);
    for (Point &p : queries) {
        const volatile float x = float(p.x), y = float(p.y);
        p = {x, y};
    }
    return queries;
}

// Single calls and small batches are both made straight from the timed loop.
template <auto single, auto twin, class Handle>
Subject subject(const std::string &name, Held<Handle> made, Box box) {
    using Result = decltype(single(made.get(), 0, 0));
    const auto handle = std::make_shared<Held<Handle>>(std::move(made));
    const auto ask = [raw = handle->get()](const polyloc_points &points, void *out) {
        if (twin(raw, &points, static_cast<Result *>(out)) != POLYLOC_OK) die("a batch failed");
    };
    return {name, float_queries(box),
            [handle](Contest &contest, const Points &queries) -> const Timing & {
                return enter_single<single>(contest, *handle, queries);
            },
            [ask](Contest &contest, const Points &queries, size_t size) -> const Timing & {
                auto in_batches = [ask, size](const Point *first, size_t count, Result *out) {
                    for (size_t done = 0; done < count; done += size)
                        ask(view(first + done, std::min(size, count - done)), out + done);
                };
                return contest.batch<Result>(queries, in_batches);
            },
            ask};
}

std::vector<Subject> subjects() {
    auto polygon = [](const std::string &name, const Points &ring) {
        return subject<polyloc_polygon_locate, polyloc_polygon_locate_batch>(
            name, make_polygon(ring), bounds(ring));
    };
    const Mesh mesh = uniform_mesh(10000);
    return {polygon("regular 16-gon", regular_polygon(16)), polygon("Brazil", mainland("Brazil")),
            subject<polyloc_mesh_locate, polyloc_mesh_locate_batch>("Delaunay 10k", make_mesh(mesh),
                                                                    bounds(mesh.vertices))};
}

} // namespace

BENCH_SUITE(batch_sizes) {
    const std::vector<size_t> sizes{1, 2, 4, 8, 16, 32, 64, 1024};
    std::vector<std::string> columns{"shape", "single call"};
    for (size_t size : sizes) columns.push_back("batch of " + whole(double(size)));
    Table table("Small batches", columns, "The speed-up for each point over single calls.");
    for (const Subject &each : subjects()) {
        if (!wanted(each.name)) continue;
        Contest contest;
        const Timing &single = each.enter_singles(contest, each.queries);
        std::vector<const Timing *> batches;
        for (size_t size : sizes)
            batches.push_back(&each.enter_batches(contest, each.queries, size));
        contest.run();
        std::vector<std::string> cells{each.name, duration(single.ns)};
        for (const Timing *batch : batches) cells.push_back(ratio(&single, batch));
        table.row(cells);
    }
}

BENCH_SUITE(batch_layouts) {
    Table table("Layouts of a batch",
                {"shape", "packed doubles", "packed floats", "planar doubles", "planar floats",
                 "x and z of 32-byte vertices"},
                "The time for each point of packed doubles, and the other layouts' time over it.");
    for (const Subject &each : subjects()) {
        if (!wanted(each.name)) continue;
        const size_t n = each.queries.size();
        std::vector<double> planar_doubles(2 * n);
        std::vector<float> floats(2 * n), planar_floats(2 * n), vertices(8 * n);
        for (size_t i = 0; i < n; i++) {
            const auto [x, y] = each.queries[i];
            planar_doubles[i] = floats[2 * i] = planar_floats[i] = vertices[8 * i] = float(x);
            planar_doubles[n + i] = floats[2 * i + 1] = planar_floats[n + i] = vertices[8 * i + 2] =
                float(y);
        }
        const polyloc_points layouts[] = {
            view(each.queries),
            {&floats[0], &floats[1], nullptr, n, 8, POLYLOC_F32},
            {&planar_doubles[0], &planar_doubles[n], nullptr, n, 8, POLYLOC_F64},
            {&planar_floats[0], &planar_floats[n], nullptr, n, 4, POLYLOC_F32},
            {&vertices[0], &vertices[2], nullptr, n, 32, POLYLOC_F32},
        };
        Contest contest;
        std::vector<std::vector<uint32_t>> answers(std::size(layouts), std::vector<uint32_t>(n));
        std::vector<const Timing *> timings;
        for (size_t i = 0; i < answers.size(); i++) {
            auto ask = [&, i] { each.ask(layouts[i], answers[i].data()); };
            timings.push_back(&contest.repeat(ask, double(n)));
        }
        contest.run();
        std::vector<std::string> cells{each.name, duration(timings[0]->ns)};
        for (size_t i = 1; i < answers.size(); i++) {
            if (answers[i] != answers[0]) fail(each.name + ": the layouts' answers differ");
            cells.push_back(ratio(timings[i], timings[0]));
        }
        table.row(cells);
    }
}
