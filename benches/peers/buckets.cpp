// The grid that an engine programmer would write: a square cell for every two triangles, listing
// those whose boxes touch it, with an inexact triangle test.
#include "peers.hpp"

#include <cmath>
#include <numeric>

namespace bench {
namespace {

struct Buckets : Peer<uint32_t> {
    const Mesh &mesh;
    Box box;
    double scale;
    size_t columns;
    std::vector<uint32_t> starts, triangles;

    explicit Buckets(const Mesh &source) : mesh(source), box(bounds(source.vertices)) {
        double area = (box.high.x - box.low.x) * (box.high.y - box.low.y);
        scale = std::sqrt(double(mesh.triangles.size()) / 2 / area);
        columns = column(box.high) + 1;
        starts.resize(columns * (row(box.high) + 1) + 2);
        each_overlap([&](size_t cell, uint32_t) { starts[cell + 2]++; });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        triangles.resize(starts.back());
        each_overlap(
            [&](size_t cell, uint32_t triangle) { triangles[starts[cell + 1]++] = triangle; });
    }

    size_t column(Point p) const { return size_t(int((p.x - box.low.x) * scale)); }
    size_t row(Point p) const { return size_t(int((p.y - box.low.y) * scale)); }

    template <class Visit> void each_overlap(Visit visit) const {
        for (uint32_t i = 0; i < mesh.triangles.size(); i++) {
            auto [low, high] = triangle_bounds(mesh, mesh.triangles[i]);
            for (size_t y = row(low); y <= row(high); y++)
                for (size_t x = column(low); x <= column(high); x++) visit(y * columns + x, i);
        }
    }

    uint32_t locate(Point p) const {
        if (p.x < box.low.x || p.x > box.high.x || p.y < box.low.y || p.y > box.high.y)
            return NO_FACE;
        size_t cell = row(p) * columns + column(p);
        for (uint32_t i = starts[cell]; i < starts[cell + 1]; i++)
            if (holds_roughly(mesh, triangles[i], p)) return triangles[i];
        return NO_FACE;
    }

    void answer(const Point *queries, size_t count, uint32_t *out) const override {
        for (size_t i = 0; i < count; i++) out[i] = locate(queries[i]);
    }
};

} // namespace

MeshPeer bucket_grid(const Mesh &mesh) { return std::make_unique<Buckets>(mesh); }

} // namespace bench
