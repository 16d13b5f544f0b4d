// CGAL's triangulation hierarchy.
// apt: libcgal-dev
// link: -lgmp -lmpfr
#include "peers.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_hierarchy_2.h>

namespace bench {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Site = Kernel::Point_2;
template <class Vertex, class Face>
using Delaunay =
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex, Face>>;

Site site(Point p) { return {p.x, p.y}; }

struct Hierarchy : Peer<uint32_t> {
    CGAL::Triangulation_hierarchy_2<Delaunay<
        CGAL::Triangulation_hierarchy_vertex_base_2<CGAL::Triangulation_vertex_base_2<Kernel>>,
        CGAL::Triangulation_face_base_with_info_2<uint32_t, Kernel>>>
        triangulation;

    explicit Hierarchy(const Mesh &mesh) {
        std::vector<Site> sites;
        for (Point p : mesh.vertices) sites.push_back(site(p));
        triangulation.insert(sites.begin(), sites.end());
        number_faces(mesh);
    }

    // CGAL breaks cocircular ties the same way in any order of insertion, so the faces are the
    // mesh's.
    void number_faces(const Mesh &mesh) {
        for (auto face : triangulation.all_face_handles()) face->info() = NO_FACE;
        decltype(triangulation)::Face_handle face;
        for (uint32_t i = 0; i < mesh.triangles.size(); i++) {
            auto corner = [&](int k) {
                decltype(triangulation)::Locate_type type;
                int index;
                face = triangulation.locate(site(mesh.vertices[mesh.triangles[i][k]]), type, index,
                                            face);
                return face->vertex(index);
            };
            auto a = corner(0), b = corner(1), c = corner(2);
            if (triangulation.is_face(a, b, c, face)) face->info() = i;
        }
    }

    void answer(const Point *queries, size_t count, uint32_t *out) const override {
        for (size_t i = 0; i < count; i++) out[i] = triangulation.locate(site(queries[i]))->info();
    }
};

} // namespace

MeshPeer cgal_hierarchy(const Mesh &mesh) { return std::make_unique<Hierarchy>(mesh); }

} // namespace bench
