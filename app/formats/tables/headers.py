"""One grammar for every header: a name, a description, a unit, a year, or something else."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.domain.messages import Listing, msg
from app.formats.numbers import excerpt
from app.formats.tables import flow_codes
from app.formats.tables.choices import ADDED, IGNORE, header_key
from app.formats.tables.columns import NUMERIC_KINDS, Column, Kind
from app.formats.tables.header_units import (
    mass_unit,
    mass_words,
    names_a_unit,
    yearly,
)
from app.formats.tables.headings import (
    IGNORED,
    UNKNOWN,
    ColumnHeading,
    not_a_mass,
    not_understood,
    only_about,
)
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.quantity_headers import QuantityHeaders
from app.formats.tables.words import CODE, SIGNS, Word, as_written, squashed, taken_apart, words_of

_LONGEST_NAME_WORDS = 12
_MOST_REMEMBERED = 5_000
_BARE_YEAR = re.compile(r"\s*((?:19|20|21)\d\d)(?:\.0)?\s*(?:[*¹²³]+|[(\[]\w[)\]])?\s*")


class HeaderMatcher:
    def __init__(self, columns: Sequence[Column], chosen: Mapping[str, str] | None = None) -> None:
        self.columns, self.chosen = columns, chosen or {}
        self._by_name = {column.name: column for column in columns}
        self._named = {
            squashed(words_of(header)): column
            for column in columns
            for header in (*column.aliases, column.name)
        }
        self._codes = {squashed(words_of(each.name)): each for each in columns if each.labelled}
        self._quantities = QuantityHeaders(columns)
        self.runs = next((column for column in columns if column.split_run), None)
        self._known: dict[str, ColumnHeading] = {}

    def column(self, header: str) -> Column | None:
        return self.heading(header).column

    def heading(self, header: str, nearby: str = "") -> ColumnHeading:
        """`nearby` is from a cell above or beside it, whose unknown words do not matter."""
        if not header.strip():
            return UNKNOWN
        if self.chosen and (target := self.chosen.get(header_key(header))):
            return self.as_chosen(f"{header} ({nearby})" if nearby else header, target)
        if nearby:
            return self._read(header, nearby)
        if (heading := self._known.get(header)) is None:
            heading = self._read(header, "")
            if len(self._known) < _MOST_REMEMBERED:
                self._known[header] = heading
        return heading

    def under_labels(self, headers: Sequence[str], labels: Sequence[str]) -> list[ColumnHeading]:
        """Labels may be in any language. Among those in a known one, a strange one is asked."""
        words = [taken_apart(words_of(label[:LONGEST_TEXT])) if label else [] for label in labels]
        describes = [any("own" in word.senses for word in each) for each in words]
        headings = [self.heading(*each) for each in zip(headers, labels, strict=True)]
        for at, heading in enumerate(headings if any(describes) else ()):
            strange = next((w.text for w in words[at] if w.text.isalpha() and not w.senses), None)
            # One that stands over several flows is the name of their group.
            is_loose = describes[at] or heading.is_chosen or labels.count(labels[at]) > 1
            if strange and not is_loose and heading.column and heading.column.labelled:
                headings[at] = not_understood(heading.column, as_written(strange, labels[at]))
        return headings

    def as_chosen(self, header: str, target: str) -> ColumnHeading:
        """The person says what the column is. Its unit still counts, unless they give one."""
        if target == IGNORE:
            return IGNORED
        said = self._read(target, "")
        if not (column := said.column):
            problem = msg(
                "This table has no column “{name}”. Choose {names}.",
                name=excerpt(target),
                names=Listing(tuple(self._by_name), "or"),
            )
            return ColumnHeading(doubt=problem, is_chosen=True)
        words = words_of(header[:LONGEST_TEXT])
        years = {word.year for word in words if word.year}
        said = replace(
            said,
            overruled_year=years.pop() if len(years) == 1 else None,
            run=self.split_run(header)[1] if column.kind in NUMERIC_KINDS else "",
            is_added=column.kind is Kind.MASS and target.lstrip().startswith(ADDED),
        )
        if said.mass_unit or said.unit or column.kind not in NUMERIC_KINDS:
            return replace(said, is_chosen=True, is_unit_chosen=True)
        if column.kind is Kind.MASS:
            mass = mass_words([word for word in words if word.text != "pct"])
            if mass.is_other:
                sign = ADDED if said.is_added else ""
                return replace(not_a_mass(column, words, sign), is_chosen=True)
            return replace(said, mass_unit=mass.unit, is_chosen=True)
        shown = [word for word in words if "units" in word.senses or word.text == "/"]
        has_unit = squashed(shown) and not column.units
        heading = self._quantities.number(column, shown, header) if has_unit else said
        return replace(heading, is_chosen=True, run=said.run)

    def _read(self, header: str, nearby: str) -> ColumnHeading:
        heading = self._of_a_run(header, nearby) or self._parse(header, nearby)
        if not heading.unknown:
            return heading
        word = as_written(heading.unknown, f"{header} {nearby}"[:LONGEST_TEXT])
        return replace(heading, doubt=not_understood(heading.concerns[0], word).doubt)

    def split_run(self, header: str) -> tuple[str, str]:
        """The header less the run that it names, and that run."""
        split = self.runs.split_run if self.runs else None
        return split(header[:LONGEST_TEXT]) if split else (header, "")

    def _of_a_run(self, header: str, nearby: str) -> ColumnHeading | None:
        """With no other name, it is the first figure of the table that its unit fits."""
        rest, run = self.split_run(header)
        if not run:
            return None
        headers = [rest]
        if not rest or names_a_unit(rest):
            figures = (each for each in self.columns if each.kind in NUMERIC_KINDS)
            headers = [f"{each.aliases[0]} {rest}" for each in figures if each.required]
        found = [self._parse(each, nearby) for each in headers]
        best = max(found, key=lambda heading: heading.column is not None)
        return replace(best, run=run) if best.is_quantity else None

    def _parse(self, header: str, nearby: str) -> ColumnHeading:
        if bare := _BARE_YEAR.fullmatch(header):
            return ColumnHeading(year=int(bare[1]))
        if header.strip().isdecimal() and (column := self._codes.get(f"o{header.strip()}")):
            # Typed as 05, saved as 5: to ignore it would drop a flow from every balance.
            problem = msg(
                "This header is a bare digit. If it stands for {flow}, say so, or write that, "
                "with the letter O.",
                flow=column.name,
            )
            return ColumnHeading(concerns=(column,), doubt=problem, is_digit=True)
        reworded = (each.reword(header[:LONGEST_TEXT]) for each in self.columns if each.reword)
        header = next(filter(None, reworded), header)
        words = words_of(header[:LONGEST_TEXT])
        if self._codes:
            words = flow_codes.with_letter_o(words)
        extra = _nearby_words(nearby)
        column, rest = self._name_in(words)
        has_code = any(self._code(word) for word in (rest if column else words))
        if column and not column.labelled and not has_code:
            heading = self._qualified(column, rest, extra, f"{header} ({nearby})")
            if heading is not UNKNOWN:
                return heading
        return self._flow(words, extra) if any(map(self._code, words)) else UNKNOWN

    def _code(self, word: Word) -> Column | None:
        if CODE.fullmatch(word.text):
            return self._codes.get(word.text) or self._codes.get(word.text[:2])
        return self._codes.get(word.text)

    def _name_in(self, words: list[Word]) -> tuple[Column | None, list[Word]]:
        """The longest name that the header starts with, or has outside its brackets."""
        outside = [word for word in words if not word.is_bracketed]
        for count in range(min(len(words), _LONGEST_NAME_WORDS), 0, -1):
            is_whole = words[count - 1].text not in SIGNS
            if is_whole and (column := self._named.get(squashed(words[:count]))):
                return column, words[count:]
            if count == len(outside) and (column := self._named.get(squashed(outside))):
                return column, [word for word in words if word.is_bracketed]
        return None, words

    def _flow(self, words: list[Word], extra: list[Word]) -> ColumnHeading:
        coded = {word.text: column for word in words if (column := self._code(word))}
        concerns = tuple(dict.fromkeys(coded.values()))
        if flow_codes.is_formula(words, coded):
            return ColumnHeading(reason=msg("It is worked out from other columns."))
        subject = flow_codes.subject_of(words, coded)
        if subject is None or words[subject].text not in self._codes:
            problem = msg("This header names {name}, but is not understood.", name=concerns[0].name)
            return ColumnHeading(concerns=concerns, doubt=problem)
        column = coded[words[subject].text]
        heading = self._quantities.mass(column, flow_codes.description_of(words, subject) + extra)
        return heading if heading.column else replace(heading, concerns=(column, *concerns))

    def _qualified(
        self, column: Column, rest: list[Word], extra: list[Word], text: str
    ) -> ColumnHeading:
        """A name with more words. Unknown ones outside brackets make it another column's name."""
        own = {w.text for name in (column.name, *column.aliases) for w in words_of(name)}
        kinds = {sense for word in own for sense in Word(word).senses if sense[:6] == "about."}
        rest = [
            w for w in rest if not w.senses & kinds and (w.text not in own or "units" in w.senses)
        ]
        loose = [w for w in yearly(rest) if not w.is_bracketed and w.text not in SIGNS]
        if column.kind not in NUMERIC_KINDS:
            if any(not mass_unit(word.text) for word in loose):
                return UNKNOWN
            about = next((w for w in rest if w.senses & {"about.period", "about.plan"}), None)
            return only_about(column, about.text) if about else ColumnHeading(column=column)
        allowed = {"units", "about.cost"} | ({"grammar"} if column.kind is Kind.MASS else set())
        if not all(word.senses & allowed or word.year or word.text == "dated" for word in loose):
            return UNKNOWN
        if column.kind is Kind.MASS:
            heading = self._quantities.mass(column, rest + extra)
        else:
            heading = self._quantities.number(column, rest + extra, text)
        return replace(heading, is_plain=all("units" in word.senses for word in loose))


def _nearby_words(text: str) -> list[Word]:
    words = words_of(f"({text[:LONGEST_TEXT]})", is_nearby=True) if text else []
    # "Printed 2020" above a column does not date it.
    if any(not (word.senses or word.year or word.text in SIGNS) for word in words):
        return [word for word in words if not word.year]
    return words
