//! Unicode's conformance files, read from the directories that `UCA_CONFORMANCE_DIR` lists.
//!
//! A test whose file is missing is reported as ignored, or fails if `UCA_CONFORMANCE_REQUIRED` is
//! set. The standard harness could only count it as passed.

mod cldr;
mod icu;

use std::{cmp::Ordering, env, fs};

use libtest_mimic::{Arguments, Trial};
use uca::Collator;

fn main() {
    let trials = vec![
        trial(
            "CollationTest_CLDR_NON_IGNORABLE_SHORT.txt",
            cldr::non_ignorable,
        ),
        trial("CollationTest_CLDR_SHIFTED_SHORT.txt", cldr::shifted),
        trial("collationtest.txt", icu::collationtest),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trial(name: &'static str, check: fn(&str)) -> Trial {
    let directories = env::var_os("UCA_CONFORMANCE_DIR").unwrap_or_default();
    let path = env::split_paths(&directories)
        .map(|directory| directory.join(name))
        .find(|path| path.exists());
    let is_required = env::var("UCA_CONFORMANCE_REQUIRED").is_ok_and(|value| !value.is_empty());
    let is_skipped = path.is_none() && !is_required;
    let run = move || {
        check(&fs::read_to_string(
            path.ok_or("the file is missing; see docs/testing.md")?,
        )?);
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(is_skipped)
}

/// The order of two strings, or `None` if comparing either way round and their keys disagree.
fn order(collator: &Collator, a: &str, b: &str) -> Option<Ordering> {
    let by_key = collator
        .sort_key(a)
        .unwrap()
        .cmp(&collator.sort_key(b).unwrap());
    let agreed = collator.compare(a, b) == by_key && collator.compare(b, a) == by_key.reverse();
    agreed.then_some(by_key)
}

fn assert_none(failures: &[String]) {
    let first = &failures[..failures.len().min(30)];
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        first.join("\n")
    );
}
