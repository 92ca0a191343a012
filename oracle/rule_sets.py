"""Makes random rule sets that use every construct of the syntax."""

import random
from dataclasses import dataclass, field

import icu78
import settings

LETTERS = "abcdehlxyzABCHXZ"
OTHERS = (
    "\u00e4\u00e5\u00c4\u00e9\u1ec7\u00df\u00e6\u0142\u01c5\u03b1\u03a9\u0438\u0439"
    "\u0300\u0301\u0308\u0323\u0327\u030a019 -_.'&#+$\u00b7\x01"
    "\u304b\u30ab\u304c\u30fc\u4e00\u4e8c\u0e40\u0e01\U0001f600\U00020000"
)
POSITIONS = [
    f"[{end} {name}]"
    for end in ("first", "last")
    for name in (
        "tertiary ignorable",
        "secondary ignorable",
        "primary ignorable",
        "variable",
        "regular",
        "implicit",
        "trailing",
    )
]
LOCALES = ["cs", "da", "de-u-co-phonebk", "hu", "lt", "ru", "th", "tr", "vi"]
OPERATORS = ["<", "<", "<", "<<", "<<", "<<<", "<<<", "<<<<", "=", ";", ","]
SETTINGS = {
    "strength": ["1", "2", "3", "4", "I"],
    "alternate": ["shifted", "non-ignorable"],
    "backwards": ["2"],
    "caseLevel": ["on", "off"],
    "caseFirst": ["upper", "lower", "off"],
    "numericOrdering": ["on", "off"],
    "normalization": ["on"],
    "hiraganaQ": ["off"],
    "maxVariable": ["space", "punct", "symbol", "currency"],
    "optimize": ["[a-z]", "[\\u00c0-\\u00ff]"],
    "suppressContractions": ["[\u0418\u0438]", "[\u0e40-\u0e44]", "[lL\u00b7]", "[a-h]"],
    "import": ["de-u-co-phonebk", "es-u-co-trad", "cs", "da", "fr-CA", "el", "und-u-co-eor"],
}


@dataclass
class RuleSet:
    """A list of rules, each a list of clauses, and the strings that they name."""

    rng: random.Random
    rules: list[list[str]] = field(default_factory=list)
    named: list[str] = field(default_factory=list)
    locale: str = "und"
    # After [before 2] or [before 3] on a tailored letter, ICU takes the new letters for ignorables
    # in later resets, and drops their case. So such a chain comes last, and case settings go.
    is_final: bool = False

    def string(self) -> str:
        rng = self.rng
        if self.named and rng.random() < 0.3:
            text = rng.choice(self.named)
        else:
            length = rng.choice([1, 1, 1, 1, 2, 2, 3])
            text = "".join(rng.choice(rng.choice([LETTERS, OTHERS])) for _ in range(length))
            text += "\uac01" if rng.random() < 0.02 else ""
        self.named.append(text)
        return "".join(map(self.quote, text))

    def quote(self, c: str) -> str:
        if c.isalnum() or not c.isascii():
            return c
        return "\\" + c if c == "'" or self.rng.random() < 0.5 else f"'{c}'"

    def relation(self, operator: str) -> str:
        rng = self.rng
        if operator not in ";," and rng.random() < 0.15:
            first = rng.choice("adpAX1\u03b1\u4e00")
            run = [chr(ord(first) + step) for step in range(rng.randint(1, 4))]
            self.named += run
            return f"{operator}*" + rng.choice(["".join(run), f"{run[0]}-{run[-1]}"])
        clause = self.string()
        if rng.random() < 0.08:
            clause = f"{self.string()}|{clause}"
            self.named.append(self.named[-1] + self.named[-2])
        if rng.random() < 0.1:
            clause += f"/{self.string()}"
        return operator + rng.choice(["", " "]) + clause

    def chain(self) -> list[str]:
        rng = self.rng
        operators = rng.choices(OPERATORS, k=rng.randint(1, 4))
        before = ""
        if rng.random() < 0.25:
            level = rng.randint(1, 3)
            before = f"[before {level}]"
            if rng.random() < 0.95:
                operators = ["<" * level, *("<" * rng.randint(level, 3) for _ in operators[1:])]
        earlier = set(icu78.nfd("".join(self.named)))
        if rng.random() < 0.12:
            anchor, touched = rng.choice(POSITIONS), bool(earlier)
        else:
            anchor = self.string()
            touched = not earlier.isdisjoint(icu78.nfd(self.named[-1]))
        imported = self.locale != "und" or "[import" in text(self.rules)
        self.is_final = before in ("[before 2]", "[before 3]") and (touched or imported)
        return [f"&{before}{anchor}", *map(self.relation, operators)]

    def setting(self) -> list[str]:
        rng = self.rng
        if rng.random() < 0.15:
            return [f"[reorder {' '.join(settings.reorder_codes(rng))}]"]
        name = rng.choice(list(SETTINGS))
        return [rng.choice([f"[{name} {rng.choice(SETTINGS[name])}]"] * 9 + ["# a <comment>\n"])]


def generate(rng: random.Random) -> RuleSet:
    made = RuleSet(rng, locale=rng.choice(LOCALES) if rng.random() < 0.1 else "und")
    for _ in range(rng.randint(1, 5)):
        made.rules.append(made.setting() if rng.random() < 0.25 else made.chain())
        if made.is_final:
            made.rules.append(["[caseFirst off][caseLevel off]"])
            return made
    if rng.random() < 0.1:
        # A slip of the hand, which may or may not leave valid rules.
        rule = rng.choice(made.rules)
        if rule[0].startswith(("[optimize", "[suppress", "[reorder", "[import")):
            return made  # Sets and names follow other rules than ICU's: see docs/rules.md.
        index = rng.randrange(len(rule))
        at = rng.randrange(len(rule[index]))
        slip = rng.choice(["", "", *"&<=|/'[]*- "])
        rule[index] = rule[index][:at] + slip + rule[index][at + 1 :]
    return made


def text(rules: list[list[str]]) -> str:
    return "\n".join(" ".join(rule) for rule in rules)
