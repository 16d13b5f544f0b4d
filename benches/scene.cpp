// Picking and moving in a scene, beside parry's Bvh and Box2D's dynamic tree, and its lock beside
// a pthread rwlock.
// crate: scene_trees
#include "harness/bench.hpp"

#include <atomic>
#include <chrono>
#include <pthread.h>
#include <thread>

using namespace bench;

extern "C" {
struct Sprites;
struct Parry;
struct Box2d;
Sprites *sprites_new();
void sprites_add(Sprites *, const Point *ring, size_t count, const polyloc_transform *, uint32_t z);
void sprites_free(Sprites *);
Parry *parry_build(const Sprites *);
void parry_pick(const Parry *, const Sprites *, const Point *, size_t count, uint64_t *out);
void parry_move(Parry *, Sprites *, const polyloc_transform *);
void parry_free(Parry *);
Box2d *box2d_build(const Sprites *);
void box2d_pick(const Box2d *, const Sprites *, const Point *, size_t count, uint64_t *out);
void box2d_free(Box2d *);
}

namespace {

constexpr size_t ITEMS = 100000;

void require(polyloc_status status) {
    if (status != POLYLOC_OK) die("a scene call failed");
}

enum class Outline { spiky, smooth };

Points make_ring(Outline outline, Random &random) {
    const size_t corners = 8 + random.below(193);
    const double lobes = double(2 + random.below(4)), phase = random.between(0, 2 * PI);
    Points ring;
    for (size_t k = 0; k < corners; k++) {
        const double angle = 2 * PI * double(k) / double(corners);
        ring.push_back(polar(outline == Outline::spiky
                                 ? random.between(0.6, 1)
                                 : 0.8 + 0.2 * std::sin(lobes * angle + phase),
                             angle));
    }
    return ring;
}

// Shapes that are all different, each turned at random and placed in a square.
struct World {
    std::vector<Held<polyloc_polygon>> owned;
    std::vector<const polyloc_polygon *> polygons;
    std::vector<polyloc_item> items;
    Held<Sprites> sprites{sprites_new(), sprites_free};

    World(size_t count, Outline outline, double side) {
        Random random(1);
        for (size_t i = 0; i < count; i++) {
            const Points ring = make_ring(outline, random);
            const Point turn = polar(1, random.between(0, 2 * PI));
            const polyloc_transform place{
                turn.x, turn.y, -turn.y, turn.x, random.between(0, side), random.between(0, side)};
            const auto z = uint32_t(i * 7919 % count);
            owned.push_back(make_polygon(ring));
            polygons.push_back(owned.back().get());
            items.push_back({place, 0, uint64_t(z) + 1, int32_t(z), POLYLOC_ALL_LAYERS});
            sprites_add(sprites.get(), ring.data(), ring.size(), &place, z);
        }
    }

    Held<polyloc_scene> scene(uint64_t *ids = nullptr) const {
        auto made = create(polyloc_scene_free, polyloc_scene_create, nullptr);
        require(polyloc_scene_insert_batch(made.get(), polygons.data(), items.data(), items.size(),
                                           ids, nullptr));
        return made;
    }

    Held<Parry> parry() const { return {parry_build(sprites.get()), parry_free}; }
    Held<Box2d> box2d() const { return {box2d_build(sprites.get()), box2d_free}; }
};

uint64_t topmost(const polyloc_scene *scene, Point p, uint32_t mask = POLYLOC_ALL_LAYERS) {
    polyloc_hit hit;
    polyloc_scene_topmost(scene, p.x, p.y, 0, mask, &hit);
    return hit.user;
}

void compare_picks(Comparison &table, const std::string &label, const World &world, double side) {
    const auto scene = world.scene();
    const auto parry = world.parry();
    const auto box2d = world.box2d();
    const Points queries = uniform_in({{0, 0}, {side, side}});
    Contest contest;
    auto &single = contest.each(queries, [&](Point p) { return topmost(scene.get(), p); });
    auto &batch = contest.batch<uint64_t>(queries, [&](const Point *first, size_t count,
                                                       uint64_t *out) {
        polyloc_hit hits[1024];
        for (size_t done = 0; done < count; done += std::size(hits)) {
            const polyloc_points block =
                view(first + done, std::min(count - done, std::size(hits)));
            require(polyloc_scene_topmost_batch(scene.get(), &block, 0, POLYLOC_ALL_LAYERS, hits));
            for (size_t i = 0; i < block.count; i++) out[done + i] = hits[i].user;
        }
    });
    auto &by_parry =
        contest.batch<uint64_t>(queries, [&](const Point *first, size_t count, uint64_t *out) {
            parry_pick(parry.get(), world.sprites.get(), first, count, out);
        });
    auto &by_box2d =
        contest.batch<uint64_t>(queries, [&](const Point *first, size_t count, uint64_t *out) {
            box2d_pick(box2d.get(), world.sprites.get(), first, count, out);
        });
    auto &build = contest.build([&] { return world.scene(); });
    auto &parry_made = contest.build([&] { return world.parry(); });
    auto &box2d_made = contest.build([&] { return world.box2d(); });
    contest.run();
    agree(label, single, batch);
    agree(label + ", parry", single, by_parry, 2e-3);
    agree(label + ", Box2D", single, by_box2d, 2e-3);
    table.row(label, {&single, &batch, &build, double(polyloc_scene_memory(scene.get()))},
              {{"parry", &by_parry, &parry_made}, {"Box2D", &by_box2d, &box2d_made}});
}

// Items that each take a step of one length, in a new direction, in every frame.
class Wanderers {
  public:
    Wanderers(const World &world, double length) {
        Random random(2);
        for (const polyloc_item &item : world.items) places_.push_back(item.transform);
        for (size_t i = 0; i < 2 * ITEMS; i++)
            steps_.push_back(polar(length, random.between(0, 2 * PI)));
    }

    const polyloc_transform *next_frame() {
        const Point *step = &steps_[random_.below(ITEMS)];
        for (polyloc_transform &place : places_) place.x += step->x, place.y += step++->y;
        return places_.data();
    }

  private:
    Random random_{3};
    std::vector<polyloc_transform> places_;
    Points steps_;
};

void compare_moves(Table &table, const std::string &label, const World &world, double length) {
    std::vector<uint64_t> ids(ITEMS);
    // Both scenes are new, so they give the same ids.
    const auto batched = world.scene(ids.data()), one_by_one = world.scene();
    const auto parry = world.parry();
    Wanderers first(world, length), second = first, third = first;
    // A turn takes several frames, so that the frames in which the scene re-sorts its tree count.
    const auto frames = [](auto frame) {
        return [frame] {
            for (int i = 0; i < 16; i++) frame();
        };
    };
    Contest contest;
    auto &batch =
        contest.repeat(frames([&] {
                           require(polyloc_scene_move_batch(batched.get(), ids.data(),
                                                            first.next_frame(), ITEMS, nullptr));
                       }),
                       16 * ITEMS);
    auto &single = contest.repeat(
        [&] {
            const polyloc_transform *places = second.next_frame();
            for (size_t i = 0; i < ITEMS; i++)
                require(polyloc_scene_move(one_by_one.get(), ids[i], &places[i], nullptr));
        },
        ITEMS);
    auto &refit = contest.repeat(
        frames([&] { parry_move(parry.get(), world.sprites.get(), third.next_frame()); }),
        16 * ITEMS);
    contest.run();
    table.row({label, duration(refit.ns), duration(single.ns), duration(batch.ns),
               ratio(&refit, &batch)});
}

void time_stacked_items() {
    Table table("Picking in a stack of 100,000 items", {"mask", "topmost"},
                "All the items are at one place, with one z, on layers 0 to 7 in turn.");
    const auto square = make_polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
    const auto scene = create(polyloc_scene_free, polyloc_scene_create, nullptr);
    for (size_t i = 0; i < ITEMS; i++) {
        const polyloc_item item{{1, 0, 0, 1, 0, 0}, 0, i + 1, 0, 1u << i % 8};
        require(polyloc_scene_insert(scene.get(), square.get(), &item, nullptr, nullptr));
    }
    const Points queries = uniform_in({{0, 0}, {1, 1}});
    const std::pair<const char *, uint32_t> masks[] = {
        {"every layer", POLYLOC_ALL_LAYERS}, {"one layer", 4}, {"no layer in use", 256}};
    for (const auto &[label, mask] : masks) {
        Contest contest;
        auto &picks = contest.each(
            queries, [&, mask = mask](Point p) { return topmost(scene.get(), p, mask); });
        contest.run();
        table.row({label, duration(picks.ns)});
    }
}

struct Rates {
    double queries, edits;
};

// Runs twice as many readers as there are cores and as many busy threads again as cores, beside one
// writer that rests between its edits. Gives the calls of each kind in a second.
template <class Read, class Write>
Rates contend(Read read, Write write, std::chrono::microseconds rest) {
    const unsigned cores = std::max(1u, std::thread::hardware_concurrency());
    std::atomic<bool> stop{false};
    std::atomic<uint64_t> queries{0}, edits{0};
    std::vector<std::thread> threads;
    const double start = now_ns();
    for (unsigned i = 0; i < 3 * cores; i++) {
        threads.emplace_back([&, i] {
            Random random(i);
            uint64_t done = 0;
            while (!stop.load(std::memory_order_relaxed))
                if (i < 2 * cores)
                    read(Point{random.between(0, 45), random.between(0, 45)}), done++;
            queries += done;
        });
    }
    threads.emplace_back([&] {
        for (; !stop; edits++) {
            write(edits.load());
            if (rest.count()) std::this_thread::sleep_for(rest);
        }
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    stop = true;
    const double seconds = (now_ns() - start) / 1e9;
    for (std::thread &thread : threads) thread.join();
    return {double(queries) / seconds, double(edits) / seconds};
}

void compare_locks() {
    Table table(
        "Readers of a scene beside a writer",
        {"the writer rests", "lock", "queries a second", "moves a second"},
        "For each core there are two readers and one busy thread. The pthread rows put "
        "that lock round the same calls, so that no thread ever waits for the scene's own.");
    const World world(1000, Outline::smooth, 45);
    std::vector<uint64_t> ids(world.items.size());
    const auto scene = world.scene(ids.data());
    const auto read = [&](Point p) { topmost(scene.get(), p); };
    const auto write = [&](uint64_t edit) {
        polyloc_transform place = world.items[edit % ids.size()].transform;
        place.x += double(edit / ids.size() % 2);
        require(polyloc_scene_move(scene.get(), ids[edit % ids.size()], &place, nullptr));
    };
    for (const int microseconds : {16000, 1000, 0}) {
        const std::chrono::microseconds rest(microseconds);
        const auto row = [&](const char *lock, Rates rates) {
            table.row({microseconds ? duration(1e3 * microseconds) : "never", lock,
                       whole(rates.queries), whole(rates.edits)});
        };
        row("the scene's", contend(read, write, rest));
        for (const bool prefers_writers : {false, true}) {
            pthread_rwlockattr_t how;
            pthread_rwlock_t lock;
            pthread_rwlockattr_init(&how);
            if (prefers_writers)
                pthread_rwlockattr_setkind_np(&how, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
            pthread_rwlock_init(&lock, &how);
            const auto locked = [&lock](auto take, auto call) {
                return [&lock, take, call](auto argument) {
                    take(&lock), call(argument), pthread_rwlock_unlock(&lock);
                };
            };
            row(prefers_writers ? "pthread, writers first" : "pthread",
                contend(locked(pthread_rwlock_rdlock, read), locked(pthread_rwlock_wrlock, write),
                        rest));
            pthread_rwlock_destroy(&lock);
        }
    }
}

} // namespace

BENCH_SUITE(scene) {
    const std::pair<std::string, double> densities[] = {{"sparse", 450}, {"dense", 200}};
    Comparison picks(
        "The topmost of 100,000 shapes",
        "The shapes all differ, with 8 to 200 vertices and radius 1. On average a point is in one "
        "shape of a sparse scene and five of a dense one. The peers' trees are built in bulk, and "
        "their candidates go front to back through a vectorised crossing test in floats. Builds "
        "and memory leave out the shapes, and for the peers the transforms too.");
    for (const auto &[density, side] : densities) {
        for (const Outline outline : {Outline::spiky, Outline::smooth}) {
            const std::string label =
                density + (outline == Outline::spiky ? ", spiky" : ", smooth");
            if (wanted("pick " + label))
                compare_picks(picks, label, World(ITEMS, outline, side), side);
        }
    }
    Table moves(
        "Moving all of 100,000 shapes in every frame",
        {"step", "parry's refit", "single moves", "move_batch", "speed-up of the batch"},
        "The time for each item, which takes a step in a random direction. Both sides start "
        "from the item's transform. parry only refits, so its tree slowly gets worse; "
        "the scene's times include sorting its tree again when that happens.");
    for (const auto &[density, side] : densities) {
        if (!wanted("move " + density)) continue;
        // The peer's moves change the world's sprites, so each row has a world of its own.
        compare_moves(moves, density + ", 0.02", World(ITEMS, Outline::smooth, side), 0.02);
        compare_moves(moves, density + ", 0.5", World(ITEMS, Outline::smooth, side), 0.5);
    }
    if (wanted("stack")) time_stacked_items();
    if (wanted("readers")) compare_locks();
}
