// The face planes of a convex hull in space, for a scan to test.
#pragma once

#include "harness/geometry.hpp"

namespace bench {

// The hull is where dot(normal, point) <= offset.
struct Plane {
    Point3 normal;
    double offset;
};

std::vector<Plane> hull_planes(const Points3 &points);

} // namespace bench
