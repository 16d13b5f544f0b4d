// The other libraries' mesh indexes behind one interface. Each loops over the queries in its own
// file, so that a header-only peer is inlined as it would be in a user's program. A suite names
// those that it uses in a `peer:` comment.
#pragma once

#include "harness/geometry.hpp"

#include <algorithm>
#include <memory>

namespace bench {

template <class Answer> struct Peer {
    virtual ~Peer() = default;
    virtual void answer(const Point *queries, size_t count, Answer *out) const = 0;
};

// Answers a triangle that holds the point, or NO_FACE. The mesh must outlive it.
using MeshPeer = std::unique_ptr<Peer<uint32_t>>;
MeshPeer boost_rtree(const Mesh &mesh);
MeshPeer bucket_grid(const Mesh &mesh);

// By CGAL's exact predicates, edges included.
bool holds_exactly(const Mesh &mesh, uint32_t triangle, Point query);

inline bool holds_roughly(const Mesh &mesh, uint32_t triangle, Point query) {
    const Triangle &corners = mesh.triangles[triangle];
    Point a = mesh.vertices[corners[0]], b = mesh.vertices[corners[1]],
          c = mesh.vertices[corners[2]];
    return cross(a, b, query) >= 0 && cross(b, c, query) >= 0 && cross(c, a, query) >= 0;
}

inline Box triangle_bounds(const Mesh &mesh, const Triangle &corners) {
    Point a = mesh.vertices[corners[0]], b = mesh.vertices[corners[1]],
          c = mesh.vertices[corners[2]];
    return {{std::min({a.x, b.x, c.x}), std::min({a.y, b.y, c.y})},
            {std::max({a.x, b.x, c.x}), std::max({a.y, b.y, c.y})}};
}

} // namespace bench
