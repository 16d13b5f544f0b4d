// The Delaunay meshes of the workloads, and an exact test that settles disagreements, from CGAL.
// apt: libcgal-dev
// link: -lgmp -lmpfr
#include "harness/geometry.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

namespace bench {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Site = Kernel::Point_2;
template <class Vertex, class Face>
using Delaunay =
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex, Face>>;

static Site site(Point p) { return {p.x, p.y}; }

bool holds_exactly(const Mesh &mesh, uint32_t triangle, Point query) {
    if (triangle == NO_FACE) return false;
    auto corner = [&](int k) { return site(mesh.vertices[mesh.triangles.at(triangle)[k]]); };
    return !Kernel::Triangle_2(corner(0), corner(1), corner(2)).has_on_unbounded_side(site(query));
}

Mesh delaunay(const Points &points) {
    std::vector<std::pair<Site, uint32_t>> sites;
    for (Point p : points) sites.emplace_back(site(p), uint32_t(sites.size()));
    Delaunay<CGAL::Triangulation_vertex_base_with_info_2<uint32_t, Kernel>,
             CGAL::Triangulation_face_base_2<Kernel>>
        triangulation(sites.begin(), sites.end());

    std::vector<uint32_t> renumbered(points.size(), NO_FACE);
    for (auto vertex : triangulation.finite_vertex_handles()) renumbered[vertex->info()] = 0;
    Mesh mesh;
    for (size_t i = 0; i < points.size(); i++) {
        if (renumbered[i] == NO_FACE) continue;
        renumbered[i] = uint32_t(mesh.vertices.size());
        mesh.vertices.push_back(points[i]);
    }
    for (auto face : triangulation.finite_face_handles()) {
        auto corner = [&](int k) { return renumbered[face->vertex(k)->info()]; };
        mesh.triangles.push_back({corner(0), corner(1), corner(2)});
    }
    return mesh;
}

} // namespace bench
