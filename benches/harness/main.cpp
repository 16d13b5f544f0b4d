// Runs the suite that scripts/bench names.
#include "settings.hpp"

#include <cstdio>
#include <cstdlib>
#include <map>

namespace bench {

Settings settings;
static int failures;

static std::map<std::string, void (*)()> &suites() {
    static std::map<std::string, void (*)()> all;
    return all;
}

bool add_suite(const char *name, void (*run)()) { return suites().emplace(name, run).second; }

bool wanted(const std::string &label) { return label.find(settings.row) != std::string::npos; }

void fail(const std::string &message) {
    std::fprintf(stderr, "bench: %s\n", message.c_str());
    failures++;
}

void die(const std::string &message) {
    fail(message);
    std::exit(1);
}

} // namespace bench

int main(int count, char **arguments) {
    using namespace bench;
    if (count != 7) die("run this through scripts/bench");
    settings = {arguments[1], arguments[2], arguments[3], *arguments[4] == '1',
                *arguments[5] == '1'};
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    suites().at(arguments[6])();
    return failures != 0;
}
