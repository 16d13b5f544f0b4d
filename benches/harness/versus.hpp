// Enters a mesh peer in a contest, and holds its answers against polyloc's.
#pragma once

#include "comparison.hpp"
#include "peers/peers.hpp"

namespace bench {

struct Entered {
    Rival rival;
    const Answered<uint32_t> *answered;
};

// Enters a peer's queries and its build. The shape and the queries must outlive the contest.
template <class Shape>
Entered enter_peer(Contest &contest, const std::string &name, MeshPeer (*make)(const Shape &),
                   const Shape &shape, const Points &queries) {
    const std::shared_ptr<Peer<uint32_t>> peer = make(shape);
    auto ask = [peer](const Point *first, size_t count, uint32_t *out) {
        peer->answer(first, count, out);
    };
    const auto &answered = contest.batch<uint32_t>(queries, ask);
    return {{name, &answered, &contest.build([make, &shape] { return make(shape); })}, &answered};
}

// A peer may name any triangle of a tie, and an inexact one may be wrong, so exact predicates
// settle each difference: polyloc's triangle must hold the point, and be the lower if both do.
inline void agree_on_faces(const std::string &what, const Mesh &mesh, const Points &queries,
                           const Answered<uint32_t> &ours, const Answered<uint32_t> &theirs) {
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

} // namespace bench
