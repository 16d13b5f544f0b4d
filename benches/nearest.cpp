// Nearest sites beside nanoflann, nearest segments beside Boost's R-tree, and closest points beside
// GEOS.
// apt: libnanoflann-dev libboost-dev libgeos-dev
// link: -lgeos_c
#include "harness/bench.hpp"
#include "peers/boost.hpp"

#include <geos_c.h>
#include <nanoflann.hpp>

using namespace bench;

namespace {

struct Cloud {
    const Points &points;
    size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(size_t i, size_t axis) const { return axis ? points[i].y : points[i].x; }
    template <class Box> bool kdtree_get_bbox(Box &) const { return false; }
};
using KdTree =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2>;

// Two distances that agree but for rounding.
struct Roughly {
    double value;
    bool operator==(Roughly other) const { return std::abs(value - other.value) < 1e-11; }
};

template <class Run> void on_canada(Run run) {
    const Points ring = mainland("Canada");
    if (wanted("Canada, uniform")) run("Canada, uniform", ring, uniform_in(bounds(ring)));
    if (wanted("Canada, near")) run("Canada, near", ring, near_outline(ring));
}

template <class Ask> Timed<Roughly> time_closest_batch(const Points &queries, Ask ask) {
    return time_batch<Roughly>(queries, [&](const Point *first, size_t count, Roughly *out) {
        polyloc_closest found[1024];
        for (size_t done = 0; done < count; done += std::size(found)) {
            const polyloc_points block =
                view(first + done, std::min(std::size(found), count - done));
            if (ask(&block, found) != POLYLOC_OK) die("a batch failed");
            for (size_t i = 0; i < block.count; i++) out[done + i] = {found[i].distance};
        }
    });
}

} // namespace

BENCH_SUITE(sites) {
    Table table("Nearest site",
                {"100k sites, queries", "nanoflann", "single", "batch", "single speed-up",
                 "batch speed-up"},
                "The clusters are 50 Gaussians, of widths over two decades.");
    const Box square{{0, 0}, {1, 1}};
    auto row = [&](const std::string &label, const Points &points, const Points &queries) {
        if (!wanted(label)) return;
        const polyloc_points input = view(points);
        auto sites = create(polyloc_sites_free, polyloc_sites_create, &input, nullptr);
        auto single = time_single<polyloc_sites_nearest>(sites, queries);
        auto batch = time_twin(polyloc_sites_nearest_batch, sites, queries);
        const Cloud cloud{points};
        const KdTree tree(2, cloud);
        auto peer = time_each(queries, [&](Point p) {
            uint32_t index;
            double distance;
            tree.knnSearch(&p.x, 1, &index, &distance);
            return index;
        });
        agree(label, single, batch), agree(label, single, peer, 1e-5);
        table.row({label, duration(peer.ns), duration(single.ns), duration(batch.ns),
                   at_least(peer.ns / single.ns, 2), at_least(peer.ns / batch.ns, 4)});
    };
    row("uniform, uniform", uniform_in(square, 100000, 9), uniform_in(square));
    row("clustered, clustered", clustered(100000, 9), clustered(QUERIES, 3));
    row("clustered, uniform", clustered(100000, 9), uniform_in(square));
}

BENCH_SUITE(segments) {
    Table table(
        "Nearest segment",
        {"workload", "Boost R-tree", "single", "batch", "single speed-up", "batch speed-up"},
        "Both find the segment and its distance; polyloc also finds the point.");
    on_canada([&](const char *label, const Points &ring, const Points &queries) {
        using Segment = geometry::model::segment<Corner>;
        Points ends;
        std::vector<Segment> sides;
        for (size_t i = 0; i < ring.size(); i++) {
            Point a = ring[i], b = ring[(i + 1) % ring.size()];
            ends.insert(ends.end(), {a, b}), sides.push_back({corner(a), corner(b)});
        }
        const polyloc_points input = view(ends);
        auto segments =
            create(polyloc_segments_free, polyloc_segments_create, &input, nullptr, nullptr);
        auto single = time_each(queries, [&](Point p) {
            polyloc_closest found;
            polyloc_segments_closest(segments.get(), p.x, p.y, INFINITY, &found);
            return Roughly{found.distance};
        });
        auto batch = time_closest_batch(queries, [&](auto *block, auto *out) {
            return polyloc_segments_closest_batch(segments.get(), block, INFINITY, out);
        });
        const PackedTree<Segment> tree(sides);
        auto peer = time_each(queries, [&](Point p) {
            Segment nearest;
            tree.query(geometry::index::nearest(corner(p), 1), &nearest);
            return Roughly{geometry::distance(corner(p), nearest)};
        });
        agree(label, single, batch), agree(label, single, peer);
        table.row({label, duration(peer.ns), duration(single.ns), duration(batch.ns),
                   at_least(peer.ns / single.ns, 2), times(peer.ns / batch.ns)});
    });
}

BENCH_SUITE(closest) {
    Table table("Closest point of a polygon", {"workload", "GEOS prepared distance", "single",
                                               "batch", "single speed-up", "batch speed-up"});
    on_canada([&](const char *label, Points ring, const Points &queries) {
        auto polygon = make_polygon(ring, options(POLYLOC_AUTO, POLYLOC_FLAG_INDEX_CLOSEST));
        auto single = time_each(queries, [&](Point p) {
            polyloc_closest found;
            polyloc_polygon_closest(polygon.get(), p.x, p.y, INFINITY, 0, &found);
            return Roughly{found.distance};
        });
        auto batch = time_closest_batch(queries, [&](auto *block, auto *out) {
            return polyloc_polygon_closest_batch(polygon.get(), block, INFINITY, 0, out);
        });
        ring.push_back(ring[0]);
        GEOSContextHandle_t geos = GEOS_init_r();
        auto *outline =
            GEOSCoordSeq_copyFromBuffer_r(geos, &ring[0].x, unsigned(ring.size()), 0, 0);
        auto *shape =
            GEOSGeom_createPolygon_r(geos, GEOSGeom_createLinearRing_r(geos, outline), nullptr, 0);
        auto *prepared = GEOSPrepare_r(geos, shape);
        auto peer = time_each(queries, [&](Point p) {
            Roughly distance;
            GEOSGeometry *point = GEOSGeom_createPointFromXY_r(geos, p.x, p.y);
            GEOSPreparedDistance_r(geos, prepared, point, &distance.value);
            GEOSGeom_destroy_r(geos, point);
            return distance;
        });
        GEOSPreparedGeom_destroy_r(geos, prepared), GEOSGeom_destroy_r(geos, shape),
            GEOS_finish_r(geos);
        agree(label, single, batch), agree(label, single, peer);
        table.row({label, duration(peer.ns), duration(single.ns), duration(batch.ns),
                   at_least(peer.ns / single.ns, 5), times(peer.ns / batch.ns)});
    });
}
