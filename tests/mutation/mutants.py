"""Finds the checks in C source, and puts each behind the switch of switch.c.

A mutant fixes one term of a condition at the value that lets the input through. The term is still
evaluated, so its side effects stay. These are the conditions:

- of an `if` whose block leaves or records a failure. Each alternative of an || is dropped in turn;
- of an `if` whose block returns success, or of any other that has an &&. Each requirement is
  dropped in turn;
- of a ?: that picks between a failure and something else;
- a term `... == CORBEL_OK`, which keeps a step from following a failure;
- a chain of && or || that is returned or assigned. Each of its terms is dropped in turn;
- a comparison that is returned, and what `demand` is given.

The source is read as tokens, which is enough where every block has braces.
"""
import collections
import re
import zlib

TOKEN = re.compile(r"""(?P<ignored> /\*.*?\*/ | //[^\n]* | ^[ ]*\#(?:\\\n|[^\n])* )
                       | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \w+
                       | && | \|\| | -> | <<=? | >>=? | [-+*/%&|^<>=!]= | \S""",
                   re.VERBOSE | re.DOTALL | re.MULTILINE)
CLOSER = {"(": ")", "[": "]", "{": "}"}
ASSIGNMENTS = {"=", "|=", "&=", "+=", "-="}
COMPARISONS = {"==", "!=", "<", "<=", ">", ">="}
LEAVES_OR_FAILS = re.compile(r"\b(return|continue|break|CORBEL_ERR_\w+|status =)"
                             r"|(reject|refuse|fail|fault)\w* \(")
FAILURE = re.compile(r'CORBEL_ERR_|^"|(reject|refuse|fail|fault)\w* \(')


class Mutant(collections.namedtuple("Mutant", "key line start end value")):
    """The key names the file, the function and the term, and so outlasts a change of lines."""

    @property
    def number(self):
        return zlib.crc32(self.key.encode()) or 1


class Source:
    """A span is a range of indexes of tokens."""

    def __init__(self, text):
        self.matches = [match for match in TOKEN.finditer(text) if not match["ignored"]]
        self.tokens = [match[0] for match in self.matches]
        self.partner = {}
        opened = []
        for at, token in enumerate(self.tokens):
            if token in CLOSER:
                opened.append(at)
            elif token in CLOSER.values():
                self.partner[at] = opened.pop()
                self.partner[self.partner[at]] = at

    def words(self, span):
        return " ".join(self.tokens[span.start:span.stop])

    def inside(self, opener):
        return range(opener + 1, self.partner[opener])

    def outermost(self, span):
        """The indexes that are in no bracket, with the opening brackets."""
        at = span.start
        while at < span.stop:
            yield at
            at = max(at, self.partner.get(at, at)) + 1

    def split(self, span, separator):
        cuts = [at for at in self.outermost(span) if self.tokens[at] == separator]
        return [range(a + 1, b) for a, b in zip([span.start - 1, *cuts], [*cuts, span.stop])]

    def functions(self):
        for at in self.outermost(range(len(self.tokens))):
            if self.tokens[at] == "{" and self.tokens[at - 1] == ")":
                name = self.tokens[self.partner[at - 1] - 1]
                if name.isidentifier():
                    yield name, self.inside(at)

    def expression_from(self, start, stops=(";", ",")):
        at = start
        while self.tokens[at] not in (*stops, *CLOSER.values()):
            at = max(at, self.partner.get(at, at)) + 1
        return range(start, at)

    def expression_before(self, stop, stops=()):
        at = stop - 1
        while self.tokens[at] not in (*stops, *CLOSER, *ASSIGNMENTS, ";", ",", "?", ":", "return"):
            at = min(at, self.partner.get(at, at)) - 1
        return range(at + 1, stop)

    def unwrapped(self, span, value):
        """Without the parentheses, negations and hints around all of it."""
        for prefix in ([], ["!"], ["UNLIKELY"], ["!", "UNLIKELY"]):
            opener = span.start + len(prefix)
            if (self.tokens[span.start:opener + 1] == [*prefix, "("]
                    and self.partner[opener] == span.stop - 1):
                return self.unwrapped(self.inside(opener), value != ("!" in prefix))
        return span, value

    def terms(self, span, value):
        """The least changes that each take a condition towards that value."""
        span, value = self.unwrapped(span, value)
        if len(self.split(span, "?")) > 1:
            return [(span, value)]
        for operator, neutral in (("||", False), ("&&", True)):
            parts = [self.terms(part, value) for part in self.split(span, operator) if part != span]
            if parts and value != neutral:  # any one part decides the whole
                parts = [terms for terms in parts if len(terms) > 1] or [[(span, value)]]
            if parts:
                return [term for terms in parts for term in terms]
        return [(span, value)]

    def checks_of_if(self, at):
        condition = self.inside(at + 1)
        block = self.words(self.inside(condition.stop + 1))
        is_guard = len(self.split(condition, "&&")) > 1 and not LEAVES_OR_FAILS.search(block)
        if is_guard or re.search(r"return (CORBEL_OK|true) ;$", block):
            yield from self.terms(condition, True)
        # A function's `true` may be good news or bad, so that block is dropped too.
        if LEAVES_OR_FAILS.search(block) and not block.endswith("return CORBEL_OK ;"):
            terms = self.terms(condition, False)
            yield from (term for term in terms if not self.is_test_for_success(term[0]))

    def is_test_for_success(self, span):
        return len(self.split(span, "&&")) == 1 and self.words(span).endswith("== CORBEL_OK")

    def checks_of_choice(self, at):
        first = self.expression_from(at + 1, [":"])
        second = self.expression_from(first.stop + 1)
        for failure, other, value in ((first, second, False), (second, first, True)):
            if FAILURE.search(self.words(failure)) and not FAILURE.search(self.words(other)):
                return self.terms(self.expression_before(at), value)
        if self.words(first) == "CORBEL_OK":
            return self.terms(self.expression_before(at), True)
        return []

    def checks_of_chain(self, at):
        span = self.expression_from(at + 1)
        if len(self.split(span, "?")) == 1:
            for operator, neutral in (("||", False), ("&&", True)):
                if len(self.split(span, operator)) > 1:
                    return self.terms(span, neutral)
            if self.tokens[at] == "return" and any(self.tokens[i] in COMPARISONS
                                                   for i in self.outermost(span)):
                return [(span, True)]
        return []

    def checks(self, body):
        for at in body:
            token = self.tokens[at]
            if token == "if":
                yield from self.checks_of_if(at)
            elif token == "?":
                yield from self.checks_of_choice(at)
            elif token in ("return", "="):
                yield from self.checks_of_chain(at)
            elif token == "demand":
                yield from self.terms(self.expression_from(at + 2), True)
            elif token == "CORBEL_OK" and self.tokens[at - 1] == "==":
                yield self.expression_before(at + 1, ["&&", "||"]), True


def mutants_of(path, text):
    source = Source(text)
    seen = collections.Counter()
    for function, body in source.functions():
        checks = {(span.start, span.stop, value) for span, value in source.checks(body)}
        for first, stop, value in sorted(checks):
            start, end = source.matches[first].start(), source.matches[stop - 1].end()
            term = " ".join(text[start:end].split())
            key = f"{path} {function}: {term} => {str(value).lower()}"
            seen[key] += 1
            key += f" #{seen[key]}" if seen[key] > 1 else ""
            yield Mutant(key, text.count("\n", 0, start) + 1, start, end, value)


def with_switches(text, mutants):
    """Every line stays where it was."""
    insertions = [(m.start, -m.end, f"mutant_switch({m.number}U, {m.value:d}, ") for m in mutants]
    insertions += [(m.end, 0, ")") for m in mutants]
    for at, _, insertion in sorted(insertions, reverse=True):
        text = text[:at] + insertion + text[at:]
    return text
