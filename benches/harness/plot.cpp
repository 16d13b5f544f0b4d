#include "plot.hpp"

#include "settings.hpp"
#include "table.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace bench {

void write_plot(const std::string &file, const std::string &title, const std::string &x_label,
                std::vector<Series> lines) {
    const double left = 70, right = 560, top = 45, bottom = 350, label_height = 16;
    Points all;
    for (Series &line : lines) {
        auto missing = [](Point p) { return std::isnan(p.y); };
        line.points.erase(std::remove_if(line.points.begin(), line.points.end(), missing),
                          line.points.end());
        for (Point p : line.points) all.push_back({std::log10(p.x), std::log10(p.y)});
    }
    if (all.empty()) return;
    auto [low, high] = bounds(all);
    low.y = std::floor(low.y), high.y = std::ceil(high.y);
    if (low.x == high.x) return;
    auto across = [&, low = low, high = high](double x) {
        return std::round(left + (right - left) * (std::log10(x) - low.x) / (high.x - low.x));
    };
    auto up = [&, low = low, high = high](double y) {
        return std::round(bottom - (bottom - top) * (std::log10(y) - low.y) / (high.y - low.y));
    };

    std::ofstream svg(file);
    auto text = [&](double x, double y, const char *anchor, const std::string &colour,
                    const std::string &words) {
        svg << "<text x='" << x << "' y='" << y << "' text-anchor='" << anchor << "' fill='"
            << colour << "'>" << words << "</text>\n";
    };
    svg << "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 400' font-family='sans-serif' "
           "font-size='13'>\n<rect width='720' height='400' fill='white'/>\n";
    text(left, 24, "start", "black", title);
    text((left + right) / 2, bottom + 40, "middle", "#444", x_label);
    for (double decade = low.y; decade <= high.y; decade++) {
        double y = up(std::pow(10, decade));
        svg << "<path d='M" << left << " " << y << "H" << right << "' stroke='#ddd'/>\n";
        text(left - 8, y + 4, "end", "#444", duration(std::pow(10, decade)));
    }
    for (double decade = std::ceil(low.x); decade <= high.x; decade++) {
        double count = std::round(std::pow(10, decade));
        text(across(count), bottom + 20, "middle", "#444", short_count(size_t(count)));
    }

    // From the top down, so that each label can step clear of the one above.
    auto last = [](const Series &line) { return line.points.empty() ? 0 : line.points.back().y; };
    std::sort(lines.begin(), lines.end(), [&](auto &a, auto &b) { return last(a) > last(b); });
    double label_y = 0;
    for (const Series &line : lines) {
        if (line.points.empty()) continue;
        svg << "<polyline fill='none' stroke-width='2' stroke='" << line.colour << "' points='";
        for (Point p : line.points) svg << across(p.x) << "," << up(p.y) << " ";
        svg << "'/>\n";
        label_y = std::max(label_y + label_height, up(last(line)) + 4);
        text(right + 8, label_y, "start", line.colour, line.name);
    }
    if (!(svg << "</svg>\n").flush()) fail("cannot write " + file);
}

} // namespace bench
