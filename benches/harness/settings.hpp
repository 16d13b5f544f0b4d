// What the command line asked for, and how a run fails.
#pragma once

#include <string>

namespace bench {

struct Settings {
    std::string data_folder, plot_file, row;
    // Suites leave out their largest inputs.
    bool quick;
    // When false, suites neither build nor time peers.
    bool peers;
};
extern Settings settings;

// Whether --row lets this row run. Ask before making its workload.
bool wanted(const std::string &label);

// Reports a wrong answer. The run goes on, and ends with a failing status.
void fail(const std::string &message);

[[noreturn]] void die(const std::string &message);

bool add_suite(const char *name, void (*run)());

} // namespace bench
