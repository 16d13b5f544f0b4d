// Finds the region of a map that holds a point, with a packed Hilbert R-tree of polygons' boxes.
// peer: maps
// crate: hilbert
#pragma once

#include "peers.hpp"

namespace bench {

// An outline and then its holes, as closed rings.
struct MapPolygon {
    std::vector<Points> rings;
    uint32_t region;
};
using Map = std::vector<MapPolygon>;

// Each polygon is tg's, with y-stripes.
MeshPeer hilbert_and_tg(const Map &map);
// Each polygon is a list of floats, under a vectorised crossing test.
MeshPeer hilbert_and_crossings(const Map &map);

} // namespace bench
