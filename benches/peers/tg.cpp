// tg's ring indexes. Its predicates are not exact.
#include "peers.hpp"

extern "C" {
#include <tg.h>
}

namespace bench {
namespace {

struct Tg : Peer<uint8_t> {
    tg_ring *ring;

    Tg(const Points &points, tg_index index)
        : ring(tg_ring_new_ix(reinterpret_cast<const tg_point *>(points.data()), int(points.size()),
                              index)) {}
    ~Tg() override { tg_ring_free(ring); }

    void answer(const Point *queries, size_t count, uint8_t *out) const override {
        auto *shape = reinterpret_cast<const tg_geom *>(ring);
        for (size_t i = 0; i < count; i++)
            out[i] = tg_geom_intersects_xy(shape, queries[i].x, queries[i].y);
    }
};

} // namespace

PolygonPeer tg_natural(const Points &ring) { return std::make_unique<Tg>(ring, TG_NATURAL); }
PolygonPeer tg_ystripes(const Points &ring) { return std::make_unique<Tg>(ring, TG_YSTRIPES); }

} // namespace bench
