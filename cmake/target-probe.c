/* Never compiles. Its one error names the processor, or with PROBE_SYSTEM defined the system, that
 * the C compiler builds for with all of the project's flags. The names are Rust's. */
#ifndef PROBE_SYSTEM

#if (defined(__x86_64__) && !defined(__ILP32__)) || (defined(_M_X64) && !defined(_M_ARM64EC))
#error polyloc_probe=x86_64
#elif defined(__i386__) || defined(_M_IX86)
#error polyloc_probe=i686
#elif (defined(__aarch64__) && !defined(__ILP32__) && !defined(__AARCH64EB__)) || defined(_M_ARM64)
#error polyloc_probe=aarch64
#elif defined(__arm__) && __ARM_ARCH >= 7 && !defined(__ARMEB__)
#error polyloc_probe=armv7
#elif defined(__wasm32__)
#error polyloc_probe=wasm32
#else
#error polyloc_probe=unknown
#endif

#else

#if defined(__EMSCRIPTEN__)
#error polyloc_probe=unknown-emscripten
#elif defined(__wasi__)
#error polyloc_probe=wasip1
#elif defined(__ANDROID__) && defined(__arm__)
#error polyloc_probe=linux-androideabi
#elif defined(__ANDROID__)
#error polyloc_probe=linux-android
#elif defined(_MSC_VER)
#error polyloc_probe=pc-windows-msvc
#elif defined(__MINGW32__)
#error polyloc_probe=pc-windows-gnu
#elif defined(__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__)
#error polyloc_probe=apple-darwin
#elif defined(__ENVIRONMENT_IPHONE_OS_VERSION_MIN_REQUIRED__)
#if defined(__APPLE_EMBEDDED_SIMULATOR__) && defined(__aarch64__)
#error polyloc_probe=apple-ios-sim
#else
#error polyloc_probe=apple-ios
#endif
#elif defined(__FreeBSD__)
#error polyloc_probe=unknown-freebsd
#elif defined(__linux__)
/* glibc names itself in every header, and musl on principle in none. */
#include <limits.h>
#if defined(__arm__) && !defined(__ARM_PCS_VFP)
#error polyloc_probe=unknown
#elif defined(__GLIBC__) && defined(__arm__)
#error polyloc_probe=unknown-linux-gnueabihf
#elif defined(__GLIBC__)
#error polyloc_probe=unknown-linux-gnu
#elif defined(__arm__)
#error polyloc_probe=unknown-linux-musleabihf
#else
#error polyloc_probe=unknown-linux-musl
#endif
#else
#error polyloc_probe=unknown
#endif

#endif
