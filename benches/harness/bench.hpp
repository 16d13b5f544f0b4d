// What a suite includes: registration, settings, timing, tables, workloads and polyloc's handles.
#pragma once

#include "comparison.hpp"
#include "handles.hpp"
#include "settings.hpp"
#include "table.hpp"
#include "workloads.hpp"

// Defines a suite. It must start a line, where scripts/bench looks for it.
#define BENCH_SUITE(name)                                                                          \
    static void suite_##name();                                                                    \
    static const bool registered_##name = bench::add_suite(#name, suite_##name);                   \
    static void suite_##name()
