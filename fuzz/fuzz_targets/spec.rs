//! Any spec is refused with a hint, or has a canonical tag that means the same.
#![no_main]

use uca::{Collator, Error, Spec};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Spec::parse(text) {
        Ok(spec) => {
            assert_eq!(Spec::parse(&spec.canonical_tag()).as_ref(), Ok(&spec));
            assert_eq!(
                Spec::parse(&spec.locale_tag()).map(|s| s.order),
                Ok(spec.order)
            );
            Spec::doubt(text);
            let collator = Collator::from_spec(spec, "").expect("a parsed spec is usable");
            uca_fuzz::check_pair(&collator, "Ab-1", "äb 1");
        }
        Err(error) => assert!(error.hint().is_some() || matches!(error, Error::Limit(_))),
    }
});
