#include "table.hpp"

#include <cmath>
#include <cstdio>

namespace bench {

static const char *const NOT_RUN = "–";

static void print_row(const std::vector<std::string> &cells) {
    for (const auto &cell : cells) std::printf("| %s ", cell.c_str());
    std::puts("|");
}

Table::Table(std::string title, std::vector<std::string> columns, std::string caption)
    : title_(std::move(title)), caption_(std::move(caption)), columns_(std::move(columns)) {}

void Table::row(const std::vector<std::string> &cells) {
    if (!started_) {
        std::printf("\n### %s\n\n", title_.c_str());
        if (!caption_.empty()) std::printf("%s\n\n", caption_.c_str());
        print_row(columns_);
        std::vector<std::string> rule(columns_.size(), "--:");
        rule[0] = "---";
        print_row(rule);
        started_ = true;
    }
    print_row(cells);
}

std::string whole(double value) {
    if (!std::isfinite(value)) return NOT_RUN;
    std::string digits = std::to_string(std::llround(value));
    for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
    return digits;
}

std::string number(double value) {
    if (!(std::abs(value) < 99.95)) return whole(value);
    char text[16];
    std::snprintf(text, sizeof text, "%.*f", value < 9.995 ? 2 : 1, value);
    return text;
}

std::string short_count(size_t count) {
    if (count >= 1000000 && count % 1000000 == 0) return std::to_string(count / 1000000) + "M";
    if (count >= 1000 && count % 1000 == 0) return std::to_string(count / 1000) + "k";
    return std::to_string(count);
}

static std::string scaled(double value, double step, const std::vector<const char *> &units) {
    if (!std::isfinite(value)) return NOT_RUN;
    size_t unit = 0;
    for (; value >= step && unit + 1 < units.size(); unit++) value /= step;
    return number(value) + units[unit];
}

std::string duration(double ns) { return scaled(ns, 1000, {" ns", " µs", " ms", " s"}); }
std::string bytes(double count) { return scaled(count, 1024, {" B", " KiB", " MiB"}); }
std::string times(double ratio) { return scaled(ratio, 1, {"×"}); }

} // namespace bench
