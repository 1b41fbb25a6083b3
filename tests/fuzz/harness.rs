//! Hands libFuzzer the target that `CAMPO_FUZZ_TARGET` names.

#![no_main]

use std::sync::LazyLock;

use campo::fuzz_targets::{formula, text, workbook};

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("CAMPO_FUZZ_TARGET").as_deref() {
    Ok("text") => text,
    Ok("workbook") => workbook,
    Ok("formula") => formula,
    other => panic!("CAMPO_FUZZ_TARGET is {other:?}, and must be text, workbook or formula"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
