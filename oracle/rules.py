"""Random rule sets: both sides must refuse the same ones, and order alike under the others."""

import random
from collections import Counter
from collections.abc import Iterator

import icu78
import icu_reason
import rule_sets
import texts
from harness import Check, first_difference

Rules = list[list[str]]

# ICU's reasons for refusing rules that the engine compiles. docs/rules.md describes each.
ICU_LIMITS = {
    "contractions starting with conjoining Jamo L or V not supported",
    "contractions ending with conjoining Jamo L or L+V not supported",
    "in 'prefix|str', prefix and str must each start with an NFC boundary",
    "reset to [last implicit] not supported",
    "starred-relation string is not all NFD-inert",
    "quaternary tailoring gap too small",
}


def difference(
    check: Check, locale: str, rules: str, strings: list[str], notes: Counter[str]
) -> str | None:
    answer = check.engine.ask(locale, rules, strings)
    rules = f"[import {locale}]{rules}"
    collator = icu78.for_rules(rules)
    if collator is not None:
        return first_difference(strings, icu78.keys(collator, strings, notes), answer)
    if answer.error is None:
        reason = icu_reason.reason(rules)
        if reason not in ICU_LIMITS:
            return f"the engine accepts what ICU refuses: {reason}"
        notes[f"rule sets that only ICU refuses: {reason}"] += 1
        return None
    notes["rule sets that both refuse"] += 1
    return None


def smaller(rules: Rules) -> Iterator[Rules]:
    for index, rule in enumerate(rules):
        yield rules[:index] + rules[index + 1 :]
        for at in range(1, len(rule) if len(rule) > 2 else 0):
            yield [*rules[:index], rule[:at] + rule[at + 1 :], *rules[index + 1 :]]


def shrink(check: Check, locale: str, rules: Rules, strings: list[str]) -> str:
    """Describes the difference with as few of the rules as still show one."""
    for candidate in smaller(rules):
        if difference(check, locale, rule_sets.text(candidate), strings, Counter()):
            return shrink(check, locale, candidate, strings)
    text = rule_sets.text(rules)
    return f"{locale} with {text!a}: {difference(check, locale, text, strings, Counter())}"


def run(check: Check, rng: random.Random) -> None:
    for _ in check.times(6000):
        made = rule_sets.generate(rng)
        pieces = [*made.named, *"".join(made.named), *rng.sample(texts.AWKWARD, 4), *"abA"]
        strings = [*pieces, *rule_sets.LETTERS, *rule_sets.OTHERS, *texts.cluster(rng, pieces, 200)]
        check.collators += 1
        check.strings += len(strings)
        if difference(check, made.locale, rule_sets.text(made.rules), strings, check.notes):
            check.fail(shrink(check, made.locale, made.rules, strings))
