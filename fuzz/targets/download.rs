#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| preisblatt_fuzz::download(bytes));
