// Boost.Geometry's bulk-loaded R-tree of triangle boxes, with an inexact triangle test.
#include "boost.hpp"
#include "peers.hpp"

namespace bench {
namespace {

using Entry = std::pair<geometry::model::box<Corner>, uint32_t>;

std::vector<Entry> entries(const Mesh &mesh) {
    std::vector<Entry> all;
    all.reserve(mesh.triangles.size());
    for (const Triangle &triangle : mesh.triangles) {
        auto [low, high] = triangle_bounds(mesh, triangle);
        all.push_back({{{low.x, low.y}, {high.x, high.y}}, uint32_t(all.size())});
    }
    return all;
}

struct RTree : Peer<uint32_t> {
    const Mesh &mesh;
    PackedTree<Entry> tree;

    explicit RTree(const Mesh &source) : mesh(source), tree(entries(source)) {}

    // query() with a callback, since the iterators that could stop early allocate.
    void answer(const Point *queries, size_t count, uint32_t *out) const override {
        for (size_t i = 0; i < count; i++) {
            uint32_t found = NO_FACE;
            auto test = [&](const Entry &entry) {
                if (found == NO_FACE && holds_roughly(mesh, entry.second, queries[i]))
                    found = entry.second;
            };
            tree.query(geometry::index::intersects(corner(queries[i])),
                       boost::make_function_output_iterator(test));
            out[i] = found;
        }
    }
};

} // namespace

MeshPeer boost_rtree(const Mesh &mesh) { return std::make_unique<RTree>(mesh); }

} // namespace bench
