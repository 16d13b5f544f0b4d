#include "maps.hpp"

#include "harness/workloads.hpp"
#include "tg.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

extern "C" {
struct hilbert_tree;
hilbert_tree *hilbert_new(const bench::Box *boxes, size_t count);
void hilbert_free(hilbert_tree *tree);
void hilbert_locate(const hilbert_tree *tree, const bench::Point *queries, size_t count,
                    bool (*holds)(const void *, size_t, double, double), const void *shapes,
                    uint32_t *out);
}

namespace bench {
namespace {

class TgPolygon {
  public:
    explicit TgPolygon(const std::vector<Points> &rings) {
        for (const Points &ring : rings) rings_.push_back(make_tg(ring, TG_YSTRIPES));
    }

    Box box() const {
        const tg_rect rect = tg_ring_rect(rings_[0].get());
        return {{rect.min.x, rect.min.y}, {rect.max.x, rect.max.y}};
    }

    bool holds(Point p) const {
        auto has_point = [p](const TgRing &ring) { return tg_holds(ring, p); };
        return has_point(rings_[0]) && std::none_of(rings_.begin() + 1, rings_.end(), has_point);
    }

  private:
    std::vector<TgRing> rings_;
};

// The rings are joined into one chain that returns to the first vertex after each, so that the
// joins cancel. Coordinates are measured from the box's corner, which keeps floats precise.
class FloatPolygon {
  public:
    explicit FloatPolygon(const std::vector<Points> &rings) : box_(bounds(rings[0])) {
        size_t count = LANES;
        for (const Points &ring : rings) count += ring.size() + 1;
        xs_.reserve(count), ys_.reserve(count);
        for (const Points &ring : rings) {
            for (Point p : ring) add(p);
            add(rings[0][0]);
        }
        while (xs_.size() % LANES != 1) add(rings[0][0]);
    }

    Box box() const { return box_; }

    bool holds(Point p) const {
        const float x = float(p.x - box_.low.x), y = float(p.y - box_.low.y);
#ifdef __AVX2__
        __m256 odd = _mm256_setzero_ps();
        for (size_t i = 0; i + 1 < xs_.size(); i += LANES) {
            const __m256 ax = _mm256_loadu_ps(&xs_[i]) - x, bx = _mm256_loadu_ps(&xs_[i + 1]) - x;
            const __m256 ay = _mm256_loadu_ps(&ys_[i]) - y, by = _mm256_loadu_ps(&ys_[i + 1]) - y;
            // By sign bits: the ends are on opposite sides, and the edge passes to the right.
            const __m256 passes = _mm256_xor_ps(ax * by - ay * bx, ay);
            odd = _mm256_xor_ps(odd, _mm256_and_ps(_mm256_xor_ps(ay, by), passes));
        }
        return __builtin_parity(unsigned(_mm256_movemask_ps(odd)));
#else
        unsigned odd = 0;
        for (size_t i = 0; i + 1 < xs_.size(); i++) {
            const float ax = xs_[i] - x, bx = xs_[i + 1] - x, ay = ys_[i] - y, by = ys_[i + 1] - y;
            odd ^= ((ay < 0) != (by < 0)) & ((ax * by < ay * bx) != (ay < 0));
        }
        return odd;
#endif
    }

  private:
    static constexpr size_t LANES = 8;

    void add(Point p) {
        xs_.push_back(float(p.x - box_.low.x)), ys_.push_back(float(p.y - box_.low.y));
    }

    Box box_;
    std::vector<float> xs_, ys_;
};

template <class Polygon> struct Tree : Peer<uint32_t> {
    const Map &map;
    std::vector<Polygon> polygons;
    hilbert_tree *tree;

    explicit Tree(const Map &source) : map(source) {
        std::vector<Box> boxes;
        polygons.reserve(map.size()), boxes.reserve(map.size());
        for (const MapPolygon &each : map) boxes.push_back(polygons.emplace_back(each.rings).box());
        tree = hilbert_new(boxes.data(), boxes.size());
    }
    ~Tree() override { hilbert_free(tree); }

    static bool holds(const void *all, size_t item, double x, double y) {
        return static_cast<const Polygon *>(all)[item].holds({x, y});
    }

    void answer(const Point *queries, size_t count, uint32_t *out) const override {
        hilbert_locate(tree, queries, count, holds, polygons.data(), out);
        for (size_t i = 0; i < count; i++)
            if (out[i] != NO_FACE) out[i] = map[out[i]].region;
    }
};

} // namespace

MeshPeer hilbert_and_tg(const Map &map) { return std::make_unique<Tree<TgPolygon>>(map); }
MeshPeer hilbert_and_crossings(const Map &map) { return std::make_unique<Tree<FloatPolygon>>(map); }

} // namespace bench
