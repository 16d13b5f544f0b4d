// Markdown tables, and the formats of their cells. Each format prints NaN as a dash.
#pragma once

#include <string>
#include <vector>

namespace bench {

// Prints each row as it comes, and nothing at all if none does.
class Table {
  public:
    Table(std::string title, std::vector<std::string> columns, std::string caption = "");
    void row(const std::vector<std::string> &cells);

  private:
    std::string title_, caption_;
    std::vector<std::string> columns_;
    bool started_ = false;
};

// Rounded to an integer, with commas.
std::string whole(double value);
// At least three significant digits.
std::string number(double value);
// 1k, 100k, 10M.
std::string short_count(size_t count);
// In ns, µs, ms or s.
std::string duration(double ns);
// In B, KiB or MiB.
std::string bytes(double count);
// "2.50×".
std::string times(double ratio);

} // namespace bench
