// Whole maps as one mesh, beside a Hilbert R-tree of polygons.
#include "peers/maps.hpp"

#include "harness/bench.hpp"
#include "harness/versus.hpp"
#include "peers/tg.hpp"

using namespace bench;

namespace {

// A map in the form that polyloc takes, and in the form that the peers take.
struct Atlas {
    Points vertices;
    std::vector<uint32_t> ring_sizes, ring_faces;
    Map map;

    explicit Atlas(const std::vector<Region> &regions) {
        for (uint32_t region = 0; region < regions.size(); region++) {
            for (const std::vector<Points> &rings : regions[region].polygons) {
                map.push_back({{}, region});
                for (const Points &ring : rings) {
                    map.back().rings.push_back(closed(ring));
                    vertices.insert(vertices.end(), ring.begin(), ring.end());
                    ring_sizes.push_back(uint32_t(ring.size()));
                    ring_faces.push_back(region);
                }
            }
        }
    }

    Held<polyloc_mesh> make() const {
        const polyloc_points points = view(vertices);
        polyloc_faces faces{};
        faces.ring_sizes = polyloc_indices_u32(ring_sizes.data(), ring_sizes.size());
        faces.ring_faces = polyloc_indices_u32(ring_faces.data(), ring_faces.size());
        return create(polyloc_mesh_free, polyloc_mesh_create, &points, &faces, nullptr);
    }

    // Each query is uniform in the box of a random region's first polygon.
    Points queries(const std::vector<Region> &regions) const {
        std::vector<Box> boxes;
        for (const Region &region : regions) {
            if (region.polygons.empty()) continue;
            // A few tiny regions have collapsed to a line, which holds nothing in a mesh.
            const Box box = bounds(region.polygons[0][0]);
            if (box.low.x < box.high.x && box.low.y < box.high.y) boxes.push_back(box);
        }
        Random random(8);
        Points points(QUERIES);
        for (Point &p : points) {
            const auto [low, high] = boxes[random.below(boxes.size())];
            p = {random.between(low.x, high.x), random.between(low.y, high.y)};
        }
        return points;
    }
};

// Coordinates are planar, so a ring that crosses the antimeridian is moved wholly east of it.
// Antarctica, which goes round a pole, is left out.
std::vector<Region> planar_atlas(const std::string &name) {
    std::vector<Region> regions = atlas(name);
    for (Region &region : regions) {
        if (region.name == "Antarctica") region.polygons.clear();
        for (std::vector<Points> &rings : region.polygons) {
            if (const auto [low, high] = bounds(rings[0]); high.x - low.x < 180) continue;
            for (Points &ring : rings)
                for (Point &p : ring) p.x += p.x < 0 ? 360 : 0;
        }
    }
    return regions;
}

// The peers round, and take a region as the union of its polygons and not by the even-odd rule.
constexpr double MAP_SLIPS = 3e-4;

} // namespace

BENCH_SUITE(maps) {
    Comparison table("A map as one mesh",
                     "Each query falls in the box of a random region. The peer is "
                     "static_aabb2d_index's Hilbert R-tree, whose polygons are tested front to "
                     "back by tg with y-stripes or by an AVX2 crossing test on floats.");
    for (auto [label, name] : {std::pair{"US counties", "counties"}, {"the world", "countries"}}) {
        if (!wanted(label)) continue;
        const std::vector<Region> regions = planar_atlas(name);
        const Atlas input(regions);
        const Points queries = input.queries(regions);
        const auto mesh = input.make();
        Contest contest;
        auto &single = enter_single<polyloc_mesh_locate>(contest, mesh, queries);
        auto &batch = enter_twin(contest, polyloc_mesh_locate_batch, mesh, queries);
        auto &build = contest.build([&] { return input.make(); });
        const auto tg = enter_peer(contest, "tree and tg", hilbert_and_tg, input.map, queries);
        const auto floats =
            enter_peer(contest, "tree and AVX2", hilbert_and_crossings, input.map, queries);
        contest.run();
        agree(std::string(label) + ", batch", single, batch);
        for (const Entered &peer : {tg, floats}) {
            agree(std::string(label) + ", " + peer.rival.name, single, *peer.answered, MAP_SLIPS);
            table.row(label, {&single, &batch, &build, double(polyloc_mesh_memory(mesh.get()))},
                      {peer.rival});
        }
    }
}
