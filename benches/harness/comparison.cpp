#include "comparison.hpp"

namespace bench {

std::string ratio(const Timing *numerator, const Timing *denominator) {
    std::vector<double> ratios;
    if (numerator && denominator) {
        for (size_t i = 0; i < std::min(numerator->passes.size(), denominator->passes.size()); i++)
            ratios.push_back(numerator->passes[i] / denominator->passes[i]);
    }
    if (ratios.empty()) return times(NAN);
    if (ratios.size() < 3) return times(numerator->ns / denominator->ns);
    std::sort(ratios.begin(), ratios.end());
    const size_t quarter = ratios.size() / 4;
    const double median = ratios[ratios.size() / 2];
    const double spread = (ratios[ratios.size() - 1 - quarter] - ratios[quarter]) / 2;
    return times(median) + " ±" + whole(100 * spread / median) + "%";
}

Comparison::Comparison(std::string title, std::string caption)
    : table_(std::move(title),
             {"work", "peer", "single: time, speed-up", "batch: time, speed-up",
              "build: time, cost", "memory: size, cost"},
             std::move(caption)) {}

// A value and its ratio, or as much of that as is known.
static std::string joined(const std::string &value, const std::string &relative) {
    return relative == times(NAN) ? value : value + ", " + relative;
}

void Comparison::row(const std::string &label, const Ours &ours, const std::vector<Rival> &rivals) {
    auto time_of = [](const Timing *timing) { return timing ? timing->ns : NAN; };
    auto strength = [&](const Rival &rival) {
        return time_of(rival.query ? rival.query : rival.build);
    };
    Rival best{times(NAN), nullptr, nullptr};
    for (const Rival &rival : rivals)
        if (!std::isnan(strength(rival)) && !(strength(best) <= strength(rival))) best = rival;
    if (std::isnan(best.bytes) && best.build) best.bytes = best.build->bytes;
    table_.row({label, best.name,
                joined(duration(time_of(ours.single)), ratio(best.query, ours.single)),
                joined(duration(time_of(ours.batch)), ratio(best.query, ours.batch)),
                joined(duration(time_of(ours.build)), ratio(ours.build, best.build)),
                joined(bytes(ours.bytes), times(ours.bytes / best.bytes))});
}

} // namespace bench
