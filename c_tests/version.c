/* The library is the version that the header describes. */
#include "check.h"

int main(void) {
    uint32_t version = polyloc_version();
    CHECK_EQ(version, POLYLOC_VERSION);
    CHECK_EQ(version / 1000000, POLYLOC_VERSION_MAJOR);
    CHECK_EQ(version / 1000 % 1000, POLYLOC_VERSION_MINOR);
    CHECK_EQ(version % 1000, POLYLOC_VERSION_PATCH);
    return checks_done();
}
