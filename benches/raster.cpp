// What the raster calls gain over a batch of the same pixel centres.
#include "harness/bench.hpp"

using namespace bench;

template <class Handle, class Result>
static void row(Table &table, const std::string &label, const Held<Handle> &handle, Box box,
                polyloc_status (*fill)(const Handle *, const polyloc_raster *, Result *),
                polyloc_status (*twin)(const Handle *, const polyloc_points *, Result *)) {
    constexpr uint32_t SIDE = 1024;
    const Point step{(box.high.x - box.low.x) / SIDE, (box.high.y - box.low.y) / SIDE};
    const polyloc_raster raster{box.low.x, box.low.y, step.x, step.y, SIDE, SIDE, 0};
    Points centres;
    for (uint32_t i = 0; i < SIDE * SIDE; i++)
        centres.push_back({raster.x + i % SIDE * step.x, raster.y + i / SIDE * step.y});
    Contest contest;
    const auto &batch = enter_twin(contest, twin, handle, centres);
    Answered<Result> pixels;
    pixels.answers.resize(centres.size());
    const auto &filled = contest.repeat([&] { fill(handle.get(), &raster, pixels.answers.data()); },
                                        double(centres.size()));
    contest.run();
    agree(label, pixels, batch);
    table.row({label, duration(batch.ns), duration(filled.ns), ratio(&batch, &filled)});
}

BENCH_SUITE(raster) {
    Table table("Rasters", {"1024 by 1024 pixels", "batch", "raster", "speed-up"},
                "Time for each pixel.");
    if (const Points ring = mainland("Canada"); wanted("Canada"))
        row(table, "Canada", make_polygon(ring), bounds(ring), polyloc_polygon_locate_raster,
            polyloc_polygon_locate_batch);
    for (size_t size : {1000, 100000}) {
        const std::string label = "Delaunay " + short_count(size);
        if (!wanted(label)) continue;
        const Mesh mesh = uniform_mesh(size);
        row(table, label, make_mesh(mesh), bounds(mesh.vertices), polyloc_mesh_locate_raster,
            polyloc_mesh_locate_batch);
    }
}
