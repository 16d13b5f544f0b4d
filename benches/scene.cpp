// Picking and moving in a scene beside Box2D's dynamic tree.
// apt: libbox2d-dev
// link: -lbox2d
#include "harness/bench.hpp"

#include <box2d/b2_dynamic_tree.h>

using namespace bench;

namespace {

constexpr size_t SHAPES = 100000;

struct Sprite {
    Points ring;
    Box box;
    polyloc_transform place;
    int32_t z;
    uint64_t id;
    int32 proxy;

    // The transforms only turn and shift, so the inverse is the transpose.
    bool holds(Point query) const {
        const double dx = query.x - place.x, dy = query.y - place.y;
        const Point p{place.xx * dx + place.yx * dy, place.xy * dx + place.yy * dy};
        bool inside = false;
        Point a = ring.back();
        for (Point b : ring) {
            if ((a.y > p.y) != (b.y > p.y)) inside ^= (cross(a, b, p) > 0) == (b.y > a.y);
            a = b;
        }
        return inside;
    }

    b2AABB bounds() const {
        const double x = (box.low.x + box.high.x) / 2, y = (box.low.y + box.high.y) / 2;
        const double w = box.high.x - x, h = box.high.y - y;
        const b2Vec2 centre(float(place.x + place.xx * x + place.xy * y),
                            float(place.y + place.yx * x + place.yy * y));
        const b2Vec2 reach(float(std::abs(place.xx) * w + std::abs(place.xy) * h),
                           float(std::abs(place.yx) * w + std::abs(place.yy) * h));
        return {centre - reach, centre + reach};
    }
};

// Tests only the candidates that are in front of the best so far.
struct Picker {
    const b2DynamicTree &tree;
    Point query;
    const Sprite *best = nullptr;

    bool QueryCallback(int32 proxy) {
        auto *sprite = static_cast<const Sprite *>(tree.GetUserData(proxy));
        if ((!best || sprite->z > best->z) && sprite->holds(query)) best = sprite;
        return true;
    }
};

void run(Table &table, const std::string &label, double side) {
    Random random(1);
    auto scene = create(polyloc_scene_free, polyloc_scene_create, nullptr);
    b2DynamicTree tree;
    std::vector<Sprite> sprites(SHAPES);
    for (size_t i = 0; i < SHAPES; i++) {
        Sprite &s = sprites[i];
        const size_t corners = 8 + random.below(193);
        for (size_t k = 0; k < corners; k++)
            s.ring.push_back(polar(random.between(0.6, 1), 2 * PI * double(k) / double(corners)));
        const Point turn = polar(1, random.between(0, 2 * PI));
        s.box = bounds(s.ring), s.z = int32_t(i * 7919 % SHAPES);
        s.place = {
            turn.x, turn.y, -turn.y, turn.x, random.between(0, side), random.between(0, side)};
        const polyloc_item item{s.place, 0, uint64_t(s.z) + 1, s.z, POLYLOC_ALL_LAYERS};
        if (polyloc_scene_insert(scene.get(), make_polygon(s.ring).get(), &item, &s.id, nullptr))
            die("an insert failed");
        s.proxy = tree.CreateProxy(s.bounds(), &s);
    }

    const Points queries = uniform_in({{0, 0}, {side, side}});
    auto pick = [&](const std::string &when) {
        auto ours = time_each(queries, [&](Point p) {
            polyloc_hit hit;
            polyloc_scene_topmost(scene.get(), p.x, p.y, 0, POLYLOC_ALL_LAYERS, &hit);
            return hit.user;
        });
        auto peer = time_each(queries, [&](Point p) {
            Picker picker{tree, p};
            const b2Vec2 at(float(p.x), float(p.y));
            tree.Query(&picker, {at, at});
            return picker.best ? uint64_t(picker.best->z) + 1 : 0;
        });
        agree(label, ours, peer, 1e-5);
        table.row(
            {label + when, duration(peer.ns), duration(ours.ns), at_least(peer.ns / ours.ns, 2)});
    };
    // Each side makes the same moves, in random order, from its own copy of the places.
    auto move = [&](const std::string &how, double reach) {
        std::vector<std::pair<Sprite *, polyloc_transform>> moves;
        std::vector<b2Vec2> steps;
        std::vector<b2AABB> boxes;
        std::vector<std::pair<uint64_t, int32>> ids;
        for (size_t i = 0; i < 3 * SHAPES; i++) {
            Sprite &s = sprites[random.below(SHAPES)];
            const Point from{s.place.x, s.place.y}, step = polar(reach, random.between(0, 2 * PI));
            s.place.x = reach ? from.x + step.x : random.between(0, side);
            s.place.y = reach ? from.y + step.y : random.between(0, side);
            moves.push_back({&s, s.place}), boxes.push_back(s.bounds()),
                ids.push_back({s.id, s.proxy});
            steps.emplace_back(float(step.x), float(step.y));
        }
        const double ours = time_once([&] {
            for (size_t i = 0; i < moves.size(); i++)
                if (polyloc_scene_move(scene.get(), ids[i].first, &moves[i].second, nullptr))
                    die("a move failed");
        });
        const double peer = time_once([&] {
            for (size_t i = 0; i < moves.size(); i++)
                tree.MoveProxy(ids[i].second, boxes[i], steps[i]);
        });
        const auto count = double(moves.size());
        table.row({label + how, duration(peer / count), duration(ours / count),
                   at_least(peer / ours, 1)});
    };
    pick(": topmost hit");
    move(": move by 0.02", 0.02);
    move(": move by 0.5", 0.5);
    move(": move anywhere", 0);
    pick(": topmost hit after the moves");
}

} // namespace

BENCH_SUITE(scene) {
    Table table(
        "A scene of 100,000 shapes", {"workload", "Box2D", "polyloc", "speed-up"},
        "Each shape has 8 to 200 vertices and radius 1. On average a point is in one shape of the "
        "sparse scene and five of the dense. MoveProxy is handed its box ready made, and does "
        "nothing while that stays within a margin of 0.1.");
    if (wanted("sparse")) run(table, "sparse", 450);
    if (wanted("dense")) run(table, "dense", 200);
}
