#include "workloads.hpp"

#include "settings.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace bench {

template <class Make> static Points generate(size_t count, uint64_t seed, Make make) {
    Random random(seed);
    Points points(count);
    for (size_t i = 0; i < count; i++) points[i] = make(random, double(i) / double(count));
    return points;
}

Box bounds(const Points &points) {
    Box box{points.at(0), points[0]};
    for (Point p : points) {
        box.low = {std::min(box.low.x, p.x), std::min(box.low.y, p.y)};
        box.high = {std::max(box.high.x, p.x), std::max(box.high.y, p.y)};
    }
    return box;
}

Point polar(double radius, double angle) {
    return {radius * std::cos(angle), radius * std::sin(angle)};
}

std::vector<Region> atlas(const std::string &name) {
    const std::string path = settings.data_folder + "/" + name + ".rings";
    std::ifstream file(path, std::ios::binary);
    struct {
        char name[56];
        uint32_t region, is_hole;
        uint64_t count;
    } record;
    std::vector<Region> regions;
    while (file.read(reinterpret_cast<char *>(&record), sizeof record)) {
        regions.resize(record.region + 1);
        Region &region = regions.back();
        region.name = record.name;
        if (!record.is_hole) region.polygons.emplace_back();
        Points &ring = region.polygons.back().emplace_back(record.count);
        file.read(reinterpret_cast<char *>(ring.data()), record.count * sizeof(Point));
    }
    if (regions.empty()) die("cannot read " + path);
    return regions;
}

const std::vector<CountryRing> &country_rings() {
    static std::vector<CountryRing> rings;
    if (!rings.empty()) return rings;
    for (const Region &country : atlas("countries"))
        for (const auto &polygon : country.polygons)
            for (const Points &ring : polygon) rings.push_back({country.name, ring});
    return rings;
}

Points mainland(const std::string &country) {
    const Points *best = nullptr;
    double best_area = 0;
    for (const auto &[name, ring] : country_rings()) {
        if (name != country) continue;
        double area = 0;
        for (size_t i = 2; i < ring.size(); i++) area += cross(ring[0], ring[i - 1], ring[i]);
        if (std::abs(area) > best_area) best = &ring, best_area = std::abs(area);
    }
    if (!best) die("no country is called " + country);
    return *best;
}

Points country_vertices(const std::string &country) {
    Points all;
    for (const auto &[name, ring] : country_rings())
        if (name == country) all.insert(all.end(), ring.begin(), ring.end());
    return all;
}

Points regular_polygon(size_t corners) {
    return generate(corners, 0, [](Random &, double turn) { return polar(1, 2 * PI * turn); });
}

Points star(size_t corners, uint64_t seed) {
    return generate(corners, seed, [](Random &random, double turn) {
        return polar(random.between(0.1, 1), 2 * PI * turn);
    });
}

Points graded_points(size_t count, uint64_t seed) {
    return generate(count, seed, [](Random &random, double) {
        double radius = std::pow(10, -4 * random.unit());
        return polar(radius, 2 * PI * random.unit());
    });
}

Points clustered(size_t count, uint64_t seed) {
    return generate(count, seed, [](Random &random, double) {
        Random cluster(1000 + random.below(50));
        Point centre{cluster.unit(), cluster.unit()};
        double width = 0.03 * std::pow(10, -2 * cluster.unit());
        double radius = width * std::sqrt(-2 * std::log(1 - random.unit()));
        Point offset = polar(radius, 2 * PI * random.unit());
        return Point{centre.x + offset.x, centre.y + offset.y};
    });
}

Points3 on_sphere(size_t count) {
    Random random(count);
    Points3 points(count);
    for (Point3 &point : points) {
        double z = random.between(-1, 1);
        Point round = polar(std::sqrt(1 - z * z), 2 * PI * random.unit());
        point = {round.x, round.y, z};
    }
    return points;
}

Mesh uniform_mesh(size_t triangles) {
    return delaunay(uniform_in({{0, 0}, {1, 1}}, triangles / 2, 6));
}
Mesh graded_mesh(size_t triangles) { return delaunay(graded_points(triangles / 2)); }

Points uniform_in(Box box, size_t count, uint64_t seed) {
    return generate(count, seed, [&](Random &random, double) {
        return Point{random.between(box.low.x, box.high.x), random.between(box.low.y, box.high.y)};
    });
}

Points near_outline(const Points &ring, size_t count, uint64_t seed) {
    return generate(count, seed, [&](Random &random, double) {
        size_t edge = random.below(ring.size());
        Point a = ring[edge], b = ring[(edge + 1) % ring.size()];
        double along = random.unit();
        double reach = std::hypot(b.x - a.x, b.y - a.y) * std::sqrt(random.unit());
        Point offset = polar(reach, 2 * PI * random.unit());
        return Point{a.x + along * (b.x - a.x) + offset.x, a.y + along * (b.y - a.y) + offset.y};
    });
}

Points in_triangles(const Mesh &mesh, size_t count, uint64_t seed) {
    return generate(count, seed, [&](Random &random, double) {
        Triangle triangle = mesh.triangles[random.below(mesh.triangles.size())];
        Point a = mesh.vertices[triangle[0]], b = mesh.vertices[triangle[1]],
              c = mesh.vertices[triangle[2]];
        double u = random.unit(), v = random.unit();
        if (u + v > 1) u = 1 - u, v = 1 - v;
        return Point{a.x + u * (b.x - a.x) + v * (c.x - a.x),
                     a.y + u * (b.y - a.y) + v * (c.y - a.y)};
    });
}

} // namespace bench
