// Times a polygon or mesh peer, and holds its answers against polyloc's.
#pragma once

#include "peers/peers.hpp"
#include "timing.hpp"

#include <malloc.h>

namespace bench {

template <class Answer, class Shape>
Timed<Answer> time_peer(std::unique_ptr<Peer<Answer>> (*make)(const Shape &), const Shape &shape,
                        const Points &queries) {
    if (!settings.peers) return {};
    auto peer = make(shape);
    return time_batch<Answer>(queries, [&](const Point *first, size_t count, Answer *out) {
        peer->answer(first, count, out);
    });
}

template <class Make, class Shape> double time_peer_build(Make make, const Shape &shape) {
    return settings.peers ? time_build([&] { return make(shape); }) : NAN;
}

// The heap bytes that a peer holds, not counting the caller's arrays that it reads.
template <class Make, class Shape> double peer_bytes(Make make, const Shape &shape) {
    if (!settings.peers) return NAN;
    auto in_use = [] { return double(mallinfo2().uordblks + mallinfo2().hblkhd); };
    double before = in_use();
    auto peer = make(shape);
    return in_use() - before;
}

// A peer may name any triangle of a tie, and an inexact one may be wrong, so exact predicates
// settle each difference: polyloc's triangle must hold the point, and be the lower if both do.
inline void agree_on_faces(const std::string &what, const Mesh &mesh, const Points &queries,
                           const Timed<uint32_t> &ours, const Timed<uint32_t> &theirs) {
    size_t count = std::min(ours.answers.size(), theirs.answers.size()), our_faults = 0,
           their_faults = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t our = ours.answers[i], their = theirs.answers[i];
        if (our == their) continue;
        bool theirs_holds = holds_exactly(mesh, their, queries[i]);
        our_faults += (our != NO_FACE && !holds_exactly(mesh, our, queries[i])) ||
                      (theirs_holds && their < our);
        their_faults += !theirs_holds;
    }
    if (our_faults) fail(what + ": polyloc is wrong " + std::to_string(our_faults) + " times");
    if (their_faults * 100 > count) fail(what + ": the peer is too often wrong to compare with");
}

// After how many queries an index has paid for its build, against a scan.
inline double break_even(double index_build, double index_query, double scan_build,
                         double scan_query) {
    return index_query < scan_query
               ? std::ceil(std::max(index_build - scan_build, 0.0) / (scan_query - index_query))
               : NAN;
}

} // namespace bench
