// CGAL's Delaunay hierarchy.
// apt: libcgal-dev
// link: -lgmp -lmpfr
#include "cgal.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_hierarchy_2.h>

namespace bench {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Site = Kernel::Point_2;
using Vertex =
    CGAL::Triangulation_hierarchy_vertex_base_2<CGAL::Triangulation_vertex_base_2<Kernel>>;
using Face = CGAL::Triangulation_face_base_with_info_2<uint32_t, Kernel>;
using Delaunay =
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex, Face>>;

Site site(Point p) { return {p.x, p.y}; }

} // namespace

struct CgalHierarchy::Triangulation : CGAL::Triangulation_hierarchy_2<Delaunay> {};

// Inserting a whole range sorts it along a Hilbert curve first, which is CGAL's fastest way.
CgalHierarchy::CgalHierarchy(const Points &vertices)
    : triangulation_(std::make_shared<Triangulation>()) {
    std::vector<Site> sites;
    sites.reserve(vertices.size());
    for (Point p : vertices) sites.push_back(site(p));
    triangulation_->insert(sites.begin(), sites.end());
}

// CGAL breaks cocircular ties the same way in any order of insertion, so the faces are the mesh's.
void CgalHierarchy::number_faces(const Mesh &mesh) {
    for (auto face : triangulation_->all_face_handles()) face->info() = NO_FACE;
    Triangulation::Face_handle face;
    for (uint32_t i = 0; i < mesh.triangles.size(); i++) {
        auto corner = [&](int k) {
            Triangulation::Locate_type type;
            int index;
            face = triangulation_->locate(site(mesh.vertices[mesh.triangles[i][k]]), type, index,
                                          face);
            return face->vertex(index);
        };
        auto a = corner(0), b = corner(1), c = corner(2);
        if (triangulation_->is_face(a, b, c, face)) face->info() = i;
    }
}

void CgalHierarchy::locate(const Point *queries, size_t count, uint32_t *out) const {
    for (size_t i = 0; i < count; i++) out[i] = triangulation_->locate(site(queries[i]))->info();
}

} // namespace bench
