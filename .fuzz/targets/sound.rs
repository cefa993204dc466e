#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| facs_player::fuzz::sound(bytes));
