// Seeded shapes and queries, and Natural Earth's countries.
// peer: cgal_delaunay
#pragma once

#include "geometry.hpp"

#include <string>

namespace bench {

// Too many, in random order, for the branch predictor to learn.
constexpr size_t QUERIES = size_t(1) << 19;

// SplitMix64, so that a seed means the same with every standard library.
class Random {
  public:
    explicit Random(uint64_t seed) : state_(seed) {}
    uint64_t bits() {
        uint64_t z = state_ += 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return z ^ z >> 31;
    }
    double unit() { return double(bits() >> 11) * 0x1p-53; }
    double between(double low, double high) { return low + (high - low) * unit(); }
    size_t below(size_t count) { return bits() % count; }

  private:
    uint64_t state_;
};

Point polar(double radius, double angle);

// A country or a county. Each polygon is its outline and then its holes, as open rings in degrees.
struct Region {
    std::string name;
    std::vector<std::vector<Points>> polygons;
};
// "countries" is Natural Earth's 10m map, and "counties" is the US Census Bureau's.
std::vector<Region> atlas(const std::string &name);

// One open ring of the 10m map, in degrees. Rings that cross the antimeridian are not cut.
struct CountryRing {
    std::string country;
    Points points;
};
const std::vector<CountryRing> &country_rings();
// The country's ring of greatest area.
Points mainland(const std::string &country);
// The vertices of all its rings.
Points country_vertices(const std::string &country);

Points regular_polygon(size_t corners);
// Even angles, and random radii from 0.1 to 1.
Points star(size_t corners, uint64_t seed = 1);
// Radii log-uniform over four decades.
Points graded_points(size_t count, uint64_t seed = 2);
// From 50 Gaussians in the unit square, which are the same for every seed.
Points clustered(size_t count, uint64_t seed);
Points3 on_sphere(size_t count);

// The Delaunay triangulation of the distinct points, which keep their order.
Mesh delaunay(const Points &points);
// Delaunay meshes of about that many triangles, on points in the unit square and on graded points.
Mesh uniform_mesh(size_t triangles);
Mesh graded_mesh(size_t triangles);

Points uniform_in(Box box, size_t count = QUERIES, uint64_t seed = 3);
// Each edge equally likely, and then within that edge's length of a point on it.
Points near_outline(const Points &ring, size_t count = QUERIES, uint64_t seed = 4);
// Each triangle equally likely.
Points in_triangles(const Mesh &mesh, size_t count = QUERIES, uint64_t seed = 5);

} // namespace bench
