// Times several contestants at one piece of work. They take their passes in turn, so that a spell
// of other work on the machine slows them all alike, and each ratio comes from neighbouring passes.
#pragma once

#include "settings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace bench {

// What one contestant measured. It is filled by Contest::run.
struct Timing {
    virtual ~Timing() = default;
    // The median over the passes of the time for one query, one build or one repetition.
    double ns = NAN;
    std::vector<double> passes;
    // For a build, how much more of the C heap was in use while its result was alive.
    double bytes = NAN;
};

// A timing of queries, with the answers to as many of them as there was time for.
template <class Answer> struct Answered : Timing {
    std::vector<Answer> answers;
};

double now_ns();
double heap_in_use();

// Callables are copied, and run later. What they refer to, and the queries, must outlive `run`.
class Contest {
  public:
    // Enters `ask(first_query, count, first_answer)`. A contestant too slow to answer all the
    // queries in a pass takes the next stretch of them each time, so it never replays a short list.
    template <class Answer, class Query, class Ask>
    Answered<Answer> &batch(const std::vector<Query> &queries, Ask ask) {
        auto timing = std::make_shared<Answered<Answer>>();
        auto &answers = timing->answers;
        answers.resize(queries.size());
        auto answered = std::make_shared<size_t>(0);
        auto pass = [&queries, &answers, ask, answered, next = size_t(0)](size_t count) mutable {
            const double start = now_ns();
            while (count > 0) {
                const size_t stretch = std::min(count, queries.size() - next);
                ask(&queries[next], stretch, &answers[next]);
                *answered = std::max(*answered, next + stretch);
                next = (next + stretch) % queries.size(), count -= stretch;
            }
            return now_ns() - start;
        };
        entries_.push_back({timing, pass, [&answers, answered] { answers.resize(*answered); }});
        return *timing;
    }

    // Enters `ask(query)`, with one call for each query. A bool answer is kept as a uint8_t.
    template <class Query, class Ask> auto &each(const std::vector<Query> &queries, Ask ask) {
        using Result = decltype(ask(queries[0]));
        using Answer = std::conditional_t<std::is_same_v<Result, bool>, uint8_t, Result>;
        return batch<Answer>(queries, [ask](const Query *first, size_t count, Answer *out) mutable {
            for (size_t i = 0; i < count; i++) out[i] = ask(first[i]);
        });
    }

    // Enters `make()`, which returns what it built. Destroying that is not timed.
    template <class Make> Timing &build(Make make) {
        auto timing = std::make_shared<Timing>();
        auto pass = [make, &bytes = timing->bytes](size_t count) mutable {
            // Small builds are timed in groups, so that reading the clock does not count.
            const size_t group = std::clamp<size_t>(count / 32, 1, 32);
            std::vector<decltype(make())> built;
            built.reserve(group);
            double total = 0;
            for (size_t done = 0; done < count; done += built.size()) {
                built.clear();
                const double before = done == 0 ? heap_in_use() : 0, start = now_ns();
                while (built.size() < std::min(group, count - done)) built.push_back(make());
                total += now_ns() - start;
                if (done == 0) bytes = (heap_in_use() - before) / double(built.size());
            }
            return total;
        };
        entries_.push_back({timing, pass, [] {}});
        return *timing;
    }

    // Enters `work()`, such as one frame's edits. Its time is divided by `units`.
    template <class Work> Timing &repeat(Work work, double units = 1) {
        auto timing = std::make_shared<Timing>();
        auto pass = [work](size_t count) mutable {
            const double start = now_ns();
            while (count--) work();
            return now_ns() - start;
        };
        entries_.push_back({timing, pass, [] {}, units});
        return *timing;
    }

    void run();

  private:
    struct Entry {
        std::shared_ptr<Timing> timing;
        // Does the work so many times, and returns the nanoseconds that count.
        std::function<double(size_t)> pass;
        std::function<void()> finish;
        double units = 1;
    };
    std::vector<Entry> entries_;
};

// Fails the run if more than a share `allowed` of the answers that both have differ. Only an
// inexact peer is allowed any.
template <class A, class B>
void agree(const std::string &what, const Answered<A> &a, const Answered<B> &b,
           double allowed = 0) {
    size_t count = std::min(a.answers.size(), b.answers.size()), different = 0;
    for (size_t i = 0; i < count; i++) different += !(a.answers[i] == b.answers[i]);
    if (double(different) > allowed * double(count))
        fail(what + ": " + std::to_string(different) + " of " + std::to_string(count) +
             " answers differ");
}

} // namespace bench
