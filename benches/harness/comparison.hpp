// The table that sets polyloc beside the strongest peer: speed, build time and memory in each row.
#pragma once

#include "contest.hpp"
#include "table.hpp"

namespace bench {

// "3.10× ±4%": the median ratio of neighbouring passes, and half the interquartile range of those
// ratios. A dash if either is missing.
std::string ratio(const Timing *numerator, const Timing *denominator);

// Any timing may be NULL, and any size NaN, where it does not apply.
struct Ours {
    const Timing *single, *batch, *build;
    double bytes;
};

struct Rival {
    std::string name;
    const Timing *query, *build;
    // NaN takes the heap that the build was seen to use.
    double bytes = NAN;
};

class Comparison {
  public:
    explicit Comparison(std::string title, std::string caption = "");
    // Compares with the rival whose query is fastest, or if there are no queries, whose build is.
    void row(const std::string &label, const Ours &ours, const std::vector<Rival> &rivals);

  private:
    Table table_;
};

} // namespace bench
