// A level baked by Recast, and Detour's queries on it. y is up, and lengths are in metres.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

struct rcPolyMesh;
class dtNavMesh;
class dtNavMeshQuery;
class dtQueryFilter;

namespace bench {

using Vector = std::array<float, 3>;

// The highest ledge that an agent climbs.
constexpr float NAV_CLIMB = 0.9f;

// A square of tiles, row after row, that joins up with copies of itself.
using NavBlock = std::vector<std::shared_ptr<rcPolyMesh>>;
NavBlock bake_town();

struct NavPolygons {
    std::vector<Vector> vertices;
    std::vector<uint32_t> corners, sizes;
};

// The polygons of a square of copies, tile after tile, with the very floats that Detour keeps.
NavPolygons polygons_of(const NavBlock &block, int blocks_across);

struct NavPlace {
    uint32_t polygon;
    Vector point;
};

class Detour {
  public:
    Detour(const NavBlock &block, int blocks_across);
    size_t tile_bytes() const { return tile_bytes_; }
    NavPlace nearest(const Vector &point, const Vector &half_extents) const;
    // The share of the way that is free.
    float raycast(const NavPlace &from, const Vector &target) const;
    float distance_to_wall(const NavPlace &from, float radius) const;

  private:
    std::shared_ptr<dtNavMesh> mesh_;
    std::shared_ptr<dtNavMeshQuery> query_;
    std::shared_ptr<dtQueryFilter> filter_;
    size_t tile_bytes_ = 0;
};

} // namespace bench
