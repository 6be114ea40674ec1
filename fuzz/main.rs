//! One libFuzzer program for all targets. `fuzz/run` builds and starts it.
#![no_main]
#![allow(missing_docs)]

use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("GEMCHECK_FUZZ_TARGET").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|input: &[u8]| gemcheck::fuzzing::feed(&TARGET, input));
