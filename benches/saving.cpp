// Opening a saved handle beside creating it, and queries on the opened one.
#include "harness/bench.hpp"

#include <cstdlib>
#include <sys/mman.h>

using namespace bench;

namespace {

// Room for saved bytes, on huge pages as a built handle's large arrays are.
struct Room {
    explicit Room(size_t size) {
        const size_t page = 2 << 20, whole = (size + page - 1) / page * page;
        bytes.reset(static_cast<char *>(std::aligned_alloc(page, whole)));
        madvise(bytes.get(), whole, MADV_HUGEPAGE);
    }
    std::unique_ptr<char, void (*)(void *)> bytes{nullptr, std::free};
};

struct Way {
    const char *name;
    uint32_t flags;
};
const Way WAYS[] = {{"copied and checked", 0},
                    {"borrowed and checked", POLYLOC_FLAG_BORROW},
                    {"borrowed and trusted", POLYLOC_FLAG_BORROW | POLYLOC_FLAG_TRUSTED}};

void one_large_mesh(Table &table) {
    const size_t triangles = settings.quick ? 100000 : 1000000;
    const std::string label = "mesh of " + short_count(triangles) + " triangles";
    if (!wanted(label)) return;
    const Mesh mesh = uniform_mesh(triangles);
    const Points queries = in_triangles(mesh);
    const auto built = make_mesh(mesh);
    const size_t size = polyloc_mesh_save(built.get(), nullptr, 0);
    const Room room(size);
    polyloc_mesh_save(built.get(), room.bytes.get(), size);
    for (const Way &way : WAYS) {
        const polyloc_options how = options(POLYLOC_AUTO, way.flags);
        auto open = [&] {
            return create(polyloc_mesh_free, polyloc_mesh_open, room.bytes.get(), size, &how);
        };
        const auto opened = open();
        Contest contest;
        auto &creating = contest.build([&] { return make_mesh(mesh); });
        auto &opening = contest.build(open);
        auto &before = enter_single<polyloc_mesh_locate>(contest, built, queries);
        auto &after = enter_single<polyloc_mesh_locate>(contest, opened, queries);
        contest.run();
        agree(label, before, after);
        table.row({label, way.name, duration(opening.ns), ratio(&creating, &opening),
                   bytes(double(polyloc_mesh_memory(opened.get()))), ratio(&before, &after)});
    }
}

void many_small_polygons(Table &table) {
    const std::string label = "100k polygons of 8 to 200 corners";
    if (!wanted(label)) return;
    Random random(1);
    std::vector<Points> rings;
    for (uint64_t i = 0; i < 100000; i++) rings.push_back(star(8 + random.below(193), i));
    auto create_all = [&] {
        std::vector<Held<polyloc_polygon>> all;
        all.reserve(rings.size());
        for (const Points &ring : rings) all.push_back(make_polygon(ring));
        return all;
    };
    size_t size = 0, end = 0;
    auto built = create_all();
    for (auto &polygon : built) size += polyloc_polygon_save(polygon.get(), nullptr, 0);
    const Room pack(size);
    for (auto &polygon : built)
        end += polyloc_polygon_save(polygon.get(), pack.bytes.get() + end, size - end);
    built.clear();
    for (const Way &way : WAYS) {
        const polyloc_options how = options(POLYLOC_AUTO, way.flags);
        auto open_all = [&] {
            std::vector<Held<polyloc_polygon>> all;
            all.reserve(rings.size());
            polyloc_saved_info info;
            for (size_t at = 0; at < size; at += info.bytes) {
                const char *start = pack.bytes.get() + at;
                if (polyloc_saved_inspect(start, size - at, &info, nullptr)) die("a bad pack");
                all.push_back(create(polyloc_polygon_free, polyloc_polygon_open, start,
                                     size_t(info.bytes), &how));
            }
            return all;
        };
        size_t held = 0;
        for (auto &polygon : open_all()) held += polyloc_polygon_memory(polygon.get());
        Contest contest;
        auto &creating = contest.build(create_all);
        auto &opening = contest.build(open_all);
        contest.run();
        table.row({label, way.name, duration(opening.ns), ratio(&creating, &opening),
                   bytes(double(held)), times(NAN)});
    }
}

} // namespace

BENCH_SUITE(saving) {
    Table table("Opening saved handles",
                {"handles", "opened", "time", "speed-up over creating", "memory allocated",
                 "query speed, opened over built"},
                "The saved bytes are already in memory, on huge pages. The polygons are one after "
                "another in a single pack.");
    one_large_mesh(table);
    many_small_polygons(table);
}
