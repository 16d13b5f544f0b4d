// apt: librecast-dev
// link: -lRecast -lDetour
#include "detour.hpp"
#include "harness/settings.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <recastnavigation/DetourNavMeshBuilder.h>
#include <recastnavigation/DetourNavMeshQuery.h>
#include <recastnavigation/Recast.h>

namespace bench {
namespace {

// The settings of Recast's demo, in voxels where they are whole numbers.
constexpr float CELL = 0.3f, CELL_HEIGHT = 0.2f;
constexpr int AGENT_HEIGHT = 10, AGENT_CLIMB = 4, AGENT_RADIUS = 2, BORDER = AGENT_RADIUS + 3;
constexpr int TILE_CELLS = 64, TILES_ACROSS = 4, MOST_CORNERS = 6;
constexpr float TILE = TILE_CELLS * CELL, BLOCK = TILES_ACROSS * TILE;

void require(bool holds) {
    if (!holds) die("Recast or Detour failed");
}

// Triangles, each three successive vertices.
struct Soup {
    std::vector<Vector> vertices;

    void quad(Vector a, Vector b, Vector c, Vector d) {
        vertices.insert(vertices.end(), {a, b, c, a, c, d});
    }

    // A strip from one point to another. A solid one has sides down to the ground.
    void strip(Vector from, Vector to, float width, bool is_solid) {
        const float scale = width / 2 / std::hypot(to[0] - from[0], to[2] - from[2]);
        const float x = (from[2] - to[2]) * scale, z = (to[0] - from[0]) * scale;
        const Vector top[] = {{from[0] - x, from[1], from[2] - z},
                              {from[0] + x, from[1], from[2] + z},
                              {to[0] + x, to[1], to[2] + z},
                              {to[0] - x, to[1], to[2] - z}};
        quad(top[0], top[1], top[2], top[3]);
        for (int i = 0; is_solid && i < 4; i++) {
            const Vector a = top[i], b = top[(i + 1) % 4];
            quad(a, b, {b[0], -2, b[2]}, {a[0], -2, a[2]});
        }
    }
};

Soup make_town() {
    Soup town;
    // The hills repeat from block to block, and reach past the block as far as a tile's border
    // does.
    const auto ground = [](int i, int j) {
        const float x = float(i) * BLOCK / 32, z = float(j) * BLOCK / 32,
                    turn = float(2 * M_PI) / BLOCK;
        return Vector{x, 0.6f * std::sin(2 * turn * x) * std::cos(turn * z), z};
    };
    for (int i = -1; i <= 32; i++) {
        for (int j = -1; j <= 32; j++)
            town.quad(ground(i, j), ground(i, j + 1), ground(i + 1, j + 1), ground(i + 1, j));
    }
    std::mt19937 rng(1);
    const auto between = [&](float low, float high) {
        return low + (high - low) * float(rng() % 4096) / 4096;
    };
    // Houses and posts, at any angle.
    for (int i = 0; i < 45; i++) {
        const float x = between(7, BLOCK - 7), z = between(7, BLOCK - 7), angle = between(0, 3.14f);
        const float half = between(0.4f, 3), width = between(0.8f, 4);
        const float dx = half * std::cos(angle), dz = half * std::sin(angle);
        town.strip({x - dx, 2.4f, z - dz}, {x + dx, 2.4f, z + dz}, width, true);
    }
    // Bridges with a ramp at each end. The higher ones cross the lower.
    for (int i = 0; i < 5; i++) {
        const float height = i < 3 ? 4 : 7.5f,
                    lane = i < 3 ? 14 + 24 * float(i) : 23 * float(i) - 42;
        const float slant = between(-4, 4), ramp = 2 * height;
        const auto at = [&](float along, float y) {
            const float across = lane + slant * (2 * along / BLOCK - 1);
            return i < 3 ? Vector{along, y, across} : Vector{across, y, along};
        };
        const Vector stops[] = {at(4, -0.7f), at(4 + ramp, height), at(BLOCK - 4 - ramp, height),
                                at(BLOCK - 4, -0.7f)};
        for (int part = 0; part < 3; part++) town.strip(stops[part], stops[part + 1], 6, false);
    }
    return town;
}

std::shared_ptr<rcPolyMesh> bake_tile(const Soup &town, int column, int row) {
    rcContext context(false);
    const int cells = TILE_CELLS + 2 * BORDER, count = int(town.vertices.size() / 3);
    const float low[] = {float(column) * TILE - BORDER * CELL, -3,
                         float(row) * TILE - BORDER * CELL};
    const float high[] = {low[0] + cells * CELL, 12, low[2] + cells * CELL};
    const float *vertices = town.vertices[0].data();
    std::vector<int> indices(town.vertices.size());
    for (size_t i = 0; i < indices.size(); i++) indices[i] = int(i);
    std::vector<unsigned char> areas(size_t(count), 0);
    rcMarkWalkableTriangles(&context, 45, vertices, 3 * count, indices.data(), count, areas.data());

    const std::shared_ptr<rcHeightfield> field(rcAllocHeightfield(), rcFreeHeightField);
    require(rcCreateHeightfield(&context, *field, cells, cells, low, high, CELL, CELL_HEIGHT));
    require(rcRasterizeTriangles(&context, vertices, areas.data(), count, *field, AGENT_CLIMB));
    rcFilterLowHangingWalkableObstacles(&context, AGENT_CLIMB, *field);
    rcFilterLedgeSpans(&context, AGENT_HEIGHT, AGENT_CLIMB, *field);
    rcFilterWalkableLowHeightSpans(&context, AGENT_HEIGHT, *field);

    const std::shared_ptr<rcCompactHeightfield> open(rcAllocCompactHeightfield(),
                                                     rcFreeCompactHeightfield);
    require(rcBuildCompactHeightfield(&context, AGENT_HEIGHT, AGENT_CLIMB, *field, *open));
    require(rcErodeWalkableArea(&context, AGENT_RADIUS, *open));
    require(rcBuildDistanceField(&context, *open));
    require(rcBuildRegions(&context, *open, BORDER, 8 * 8, 20 * 20));

    const std::shared_ptr<rcContourSet> contours(rcAllocContourSet(), rcFreeContourSet);
    require(rcBuildContours(&context, *open, 1.3f, 40, *contours));
    const std::shared_ptr<rcPolyMesh> mesh(rcAllocPolyMesh(), rcFreePolyMesh);
    require(rcBuildPolyMesh(&context, *contours, MOST_CORNERS, *mesh));
    std::fill_n(mesh->flags, mesh->npolys, 1);
    return mesh;
}

// Calls `visit` with what Detour needs to make each tile. There is no detail mesh, so Detour takes
// a polygon's heights from the same fan of triangles as polyloc.
template <class Visit> void each_tile(const NavBlock &block, int blocks_across, Visit visit) {
    const int across = blocks_across * TILES_ACROSS;
    for (int row = 0; row < across; row++) {
        for (int column = 0; column < across; column++) {
            const rcPolyMesh &mesh =
                *block[size_t(row % TILES_ACROSS * TILES_ACROSS + column % TILES_ACROSS)];
            dtNavMeshCreateParams tile{};
            tile.verts = mesh.verts, tile.vertCount = mesh.nverts;
            tile.polys = mesh.polys, tile.polyCount = mesh.npolys, tile.nvp = mesh.nvp;
            tile.polyAreas = mesh.areas, tile.polyFlags = mesh.flags;
            tile.walkableHeight = AGENT_HEIGHT * CELL_HEIGHT, tile.walkableClimb = NAV_CLIMB;
            tile.walkableRadius = AGENT_RADIUS * CELL, tile.cs = CELL, tile.ch = CELL_HEIGHT;
            tile.tileX = column, tile.tileY = row, tile.buildBvTree = true;
            tile.bmin[0] = float(column) * TILE, tile.bmax[0] = float(column + 1) * TILE;
            tile.bmin[1] = mesh.bmin[1], tile.bmax[1] = mesh.bmax[1];
            tile.bmin[2] = float(row) * TILE, tile.bmax[2] = float(row + 1) * TILE;
            visit(tile);
        }
    }
}

} // namespace

NavBlock bake_town() {
    const Soup town = make_town();
    NavBlock block;
    for (int i = 0; i < TILES_ACROSS * TILES_ACROSS; i++)
        block.push_back(bake_tile(town, i % TILES_ACROSS, i / TILES_ACROSS));
    return block;
}

NavPolygons polygons_of(const NavBlock &block, int blocks_across) {
    NavPolygons level;
    each_tile(block, blocks_across, [&](const dtNavMeshCreateParams &tile) {
        const auto first = uint32_t(level.vertices.size());
        for (const unsigned short *v = tile.verts; v < tile.verts + 3 * tile.vertCount; v += 3) {
            level.vertices.push_back({tile.bmin[0] + v[0] * CELL, tile.bmin[1] + v[1] * CELL_HEIGHT,
                                      tile.bmin[2] + v[2] * CELL});
        }
        for (int i = 0; i < tile.polyCount; i++) {
            const unsigned short *ring = tile.polys + 2 * tile.nvp * i;
            const auto size = uint32_t(std::find(ring, ring + tile.nvp, RC_MESH_NULL_IDX) - ring);
            for (uint32_t j = 0; j < size; j++) level.corners.push_back(first + ring[j]);
            level.sizes.push_back(size);
        }
    });
    return level;
}

Detour::Detour(const NavBlock &block, int blocks_across)
    : mesh_(dtAllocNavMesh(), dtFreeNavMesh), query_(dtAllocNavMeshQuery(), dtFreeNavMeshQuery),
      filter_(std::make_shared<dtQueryFilter>()) {
    dtNavMeshParams world{};
    world.tileWidth = world.tileHeight = TILE;
    world.maxTiles = int(block.size()) * blocks_across * blocks_across;
    for (const auto &tile : block) world.maxPolys = std::max(world.maxPolys, tile->npolys);
    require(dtStatusSucceed(mesh_->init(&world)));
    each_tile(block, blocks_across, [&](dtNavMeshCreateParams &tile) {
        unsigned char *data;
        int size;
        require(dtCreateNavMeshData(&tile, &data, &size));
        require(dtStatusSucceed(mesh_->addTile(data, size, DT_TILE_FREE_DATA, 0, nullptr)));
        tile_bytes_ += size_t(size);
    });
    // A small pool of nodes is enough for a search for walls, and is quick to clear.
    require(dtStatusSucceed(query_->init(mesh_.get(), 128)));
}

NavPlace Detour::nearest(const Vector &point, const Vector &half_extents) const {
    NavPlace place{0, {INFINITY, INFINITY, INFINITY}};
    query_->findNearestPoly(point.data(), half_extents.data(), filter_.get(), &place.polygon,
                            place.point.data());
    return place;
}

float Detour::raycast(const NavPlace &from, const Vector &target) const {
    dtRaycastHit hit{};
    query_->raycast(from.polygon, from.point.data(), target.data(), filter_.get(), 0, &hit);
    return std::min(hit.t, 1.0f);
}

float Detour::distance_to_wall(const NavPlace &from, float radius) const {
    float distance = NAN;
    Vector point{}, normal;
    query_->findDistanceToWall(from.polygon, from.point.data(), radius, filter_.get(), &distance,
                               point.data(), normal.data());
    return distance;
}

} // namespace bench
