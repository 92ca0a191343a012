//! Comparison agrees with the keys under every spec, and no bytes make the engine panic.
#![no_main]

use uca_fuzz::{AnySpec, Text};

libfuzzer_sys::fuzz_target!(|input: (AnySpec, [Text; 3], &[u8])| {
    let (spec, [Text(prefix), Text(a), Text(b)], bytes) = input;
    let collator = spec.collator();
    uca_fuzz::check_pair(&collator, &a, &b);
    // Comparison skips a shared prefix, and must back up far enough.
    uca_fuzz::check_pair(&collator, &format!("{prefix}{a}"), &format!("{prefix}{b}"));

    collator.sort_key(bytes).expect("a short key");
    collator.compare(bytes, &bytes[..bytes.len() / 2]);
    collator.hash(bytes, 0);
    collator.heading(bytes);
    collator.heading_of_start(bytes);
});
