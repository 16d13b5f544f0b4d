// GEOS's prepared polygon.
// apt: libgeos-dev
// link: -lgeos_c
#include "peers.hpp"

#include <geos_c.h>

namespace bench {
namespace {

struct Geos : Peer<uint8_t> {
    GEOSContextHandle_t context = GEOS_init_r();
    GEOSGeometry *polygon;
    const GEOSPreparedGeometry *prepared;

    explicit Geos(const Points &ring) {
        auto *coordinates =
            GEOSCoordSeq_copyFromBuffer_r(context, &ring[0].x, unsigned(ring.size()), 0, 0);
        polygon = GEOSGeom_createPolygon_r(
            context, GEOSGeom_createLinearRing_r(context, coordinates), nullptr, 0);
        prepared = GEOSPrepare_r(context, polygon);
    }

    ~Geos() override {
        GEOSPreparedGeom_destroy_r(context, prepared);
        GEOSGeom_destroy_r(context, polygon);
        GEOS_finish_r(context);
    }

    void answer(const Point *queries, size_t count, uint8_t *out) const override {
        for (size_t i = 0; i < count; i++) {
#if GEOS_VERSION_MAJOR > 3 || GEOS_VERSION_MINOR >= 12
            out[i] = GEOSPreparedIntersectsXY_r(context, prepared, queries[i].x, queries[i].y);
#else
            // Before 3.12 a query has to be a geometry.
            GEOSGeometry *point = GEOSGeom_createPointFromXY_r(context, queries[i].x, queries[i].y);
            out[i] = GEOSPreparedIntersects_r(context, prepared, point);
            GEOSGeom_destroy_r(context, point);
#endif
        }
    }
};

} // namespace

PolygonPeer geos_prepared(const Points &ring) { return std::make_unique<Geos>(ring); }

} // namespace bench
