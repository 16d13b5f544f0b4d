#include <polyloc.hpp>

#include <cstdio>
#include <vector>

struct Vec2 {
    float x, y;
};

int main() {
    const std::vector<Vec2> corners{{0, 0}, {4, 0}, {0, 4}};
    const auto triangle = polyloc::Polygon::create(corners);
    std::printf("%d\n%d\n%d\n", triangle.locate(1, 1), triangle.locate(2, 2),
                triangle.locate(3, 3));
}
