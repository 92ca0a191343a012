//! Answers each line of JSON on standard input with the engine's order of its strings, and
//! their headings.

use std::io::{self, BufRead};

use serde::{Deserialize, Serialize};
use uca::{Collator, Error, Order};

#[derive(Deserialize)]
struct Request {
    spec: String,
    rules: String,
    strings: Vec<String>,
}

#[derive(Serialize, Default)]
struct Answer {
    error: Option<String>,
    /// The tag of the tailoring that the spec resolves to.
    tailoring: Option<String>,
    /// For each string, a number that sorts as its key does.
    ranks: Vec<usize>,
    /// The pairs of strings for which comparison or the hash disagrees with the keys.
    inconsistent: Vec<(usize, usize)>,
    /// All of the spec's headings.
    alphabet: Vec<String>,
    /// The heading of each string.
    headings: Vec<String>,
}

fn answer(
    Request {
        spec,
        rules,
        strings,
    }: &Request,
) -> Result<Answer, Error> {
    let collator = Collator::new(spec, rules)?;
    let keys = strings.iter().map(|text| collator.sort_key(text));
    let keys = keys.collect::<Result<Vec<_>, _>>()?;
    let mut sorted: Vec<usize> = (0..strings.len()).collect();
    sorted.sort_by_key(|&index| &keys[index]);
    let neighbours = sorted.windows(2).map(|pair| (pair[0], pair[1]));

    let mut ranks = vec![0; strings.len()];
    for (a, b) in neighbours.clone() {
        ranks[b] = ranks[a] + usize::from(keys[a] != keys[b]);
    }
    let disagrees = |&(a, b): &(usize, usize)| {
        let by_key = keys[a].cmp(&keys[b]);
        let (a, b) = (&strings[a], &strings[b]);
        collator.compare(a, b) != by_key
            || (by_key.is_eq() && collator.hash(a, 0) != collator.hash(b, 0))
    };
    let as_given = (1..strings.len()).map(|index| (index, index - 1));
    Ok(Answer {
        error: None,
        tailoring: match collator.spec().order {
            Order::Cldr(tailoring) => Some(tailoring.tag()),
            Order::CodePoint | Order::Ducet => None,
        },
        inconsistent: neighbours.chain(as_given).filter(disagrees).collect(),
        ranks,
        alphabet: collator.headings().into_iter().map(String::from).collect(),
        headings: (strings.iter().map(|text| collator.heading(text).to_owned())).collect(),
    })
}

fn main() -> io::Result<()> {
    for line in io::stdin().lock().lines() {
        let answer = answer(&serde_json::from_str(&line?)?).unwrap_or_else(|error| Answer {
            error: Some(error.to_string()),
            ..Answer::default()
        });
        println!("{}", serde_json::to_string(&answer)?);
    }
    Ok(())
}
