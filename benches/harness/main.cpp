// Runs the suites that scripts/bench names.
#include "settings.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>
#include <thread>
#include <vector>

namespace bench {

Settings settings;
static int failures;
static std::vector<double> bests;
static size_t measurement;

static std::map<std::string, void (*)()> &suites() {
    static std::map<std::string, void (*)()> all;
    return all;
}

bool add_suite(const char *name, void (*run)()) { return suites().emplace(name, run).second; }

bool wanted(const std::string &label) { return label.find(settings.row) != std::string::npos; }

double best_yet(double ns) {
    if (measurement == bests.size()) bests.push_back(ns);
    double &best = bests[measurement++];
    return best = std::min(best, ns);
}

void fail(const std::string &message) {
    std::fprintf(stderr, "bench: %s\n", message.c_str());
    failures++;
}

void die(const std::string &message) {
    fail(message);
    std::exit(1);
}

static std::string processor() {
    std::ifstream info("/proc/cpuinfo");
    for (std::string line; std::getline(info, line);)
        if (line.rfind("model name", 0) == 0) return line.substr(line.find(':') + 2);
    return "Unknown processor";
}

} // namespace bench

int main(int count, char **arguments) {
    using namespace bench;
    if (count < 7) die("run this through scripts/bench");
    settings = {arguments[1],         arguments[2],         arguments[3],
                *arguments[4] == '1', *arguments[5] == '1', false};
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    std::printf("%s, %u hardware threads; peers built by C++ compiler %s at -O3.\n",
                processor().c_str(), std::thread::hardware_concurrency(), __VERSION__);
    for (int i = 7; i < count; i++) {
        bests.clear();
        for (int left = std::atoi(arguments[6]); left > 0; left--) {
            measurement = 0, settings.is_last_round = left == 1;
            suites().at(arguments[i])();
        }
    }
    return failures != 0;
}
