#include "contest.hpp"

#include "settings.hpp"

#include <chrono>
#include <malloc.h>

namespace bench {

double now_ns() {
    static const auto start = std::chrono::steady_clock::now();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start)
        .count();
}

double heap_in_use() {
    const auto heap = mallinfo2();
    return double(heap.uordblks + heap.hblkhd);
}

void Contest::run() {
    const double pass_ns = settings.quick ? 5e6 : 10e6;
    const size_t most_passes = settings.quick ? 5 : 9;
    // Work that takes far longer than a pass gets only as many passes as fit in this time.
    const double patience_ns = settings.quick ? 0.3e9 : 0.8e9;

    // Find how many repetitions fill a pass for each contestant.
    std::vector<size_t> counts(entries_.size(), 1), passes(entries_.size(), most_passes);
    for (size_t i = 0; i < entries_.size(); i++) {
        double ns;
        while ((ns = entries_[i].pass(counts[i])) < pass_ns / 4) counts[i] *= 4;
        // One pass may meet cold pages by chance, so all but the slowest work gets three.
        const size_t fewest_passes = settings.quick || ns > 2e9 ? 0 : 3;
        if (ns > patience_ns && !fewest_passes)
            entries_[i].timing->passes = {ns / double(counts[i]) / entries_[i].units};
        counts[i] = std::max<size_t>(1, size_t(double(counts[i]) * pass_ns / ns));
        if (counts[i] == 1)
            passes[i] = std::clamp(size_t(patience_ns / ns), fewest_passes, most_passes);
    }
    for (size_t turn = 0; turn < most_passes; turn++) {
        for (size_t i = 0; i < entries_.size(); i++) {
            if (turn >= passes[i]) continue;
            Entry &entry = entries_[i];
            // The contestant before has filled the caches with its own data, so warm them again.
            if (counts[i] > 1) entry.pass(counts[i] / 2);
            entry.timing->passes.push_back(entry.pass(counts[i]) / double(counts[i]) / entry.units);
        }
    }
    for (Entry &entry : entries_) {
        std::vector<double> sorted = entry.timing->passes;
        std::sort(sorted.begin(), sorted.end());
        entry.timing->ns = sorted[(sorted.size() - 1) / 2];
        entry.finish();
    }
}

} // namespace bench
