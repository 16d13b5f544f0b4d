#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| polyloc_fuzz::checks::casts::check(bytes));
