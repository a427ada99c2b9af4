"""Read a gettext `.po` file, and name the line of each fault.

Babel's reader cuts a text whose quote is not closed, and merges one that is given twice. An admin's
file needs both to be told. An entry with a fault is never used, so no file can break a page.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from gettext import c2py

from app.domain.messages import Listing, Message, msg

Key = str | tuple[str, str]
"""A text, or a text and its plural."""

_LINE = re.compile(
    r'(msgid_plural|msgid|msgctxt|msgstr(?:\[[0-9]\])?)?\s*"([^"\\]*(?:\\.[^"\\]*)*)"'
)
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": " ", "r": "", '"': '"', "\\": "\\"}
_BRACES = re.compile(r"\{\{|\}\}|\{([A-Za-z_][A-Za-z0-9_]*)\}|(\{[^{}]{0,40}\}|[{}])")
# XML cannot hold these, or they turn the figures beside them back to front.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-6])\s*;\s*plural\s*=([^;]+);?")
_COUNTS_TRIED = (*range(1_200), 10**4, 10**5, 10**6, 2 * 10**6)


@dataclass(frozen=True, slots=True)
class PoFault:
    line: int
    problem: Message

    @property
    def message(self) -> Message:
        return msg("Line {line}: {problem}", line=self.line, problem=self.problem)


@dataclass(slots=True)
class PoEntry:
    line: int
    is_fuzzy: bool
    is_retired: bool
    """Gone from the code. Signed and frozen records still hold it."""
    parts: dict[str, list[str]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    is_broken: bool = False

    def text(self, keyword: str) -> str:
        return "".join(self.parts.get(keyword, ()))

    @property
    def key(self) -> Key:
        text = self.text("msgid")
        return (text, self.text("msgid_plural")) if "msgid_plural" in self.parts else text

    @property
    def forms(self) -> dict[str, str]:
        return {name: self.text(name) for name in sorted(self.parts) if name.startswith("msgstr")}


@dataclass(frozen=True, slots=True)
class PluralRule:
    choose: Callable[[int], int]
    counts: tuple[list[int], ...]
    """Those that take each form."""


@dataclass(slots=True, eq=False)
class PoFile:
    entries: list[PoEntry] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)
    header_line: int = 1
    plural_rule: PluralRule | None = None
    translations: dict[Key, tuple[str, ...]] = field(default_factory=dict)
    faults: list[PoFault] = field(default_factory=list)

    def plural_form(self, key: Key, count: int) -> str | None:
        if self.plural_rule is None or key not in self.translations:
            return None
        try:
            return self.translations[key][self.plural_rule.choose(count)]
        except (ArithmeticError, IndexError):
            return None


def read_po(content: bytes) -> PoFile:
    file = PoFile()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        problem = msg("This is not UTF-8 text. Save the file as a .po file in UTF-8.")
        file.faults.append(PoFault(error.object.count(b"\n", 0, error.start) + 1, problem))
        return file
    first_lines: dict[Key, int] = {}
    for entry in list(_entries(text, file.faults)):
        key = entry.key
        if entry.is_broken or (entry.is_retired and key in first_lines):
            continue
        if first_lines.setdefault(key, entry.line) != entry.line:
            problem = msg("This text is on line {line} too. Keep one.", line=first_lines[key])
            file.faults.append(PoFault(entry.line, problem))
        elif key == "":
            _read_header(file, entry)
        else:
            file.entries.append(entry)
    for entry in file.entries:
        if not entry.is_fuzzy and any(form.strip() for form in entry.forms.values()):
            if not (faults := list(_faults_of(entry, file.plural_rule))):
                file.translations[entry.key] = tuple(entry.forms.values())
            elif not entry.is_retired:
                file.faults += faults
    file.faults.sort(key=lambda fault: fault.line)
    return file


def _entries(text: str, faults: list[PoFault]) -> Iterator[PoEntry]:
    """Each is yielded as it starts, and is whole once the next one is."""
    entry, keyword, is_fuzzy = None, "", False
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if is_retired := line.startswith("#~"):
            line = line[2:].lstrip()
        if not line or line[0] == "#" or (is_retired and line[0] == "|"):
            is_fuzzy = is_fuzzy or (line.startswith("#,") and "fuzzy" in line)
            continue
        if line.startswith(("msgid ", 'msgid"', "msgid\t")):
            entry, is_fuzzy = PoEntry(number, is_fuzzy, is_retired), False
            yield entry
        match = _LINE.fullmatch(line)
        if entry is None or match is None or match[1] == "msgctxt" or match[1] in entry.parts:
            problem = msg(
                "This line cannot be read. Start from the template, keep each text between "
                'two quotes, and write a quote inside it as \\".'
            )
            faults += [] if is_retired else [PoFault(number, problem)]
            if entry and entry.is_retired == is_retired:
                entry.is_broken = True
            continue
        keyword = match[1] or keyword
        entry.lines.setdefault(keyword, number)
        part = _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[1], escape[0]), match[2])
        entry.parts.setdefault(keyword, []).append(part)


def _read_header(file: PoFile, entry: PoEntry) -> None:
    pairs = (line.partition(":") for line in entry.text("msgstr").split("\n"))
    file.headers = {name.strip().lower(): value.strip() for name, _, value in pairs}
    file.header_line = entry.line
    rule = file.headers.get("plural-forms", "")
    # gettext's own templates say nplurals=INTEGER.
    if rule and "INTEGER" not in rule:
        file.plural_rule = _plural_rule(rule)
        if file.plural_rule is None:
            problem = msg(
                "The header’s Plural-Forms does not give each number one of its forms. "
                "Copy it from this language’s template."
            )
            file.faults.append(PoFault(entry.line, problem))


def _plural_rule(header: str) -> PluralRule | None:
    if (match := _PLURAL_FORMS.fullmatch(header)) is None:
        return None
    counts: dict[int, list[int]] = {form: [] for form in range(int(match[1]))}
    try:
        # It admits `n`, whole numbers and C's operators, and nothing else.
        choose = c2py(match[2].strip())
        for count in _COUNTS_TRIED:
            counts[choose(count)].append(count)
    except (ValueError, SyntaxError, ArithmeticError, KeyError):
        return None
    return PluralRule(choose, tuple(counts.values()))


def _faults_of(entry: PoEntry, rule: PluralRule | None) -> Iterator[PoFault]:
    key, forms = entry.key, entry.forms
    if isinstance(key, str):
        if list(forms) != ["msgstr"]:
            yield PoFault(entry.line, msg("This text has no plural. Give it one msgstr."))
        else:
            names = _placeholders(key)
            for problem in _problems(forms["msgstr"], needed=names, allowed=names):
                yield PoFault(entry.lines["msgstr"], problem)
        return
    if rule is None:
        yield PoFault(entry.line, msg("A plural needs Plural-Forms in the file’s header."))
        return
    expected = [f"msgstr[{form}]" for form in range(len(rule.counts))]
    if list(forms) != expected or not all(form.strip() for form in forms.values()):
        problem = msg(
            "The header’s Plural-Forms asks for {forms}. Fill in each, and no other.",
            forms=Listing(tuple(expected)),
        )
        yield PoFault(entry.line, problem)
        return
    one, many = map(_placeholders, key)
    for (keyword, form), counts in zip(forms.items(), rule.counts, strict=True):
        # A form for "one" or "two" may say so in words. One that also serves 21 may not.
        needed = (one & many) - {"count"} if max(counts, default=0) <= 2 else many
        for problem in _problems(form, needed=needed, allowed=one | many | {"count"}):
            yield PoFault(entry.lines[keyword], problem)


def _placeholders(text: str) -> set[str]:
    return {name for name, _ in _BRACES.findall(text) if name}


def _problems(form: str, *, needed: set[str], allowed: set[str]) -> Iterator[Message]:
    found = _BRACES.findall(form)
    names = {name for name, _ in found if name}
    if _CONTROL.search(form):
        yield msg("The translation holds a control character. Type it again.")
    elif odd := next((odd for _, odd in found if odd), None):
        yield msg(
            "“{text}” is not a placeholder. Copy those of the English text as they are, "
            "and double any other brace.",
            text=odd,
        )
    elif unknown := names - allowed:
        yield msg(
            "The English text has no {names}. Copy its placeholders as they are.",
            names=_braced(unknown),
        )
    elif missing := needed - names:
        yield msg("The translation lacks {names}. Add it.", names=_braced(missing))


def _braced(names: set[str]) -> Listing:
    return Listing(tuple(f"{{{name[:40]}}}" for name in sorted(names)[:5]))
