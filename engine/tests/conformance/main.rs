//! Unicode's conformance files, read from the directory that `UCA_CONFORMANCE_DIR` names.

mod cldr;
mod icu;

use std::{cmp::Ordering, env, fs, io::Write, path::Path};

use uca::Collator;

/// The text of a file. If it is missing, says so and gives `None`, or fails if
/// `UCA_CONFORMANCE_REQUIRED` is set.
fn read(name: &str, source: &str) -> Option<String> {
    let path = env::var_os("UCA_CONFORMANCE_DIR").map(|directory| Path::new(&directory).join(name));
    if let Some(path) = path.filter(|path| path.exists()) {
        return Some(fs::read_to_string(path).unwrap());
    }
    let advice = format!("Get it from {source}, and set UCA_CONFORMANCE_DIR to its directory.");
    let required = env::var("UCA_CONFORMANCE_REQUIRED").is_ok_and(|value| !value.is_empty());
    assert!(!required, "{name} is missing. {advice}");
    // Unlike eprintln!, this is not captured by the test harness.
    let notice = format!("SKIPPED {name}. {advice}\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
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
