// apt: libcgal-dev
// link: -lgmp -lmpfr
#include "cgal_hull.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_3.h>

namespace bench {

std::vector<Plane> hull_planes(const Points3 &points) {
    using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
    std::vector<Kernel::Point_3> input, corners;
    std::vector<std::array<size_t, 3>> faces;
    for (Point3 p : points) input.emplace_back(p.x, p.y, p.z);
    CGAL::convex_hull_3(input.begin(), input.end(), corners, faces);
    std::vector<Plane> planes;
    for (auto [a, b, c] : faces) {
        Kernel::Plane_3 plane(corners[a], corners[b], corners[c]);
        planes.push_back({{plane.a(), plane.b(), plane.c()}, -plane.d()});
    }
    return planes;
}

} // namespace bench
