// Times queries and builds. Everyone gets the same treatment: the best of several passes.
#pragma once

#include "settings.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace bench {

// Nanoseconds for each query (NaN: not run), and the answers to the queries that there was time
// for.
template <class Answer> struct Timed {
    double ns = NAN;
    std::vector<Answer> answers;
};

template <class Work> double elapsed_ns(Work &&work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start)
        .count();
}

// For work too slow to repeat within a round.
template <class Work> double time_once(Work &&work) { return best_yet(elapsed_ns(work)); }

// Times `ask(first_query, count, first_answer)`. A contestant too slow to answer all the queries in
// a pass takes the next stretch of them in each, so that it never replays a short list.
template <class Answer, class Query, class Ask>
Timed<Answer> time_batch(const std::vector<Query> &queries, Ask &&ask) {
    const double pass_ns = settings.quick ? 15e6 : 30e6;
    const int passes = settings.quick ? 3 : 5;
    Timed<Answer> timed{INFINITY, std::vector<Answer>(queries.size())};
    size_t next = 0, answered = 0;
    auto pass = [&](size_t count) {
        if (next + count > queries.size()) {
            if (next < queries.size())
                ask(&queries[next], queries.size() - next, &timed.answers[next]);
            answered = queries.size(), next = 0;
        }
        double ns = elapsed_ns([&] { ask(&queries[next], count, &timed.answers[next]); });
        answered = std::max(answered, next += count);
        return ns;
    };
    // Finding the length of a pass also warms the caches.
    size_t count = std::min<size_t>(4, queries.size());
    while (pass(count) < pass_ns / 2 && count < queries.size())
        count = std::min(2 * count, queries.size());
    for (int i = 0; i < passes; i++) timed.ns = std::min(timed.ns, pass(count) / double(count));
    timed.ns = best_yet(timed.ns);
    timed.answers.resize(answered);
    return timed;
}

// Times `ask(query)`, one call for each query. A bool answer is kept as a uint8_t.
template <class Query, class Ask> auto time_each(const std::vector<Query> &queries, Ask &&ask) {
    using Result = decltype(ask(queries[0]));
    using Answer = std::conditional_t<std::is_same_v<Result, bool>, uint8_t, Result>;
    return time_batch<Answer>(queries, [&](const Query *first, size_t count, Answer *out) {
        for (size_t i = 0; i < count; i++) out[i] = ask(first[i]);
    });
}

// The nanoseconds that `build()` takes. Destroying what it returns is not timed.
template <class Build> double time_build(Build &&build) {
    const double budget_ns = settings.quick ? 40e6 : 200e6;
    double best = INFINITY, total = 0;
    for (int i = 0; i < 200 && total < budget_ns; i++) {
        decltype(build()) built;
        double ns = elapsed_ns([&] { built = build(); });
        best = std::min(best, ns), total += ns;
    }
    return best_yet(best);
}

// Fails the run if more than a share `allowed` of the answers that both have differ. Only an
// inexact peer is allowed any.
template <class A, class B>
void agree(const std::string &what, const Timed<A> &a, const Timed<B> &b, double allowed = 0) {
    size_t count = std::min(a.answers.size(), b.answers.size()), different = 0;
    for (size_t i = 0; i < count; i++) different += !(a.answers[i] == b.answers[i]);
    if (double(different) > allowed * double(count))
        fail(what + ": " + std::to_string(different) + " of " + std::to_string(count) +
             " answers differ");
}

} // namespace bench
