// One line chart with logarithmic axes, as SVG.
#pragma once

#include "geometry.hpp"

#include <string>

namespace bench {

struct Series {
    std::string name, colour;
    Points points;
};

// x is a count and y is nanoseconds. Points whose y is NaN are left out.
void write_plot(const std::string &file, const std::string &title, const std::string &x_label,
                std::vector<Series> lines);

} // namespace bench
