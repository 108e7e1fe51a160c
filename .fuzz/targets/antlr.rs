#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| terp::testing::fuzz::antlr(bytes));
