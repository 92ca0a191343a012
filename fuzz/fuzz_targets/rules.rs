//! Any rules are refused at a position within them, or give a consistent order.
#![no_main]

use uca::{Collator, Error};

libfuzzer_sys::fuzz_target!(|rules: &str| {
    match Collator::new("und", rules) {
        Ok(collator) => {
            let named: Vec<&str> = rules
                .split(['&', '<', '=', '|', '/', ' '])
                .take(24)
                .collect();
            for pair in named.windows(2) {
                uca_fuzz::check_pair(&collator, pair[0], pair[1]);
                uca_fuzz::check_pair(&collator, &pair.concat(), &pair[0].repeat(2));
            }
        }
        Err(Error::Rules { position, .. }) => {
            assert!((1..=rules.len() + 1).contains(&position.line));
            assert!((1..=rules.len() + 1).contains(&position.column));
        }
        Err(error) => assert!(matches!(error, Error::Limit(_)), "{error}"),
    }
});
