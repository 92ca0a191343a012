//! Usage: engine-bench FILE
//!
//! Reads requests from standard input, each `WORK<tab>COLLATOR<tab>SPEC<tab>RULES`, does that work
//! on the lines of FILE, and prints one number: seconds for `key` and `sort`, mean bytes for `size`.

mod icu4c;

use std::{cmp::Ordering, env, error::Error, fs, hint::black_box, io, time::Instant};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let file = fs::read_to_string(env::args().nth(1).ok_or("usage: engine-bench FILE")?)?;
    let rows: Vec<&str> = file.lines().collect();
    for request in io::stdin().lines() {
        let request = request?;
        let [work, collator, spec, rules] = request.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("malformed request: {request}").into());
        };
        println!("{}", measure(&rows, work, collator, spec, rules)?);
    }
    Ok(())
}

/// Every collator starts from UTF-8, has its locale's defaults, and reuses one buffer for keys.
fn measure(rows: &[&str], work: &str, collator: &str, spec: &str, rules: &str) -> Result<f64> {
    let uca = || uca::Collator::new(spec, rules);
    let icu4c = || icu4c::Collator::new(spec).ok_or("ICU4C refuses the locale");
    let icu4x = || -> Result<icu_collator::CollatorBorrowed> {
        let locale: icu_locale_core::Locale = spec.parse().map_err(|e| format!("{e}"))?;
        Ok(icu_collator::Collator::try_new(
            locale.into(),
            Default::default(),
        )?)
    };
    Ok(match (work, collator) {
        ("size", "uca") => {
            let collator = uca()?;
            let sizes = rows
                .iter()
                .map(|row| collator.with_sort_key(row, <[u8]>::len));
            sizes.sum::<std::result::Result<usize, _>>()? as f64 / rows.len() as f64
        }
        ("key", "uca") => {
            let collator = uca()?;
            time_keys(rows, |row| {
                collator.with_sort_key(row, consume).expect("a short key")
            })
        }
        ("key", "icu4c") => {
            let (collator, mut buffer) = (icu4c()?, vec![0; 1 << 16]);
            time_keys(rows, |row| consume(collator.key(row, &mut buffer)))
        }
        ("key", "icu_collator") => {
            let (collator, mut buffer) = (icu4x()?, Vec::new());
            time_keys(rows, |row| {
                buffer.clear();
                let Ok(()) = collator.write_sort_key_to(row, &mut buffer);
                consume(&buffer);
            })
        }
        ("sort", "uca") => {
            let collator = uca()?;
            time_sort(rows, |a, b| collator.compare(a, b))
        }
        ("sort", "icu4c") => {
            let collator = icu4c()?;
            time_sort(rows, |a, b| collator.compare(a, b))
        }
        ("sort", "icu_collator") => {
            let collator = icu4x()?;
            time_sort(rows, |a, b| collator.compare(a, b))
        }
        // feruca has none of these languages' tailorings, so it sorts in root order.
        ("sort", "feruca") => {
            let mut collator = feruca::Collator::new(feruca::Tailoring::default(), false, false);
            time_sort(rows, |a, b| collator.collate(a, b))
        }
        _ => return Err(format!("{collator} cannot do {work}").into()),
    })
}

fn consume(key: &[u8]) {
    black_box(key);
}

fn time_keys(rows: &[&str], mut key: impl FnMut(&str)) -> f64 {
    let start = Instant::now();
    for row in rows {
        key(row);
    }
    start.elapsed().as_secs_f64()
}

fn time_sort(rows: &[&str], mut compare: impl FnMut(&str, &str) -> Ordering) -> f64 {
    let mut rows = rows.to_vec();
    let start = Instant::now();
    rows.sort_unstable_by(|a, b| compare(a, b));
    black_box(&rows);
    start.elapsed().as_secs_f64()
}
