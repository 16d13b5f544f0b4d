// CGAL's Delaunay hierarchy.
// peer: cgal
#pragma once

#include "harness/geometry.hpp"

#include <memory>

namespace bench {

class CgalHierarchy {
  public:
    explicit CgalHierarchy(const Points &vertices);
    // Gives each triangle its number in the Delaunay mesh of the same vertices. This serves only to
    // compare answers, so it is no part of the build.
    void number_faces(const Mesh &mesh);
    // A triangle that holds each point, or NO_FACE.
    void locate(const Point *queries, size_t count, uint32_t *out) const;

  private:
    struct Triangulation;
    std::shared_ptr<Triangulation> triangulation_;
};

} // namespace bench
