// tg's rings, held and asked as its author would. Its predicates are not exact.
#pragma once

#include "harness/geometry.hpp"

#include <memory>

extern "C" {
#include <tg.h>
}

namespace bench {

// The share of answers in which a peer that rounds doubles may differ.
constexpr double TG_SLIPS = 1e-5;

struct FreeRing {
    void operator()(tg_ring *ring) const { tg_ring_free(ring); }
};
using TgRing = std::unique_ptr<tg_ring, FreeRing>;

inline Points closed(Points ring) {
    ring.push_back(ring.at(0));
    return ring;
}

// The ring must be closed.
inline TgRing make_tg(const Points &ring, tg_index index) {
    const auto *points = reinterpret_cast<const tg_point *>(ring.data());
    return TgRing(tg_ring_new_ix(points, int(ring.size()), index));
}

inline bool tg_holds(const TgRing &ring, Point p) {
    return tg_geom_intersects_xy(reinterpret_cast<const tg_geom *>(ring.get()), p.x, p.y);
}

} // namespace bench
