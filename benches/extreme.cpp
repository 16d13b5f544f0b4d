// Extreme points in the plane beside a scan and a binary search, and hulls in space beside scans.
// peer: cgal_hull
#include "harness/bench.hpp"
#include "peers/cgal_hull.hpp"

using namespace bench;

namespace {

// Anticlockwise, at random angles.
Points ellipse(size_t corners) {
    Random random(corners);
    std::vector<double> angles(corners);
    for (double &angle : angles) angle = random.between(0, 2 * PI);
    std::sort(angles.begin(), angles.end());
    Points ring;
    for (double angle : angles) ring.push_back({3 * std::cos(angle), std::sin(angle)});
    return ring;
}

template <class P, class Dot> uint32_t scan(const std::vector<P> &points, Dot dot) {
    uint32_t best = 0;
    double most = dot(points[0]);
    for (uint32_t i = 1; i < points.size(); i++)
        if (double value = dot(points[i]); value > most) most = value, best = i;
    return best;
}

// Each corner is extreme up to the angle of the normal of the edge that leaves it.
struct AngleSearch {
    std::vector<double> angles;
    uint32_t first;

    explicit AngleSearch(const Points &ring) {
        for (size_t i = 0; i < ring.size(); i++) {
            Point a = ring[i], b = ring[(i + 1) % ring.size()];
            angles.push_back(std::atan2(a.x - b.x, b.y - a.y));
        }
        first = uint32_t(std::min_element(angles.begin(), angles.end()) - angles.begin());
        std::rotate(angles.begin(), angles.begin() + first, angles.end());
    }

    uint32_t operator()(Point d) const {
        auto place = std::lower_bound(angles.begin(), angles.end(), std::atan2(d.y, d.x));
        uint32_t corner = first + uint32_t(place - angles.begin()), count = uint32_t(angles.size());
        return corner >= count ? corner - count : corner;
    }
};

template <class Result>
auto time_twin3(polyloc_status (*ask)(const polyloc_polyhedron *, const polyloc_points *, Result *),
                const polyloc_polyhedron *hull, const Points3 &queries) {
    return time_batch<Result>(queries, [&](const Point3 *first, size_t count, Result *out) {
        polyloc_points block = polyloc_points_xyz(&first->x, count);
        if (ask(hull, &block, out) != POLYLOC_OK) die("a batch failed");
    });
}

} // namespace

BENCH_SUITE(extreme) {
    Table table(
        "Extreme points",
        {"corners", "scan", "angle search", "single", "batch", "single speed-up", "batch speed-up"},
        "Corners unevenly spaced on an ellipse. Both peers are inlined and inexact.");
    const Points directions = uniform_in({{-1, -1}, {1, 1}});
    for (size_t corners : {8, 64, 1024, 65536}) {
        if (!wanted(whole(double(corners)))) continue;
        const Points ring = ellipse(corners);
        const polyloc_points points = view(ring);
        auto hull = create(polyloc_hull_free, polyloc_hull_create, &points, nullptr);
        auto single = time_single<polyloc_hull_extreme>(hull, directions);
        auto batch = time_twin(polyloc_hull_extreme_batch, hull, directions);
        auto scanned = time_each(directions, [&](Point d) {
            return scan(ring, [d](Point p) { return p.x * d.x + p.y * d.y; });
        });
        auto searched = time_each(directions, AngleSearch(ring));
        agree("batch", single, batch), agree("scan", single, scanned, 0.001);
        agree("angle search", single, searched, 0.001);
        const double best = fastest({scanned.ns, searched.ns});
        table.row({whole(double(corners)), duration(scanned.ns), duration(searched.ns),
                   duration(single.ns), duration(batch.ns),
                   at_least(best / single.ns, corners > 8 ? 3 : 1),
                   at_least(best / batch.ns, corners > 8 ? 8 : 3)});
    }
}

BENCH_SUITE(polyhedron) {
    Table table(
        "Polyhedra",
        {"query", "faces", "scan", "single", "batch", "single speed-up", "batch speed-up"},
        "Hulls of points on a sphere, with queries uniform in their box. The scans are inlined "
        "and inexact; that of the planes stops at the first that the point is beyond.");
    for (size_t faces : {12, 100, 1000, 100000}) {
        if (!wanted(whole(double(faces)))) continue;
        const Points3 corners = on_sphere(faces / 2 + 2);
        Point3 low = corners[0], high = low;
        for (Point3 p : corners) {
            low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
            high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
        }
        Random random(1);
        Points3 queries(QUERIES);
        for (Point3 &p : queries)
            p = {random.between(low.x, high.x), random.between(low.y, high.y),
                 random.between(low.z, high.z)};
        const polyloc_points points = polyloc_points_xyz(&corners[0].x, corners.size());
        auto held = create(polyloc_polyhedron_free, polyloc_polyhedron_create, &points, nullptr);
        const polyloc_polyhedron *hull = held.get();
        auto row = [&](const char *query, const auto &peer, const auto &single, const auto &batch,
                       double target) {
            agree(query, single, peer, 0.001), agree(query, single, batch);
            const double ratio = peer.ns / single.ns;
            table.row({query, whole(double(faces)), duration(peer.ns), duration(single.ns),
                       duration(batch.ns), target ? at_least(ratio, target) : times(ratio),
                       times(peer.ns / batch.ns)});
        };
        const std::vector<Plane> planes = hull_planes(corners);
        auto scan_planes = [&](Point3 p) {
            return std::all_of(planes.begin(), planes.end(),
                               [p](const Plane &f) { return dot(f.normal, p) <= f.offset; });
        };
        row("membership", time_each(queries, scan_planes),
            time_each(queries,
                      [=](Point3 p) { return polyloc_polyhedron_locate(hull, p.x, p.y, p.z); }),
            time_twin3(polyloc_polyhedron_locate_batch, hull, queries),
            faces == 12     ? 1
            : faces == 1000 ? 10
                            : 0);
        auto scan_corners = [&](Point3 d) {
            return scan(corners, [d](Point3 p) { return dot(p, d); });
        };
        row("support", time_each(queries, scan_corners),
            time_each(queries,
                      [=](Point3 d) { return polyloc_polyhedron_extreme(hull, d.x, d.y, d.z); }),
            time_twin3(polyloc_polyhedron_extreme_batch, hull, queries), 0);
    }
}
