// Segments in Embree, which works in floats and in space.
// apt: libembree-dev
// link: -lembree3
#pragma once

#include "harness/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <embree3/rtcore.h>

namespace bench {

class EmbreeEdges {
  public:
    // Walls are upright quads, which take casts. Boxes are user geometry, one to a leaf, which
    // suits point queries.
    enum Kind { WALLS, BOXES };

    // Segment i joins ends[2i] and ends[2i + 1], which must outlive this.
    EmbreeEdges(const Points &ends, Kind kind) : ends_(ends), scene_(rtcNewScene(device())) {
        // Floats go furthest round the middle of the data.
        const Box box = bounds(ends);
        centre_ = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
        RTCGeometry geometry = kind == WALLS ? walls() : boxes();
        rtcCommitGeometry(geometry);
        rtcAttachGeometry(scene_, geometry);
        rtcReleaseGeometry(geometry);
        rtcSetSceneBuildQuality(scene_, RTC_BUILD_QUALITY_HIGH);
        rtcCommitScene(scene_);
    }
    EmbreeEdges(const EmbreeEdges &) = delete;
    ~EmbreeEdges() { rtcReleaseScene(scene_); }

    // The parameter of the first hit, or infinity.
    double cast(Point from, Point to) const {
        RTCIntersectContext context;
        rtcInitIntersectContext(&context);
        RTCRayHit query;
        query.ray = {x(from), y(from), 0, 0, float(to.x - from.x), float(to.y - from.y), 0, 0,
                     1,       ~0u,     0, 0};
        query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
        rtcIntersect1(scene_, &context, &query);
        return query.hit.geomID == RTC_INVALID_GEOMETRY_ID ? INFINITY : query.ray.tfar;
    }

    // Embree walks its tree, and the callback measures each segment in doubles.
    double distance(Point point) const {
        struct Search {
            const Point *ends;
            Point point;
            double square;
        } search{ends_.data(), point, INFINITY};
        auto measure = [](RTCPointQueryFunctionArguments *call) {
            auto &[ends, p, least] = *static_cast<Search *>(call->userPtr);
            const Point a = ends[2 * call->primID], b = ends[2 * call->primID + 1];
            const Point e{b.x - a.x, b.y - a.y}, w{p.x - a.x, p.y - a.y};
            const double t =
                std::clamp((w.x * e.x + w.y * e.y) / (e.x * e.x + e.y * e.y + 1e-300), 0.0, 1.0);
            const Point r{w.x - t * e.x, w.y - t * e.y};
            const double square = r.x * r.x + r.y * r.y;
            if (square >= least) return false;
            least = square, call->query->radius = std::sqrt(float(square));
            return true;
        };
        RTCPointQuery query{x(point), y(point), 0, 0, INFINITY};
        RTCPointQueryContext context;
        rtcInitPointQueryContext(&context);
        rtcPointQuery(scene_, &query, &context, measure, &search);
        return std::sqrt(search.square);
    }

    // What all the scenes hold. Embree takes its large blocks from the system, not from malloc.
    static inline double bytes_in_use = 0;

  private:
    static RTCDevice device() {
        static const RTCDevice device = [] {
            RTCDevice made = rtcNewDevice("threads=1,frequency_level=simd512");
            rtcSetDeviceMemoryMonitorFunction(
                made,
                [](void *, ssize_t change, bool) { return bytes_in_use += double(change), true; },
                nullptr);
            return made;
        }();
        return device;
    }

    float x(Point p) const { return float(p.x - centre_.x); }
    float y(Point p) const { return float(p.y - centre_.y); }

    RTCGeometry walls() const {
        RTCGeometry geometry = rtcNewGeometry(device(), RTC_GEOMETRY_TYPE_QUAD);
        auto *vertex = static_cast<std::array<float, 3> *>(rtcSetNewGeometryBuffer(
            geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, 2 * ends_.size()));
        auto *quad = static_cast<std::array<unsigned, 4> *>(rtcSetNewGeometryBuffer(
            geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT4, 16, ends_.size() / 2));
        // The walls are low, so that their height does not sway the builder's costs.
        for (Point end : ends_)
            *vertex++ = {x(end), y(end), -1e-3f}, *vertex++ = {x(end), y(end), 2e-3f};
        for (unsigned at = 0; at < 2 * ends_.size(); at += 4)
            *quad++ = {at, at + 2, at + 3, at + 1};
        return geometry;
    }

    RTCGeometry boxes() {
        RTCGeometry geometry = rtcNewGeometry(device(), RTC_GEOMETRY_TYPE_USER);
        rtcSetGeometryUserPrimitiveCount(geometry, unsigned(ends_.size() / 2));
        rtcSetGeometryUserData(geometry, this);
        auto enclose = [](const RTCBoundsFunctionArguments *call) {
            const auto &self = *static_cast<const EmbreeEdges *>(call->geometryUserPtr);
            const Point a = self.ends_[2 * call->primID], b = self.ends_[2 * call->primID + 1];
            const Point low{std::min(a.x, b.x), std::min(a.y, b.y)},
                high{std::max(a.x, b.x), std::max(a.y, b.y)};
            *call->bounds_o = {self.x(low), self.y(low), 0, 0, self.x(high), self.y(high), 0, 0};
        };
        rtcSetGeometryBoundsFunction(geometry, enclose, nullptr);
        return geometry;
    }

    const Points &ends_;
    Point centre_;
    RTCScene scene_;
};

} // namespace bench
