// The plain data that workloads, peers and polyloc exchange.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace bench {

struct Point {
    double x, y;
};
using Points = std::vector<Point>;

struct Point3 {
    double x, y, z;
};
using Points3 = std::vector<Point3>;

struct Box {
    Point low, high;
};

using Triangle = std::array<uint32_t, 3>;

// Triangles wind anticlockwise.
struct Mesh {
    Points vertices;
    std::vector<Triangle> triangles;
};

constexpr uint32_t NO_FACE = UINT32_MAX;
constexpr double PI = 3.141592653589793;

inline bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }
inline bool operator<(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }

// Twice the signed area, rounded.
inline double cross(Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

inline double dot(Point3 a, Point3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

Box bounds(const Points &points);

} // namespace bench
