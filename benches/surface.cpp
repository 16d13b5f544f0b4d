// Navmeshes with floors above floors, against Detour.
// peer: detour
#include "harness/bench.hpp"
#include "peers/detour.hpp"

#include <random>

namespace {
using namespace bench;

// Enough to pass between Recast's tiles, which meet only to within a float's rounding.
constexpr double GAP = 0.05;
constexpr size_t QUERY_COUNT = 1 << 18;

struct Agent {
    polyloc_surface_point place;
    NavPlace peer_place;
    // A point just over or under the floor, one up to 1.5 m away, and a target 10 m away.
    Vector near, off, target;
};

Held<polyloc_surface> make_surface(const NavPolygons &level) {
    // Recast's y is up.
    const Vector &first = level.vertices[0];
    const polyloc_points vertices{&first[0],      &first[2],  &first[1], level.vertices.size(),
                                  sizeof(Vector), POLYLOC_F32};
    polyloc_faces faces{};
    faces.indices = polyloc_indices_u32(level.corners.data(), level.corners.size());
    faces.ring_sizes = polyloc_indices_u32(level.sizes.data(), level.sizes.size());
    return create(polyloc_surface_free, polyloc_surface_create, &vertices, &faces, nullptr);
}

// Agents spread evenly over the area of all the floors.
std::vector<Agent> place_agents(const NavPolygons &level, const polyloc_surface *surface,
                                const Detour &detour) {
    std::vector<std::array<Vector, 3>> triangles;
    std::vector<double> areas;
    const uint32_t *ring = level.corners.data();
    for (uint32_t size : level.sizes) {
        for (uint32_t i = 2; i < size; i++) {
            const Vector a = level.vertices[ring[0]], b = level.vertices[ring[i - 1]],
                         c = level.vertices[ring[i]];
            triangles.push_back({a, b, c});
            areas.push_back(
                std::abs((b[0] - a[0]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[0] - a[0])));
        }
        ring += size;
    }
    std::mt19937_64 rng(1);
    std::discrete_distribution<size_t> pick(areas.begin(), areas.end());
    std::uniform_real_distribution<double> unit(0.001, 0.999);
    std::normal_distribution<double> normal;
    std::vector<Agent> agents(QUERY_COUNT);
    for (Agent &agent : agents) {
        const auto &[a, b, c] = triangles[pick(rng)];
        const double u = std::sqrt(unit(rng)), v = unit(rng), heading = 2 * M_PI * unit(rng);
        const double away[] = {normal(rng), normal(rng), normal(rng)};
        const double scale = 1.5 * unit(rng) / std::hypot(away[0], away[1], away[2]);
        Vector on;
        for (size_t i = 0; i < 3; i++) {
            on[i] = float((1 - u) * a[i] + u * (1 - v) * b[i] + u * v * c[i]);
            agent.off[i] = float(on[i] + scale * away[i]);
        }
        polyloc_surface_closest(surface, on[0], on[2], on[1], 0.1, POLYLOC_CLOSEST_F32,
                                &agent.place);
        if (agent.place.face == POLYLOC_NONE) die("a point of the navmesh is not on the surface");
        on = {float(agent.place.x), float(agent.place.z), float(agent.place.y)};
        agent.peer_place = detour.nearest(on, {0.01f, 0.5f, 0.01f});
        agent.near = {on[0], float(on[1] + 0.4 * unit(rng) - 0.2), on[2]};
        agent.target = {float(on[0] + 10 * std::cos(heading)), on[1],
                        float(on[2] + 10 * std::sin(heading))};
    }
    return agents;
}

// One query's inputs, packed so that no contestant reads what it has no use for.
template <class Get> auto column(const std::vector<Agent> &agents, Get get) {
    std::vector<decltype(get(agents[0]))> values;
    for (const Agent &agent : agents) values.push_back(get(agent));
    return values;
}

polyloc_points y_up(const Vector *first, size_t count, size_t stride = sizeof(Vector)) {
    return {&(*first)[0], &(*first)[2], &(*first)[1], count, stride, POLYLOC_F32};
}

// Enters `ask(first_query, count, out)` in blocks, keeping one number of each result as the single
// calls do.
template <class Query, class Ask, class Keep>
auto &enter_blocks(Contest &contest, const std::vector<Query> &queries, Ask ask, Keep keep) {
    return contest.batch<float>(queries, [=](const Query *first, size_t count, float *out) {
        polyloc_surface_point results[256];
        for (size_t done = 0; done < count; done += std::size(results)) {
            const size_t block = std::min(std::size(results), count - done);
            if (ask(first + done, block, results) != POLYLOC_OK) die("a batch failed");
            for (size_t i = 0; i < block; i++) out[done + i] = float(keep(results[i]));
        }
    });
}

// Fails the run if `holds(position, answer)` is false for more than a share of the answers.
template <class Holds>
void check(const std::string &what, const Answered<float> &timing, double allowed, Holds holds) {
    size_t wrong = 0;
    for (size_t i = 0; i < timing.answers.size(); i++) wrong += !holds(i, timing.answers[i]);
    if (double(wrong) > allowed * double(timing.answers.size()))
        fail(what + ": " + std::to_string(wrong) + " of " + std::to_string(timing.answers.size()));
}

void compare(Comparison &table, const NavBlock &block, int blocks_across) {
    const NavPolygons level = polygons_of(block, blocks_across);
    const std::string size = ", " + whole(double(level.sizes.size())) + " polygons";
    const char *const names[] = {"locate", "closest", "walk", "nearest wall"};
    if (std::none_of(names, std::end(names), [&](auto name) { return wanted(name + size); }))
        return;
    const auto held = make_surface(level);
    const polyloc_surface *surface = held.get();
    const Detour detour(block, blocks_across);
    const std::vector<Agent> agents = place_agents(level, surface, detour);

    Contest builds;
    auto &build = builds.build([&] { return make_surface(level); });
    auto &peer_build = builds.build([&] { return std::make_unique<Detour>(block, blocks_across); });
    builds.run();

    // Runs one row. `keep` takes from a result the number that `peer` gives too.
    const auto row = [&](const char *name, const auto &queries, auto ask, auto ask_block, auto keep,
                         const auto &peer_queries, auto peer, auto verify) {
        if (!wanted(name + size)) return;
        Contest contest;
        auto &single = contest.each(queries, [=](const auto &query) {
            polyloc_surface_point result;
            ask(query, &result);
            return float(keep(result));
        });
        auto &batch = enter_blocks(contest, queries, ask_block, keep);
        auto &theirs = contest.each(peer_queries, peer);
        contest.run();
        agree(name + size, single, batch);
        verify(single, theirs);
        table.row(name + size, {&single, &batch, &build, double(polyloc_surface_memory(surface))},
                  {{"Detour", &theirs, &peer_build, double(detour.tile_bytes())}});
    };
    const auto near_peer = [](const char *what, double allowed) {
        return [=](auto &ours, auto &theirs) {
            check(what, ours, allowed, [&](size_t i, float answer) {
                return i >= theirs.answers.size() || std::abs(answer - theirs.answers[i]) < 0.02;
            });
        };
    };
    const auto distance = [](const polyloc_surface_point &result) { return result.distance; };

    const auto near = column(agents, [](const Agent &agent) { return agent.near; });
    row(
        names[0], near,
        [=](Vector p, auto *out) {
            polyloc_surface_locate(surface, p[0], p[2], p[1], 0.5, 0.5, out);
        },
        [=](const Vector *first, size_t count, auto *out) {
            const polyloc_points points = y_up(first, count);
            return polyloc_surface_locate_batch(surface, &points, 0.5, 0.5, out);
        },
        [](const polyloc_surface_point &result) { return result.z; }, near,
        [&](Vector p) {
            return detour.nearest(p, {0.01f, 0.5f, 0.01f}).point[1];
        },
        [&](auto &ours, auto &theirs) {
            // On the seam of two tiles, either's height is right.
            check("wrong floors", ours, 0,
                  [&](size_t i, float z) { return std::abs(z - agents[i].place.z) <= 0.41; });
            near_peer("heights unlike Detour's", 0.005)(ours, theirs);
        });

    const auto off = column(agents, [](const Agent &agent) { return agent.off; });
    row(
        names[1], off,
        [=](Vector p, auto *out) {
            polyloc_surface_closest(surface, p[0], p[2], p[1], 1.5, 0, out);
        },
        [=](const Vector *first, size_t count, auto *out) {
            const polyloc_points points = y_up(first, count);
            return polyloc_surface_closest_batch(surface, &points, 1.5, 0, out);
        },
        distance, off,
        [&](Vector p) {
            const Vector found = detour.nearest(p, {1.5f, 1.5f, 1.5f}).point;
            const Vector way = {found[0] - p[0], found[1] - p[1], found[2] - p[2]};
            return std::sqrt(way[0] * way[0] + way[1] * way[1] + way[2] * way[2]);
        },
        [&](auto &ours, auto &theirs) {
            // Detour prefers a floor straight below to a nearer edge, so it may be further off.
            check("points further off than Detour's", ours, 0, [&](size_t i, float found) {
                return found <= (i < theirs.answers.size() ? theirs.answers[i] + 0.01 : 1.5);
            });
        });

    const auto places = column(agents, [](const Agent &agent) { return agent.place; });
    const auto targets = column(agents, [](const Agent &agent) { return agent.target; });
    const auto peer_places = column(agents, [](const Agent &agent) { return agent.peer_place; });
    row(
        names[2], places,
        [&](const polyloc_surface_point &from, auto *out) {
            const Vector &to = targets[size_t(&from - places.data())];
            polyloc_surface_walk(surface, &from, to[0], to[2], NAV_CLIMB, GAP, out);
        },
        [&](const polyloc_surface_point *first, size_t count, auto *out) {
            const polyloc_points points = y_up(&targets[size_t(first - places.data())], count);
            return polyloc_surface_walk_batch(surface, first, &points, NAV_CLIMB, GAP, out);
        },
        distance, peer_places,
        [&](const NavPlace &from) {
            return 10 * detour.raycast(from, targets[size_t(&from - peer_places.data())]);
        },
        near_peer("walks unlike Detour's", 0.01));

    row(
        names[3], places,
        [=](const polyloc_surface_point &from, auto *out) {
            polyloc_surface_nearest_wall(surface, &from, 5, NAV_CLIMB, GAP, out);
        },
        [=](const polyloc_surface_point *first, size_t count, auto *out) {
            return polyloc_surface_nearest_wall_batch(surface, first, count, 5, NAV_CLIMB, GAP,
                                                      out);
        },
        [](const polyloc_surface_point &result) { return std::min(result.distance, 5.0); },
        peer_places, [&](const NavPlace &from) { return detour.distance_to_wall(from, 5); },
        near_peer("walls unlike Detour's", 0.02));
}

} // namespace

BENCH_SUITE(surface) {
    Comparison table(
        "Navmeshes",
        "Recast bakes a town with hills, houses, ramps and bridges into 16 unwelded tiles, which "
        "are "
        "repeated to each size. Agents are spread evenly over all floors, in random order. locate "
        "looks 0.5 m up and down, closest starts up to 1.5 m off, a walk is 10 m long, and walls "
        "are "
        "sought within 5 m. Detour answers with findNearestPoly in the smallest box that serves, "
        "raycast and findDistanceToWall. Its build is dtCreateNavMeshData and addTile, and its "
        "memory is that of its tiles.");
    const NavBlock block = bake_town();
    for (double polygons : {500, 20'000, 200'000}) {
        const double blocks = polygons / double(polygons_of(block, 1).sizes.size());
        compare(table, block, std::max(1, int(std::lround(std::sqrt(blocks)))));
    }
}
