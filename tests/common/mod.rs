//! The rational oracle and the seeded inputs that the test files share.
#![allow(dead_code, reason = "each test file uses a part")]

pub mod agree;
pub mod distance;
pub mod hard;
pub mod number;
pub mod oracle;
pub mod planar;
pub mod point_sets;
pub mod shapes;
pub mod space;

use polyloc::{FillRule, Method, Options};
use proptest::test_runner::{Config, RngSeed};

/// A fixed seed and `cases` cases. POLYLOC_SEED and POLYLOC_CASES_FACTOR vary them.
pub fn seeded(cases: u32) -> Config {
    let number =
        |name: &str| std::env::var(name).ok().map(|text| text.parse::<u32>().expect("a number"));
    Config {
        cases: cases * number("POLYLOC_CASES_FACTOR").unwrap_or(1),
        rng_seed: RngSeed::Fixed(number("POLYLOC_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn options(method: Method, fill_rule: FillRule) -> Options {
    let mut options = Options::default();
    (options.method, options.fill_rule) = (method, fill_rule);
    options
}

/// The options with SIMD, and without.
pub fn both_paths(options: Options) -> [Options; 2] {
    let mut portable = options;
    portable.portable = true;
    [options, portable]
}

/// The plain options, with SIMD and without, and then method SCAN.
pub fn every_build() -> [Options; 3] {
    let [simd, portable] = both_paths(Options::default());
    [simd, portable, options(Method::Scan, FillRule::EvenOdd)]
}
