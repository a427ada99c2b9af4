"""What every part of the chapter is written with."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from app.domain.inventory.chapter.chapter import Chapter
from app.domain.inventory.chapter.paragraphs import ParagraphTopic, split_paragraphs
from app.domain.inventory.chapter.told import ToldSector
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Listing, Message, Param, msg
from app.domain.reference.citations import Citation
from app.formats.chapter.figures import RAISED, legend
from app.formats.documents.blocks import Block, Bullets, Heading, Paragraph, Table
from app.language.wording import Wording

Item = TypeVar("Item")

_MOST_YEAR_COLUMNS = 7
# The year from which the European reduction commitments are counted.
_COMMITMENT_BASE_YEAR = 2005


@dataclass(frozen=True, slots=True)
class ChapterWriter:
    chapter: Chapter
    wording: Wording
    references: list[str] = field(default_factory=list)
    """The sources cited so far, in the order of their numbers."""

    @property
    def shown_years(self) -> list[int]:
        """As many as fit across a page. The annexes have them all."""
        years = [each.year for each in self.chapter.years]
        kept = {years[0], _COMMITMENT_BASE_YEAR, *years[-2:]}
        choices = ([y for y in years if y in kept or y % step == 0] for step in (1, 5, 10, 20, 50))
        return next(each for each in choices if len(each) <= _MOST_YEAR_COLUMNS)

    def paragraph(self, *sentences: Param | None) -> Iterator[Block]:
        if said := [self.wording.text(each) for each in sentences if each]:
            yield Paragraph(" ".join(said))

    def bullets(self, lines: Iterable[Param]) -> Iterator[Block]:
        if said := list(dict.fromkeys(map(self.wording.text, lines))):
            yield Bullets(said)

    def section(
        self, nfr: str, topic: ParagraphTopic, blocks: Iterable[Block] = ()
    ) -> Iterator[Block]:
        """The agency's words follow the opening paragraph. With nothing to say, there is none."""
        ours = list(blocks)
        own = split_paragraphs(self.chapter.own_words.texts.get((nfr, topic), ""))
        opens = bool(ours) and isinstance(ours[0], Paragraph) and not ours[0].text.endswith(":")
        if ours or own:
            yield Heading(self.wording.text(topic.label), 2)
            yield from (*ours[:opens], *map(Paragraph, own), *ours[opens:])

    def table(
        self,
        caption: Message,
        headers: Sequence[Param],
        rows: Sequence[Sequence[Param]],
        *,
        widths: Sequence[float],
        numeric: Sequence[int] = (),
        notes: Iterable[Param | None] = (),
        has_total: bool = False,
        may_fill_page: bool = False,
    ) -> Iterator[Block]:
        """Beneath it come the marks that its figures carry, and then the `notes`."""
        text = self.wording.text
        cells = [[text(each) for each in row] for row in rows]
        marks = legend(self.wording, (row[column] for row in cells for column in numeric))
        if cells:
            yield Table(
                caption=text(caption),
                headers=[text(each) for each in headers],
                rows=cells,
                widths=widths,
                numeric=tuple(numeric),
                raised=RAISED,
                note="\n".join(text(each) for each in (marks, *notes) if each),
                has_total=has_total,
                may_fill_page=may_fill_page,
            )

    def table_by_year(
        self,
        caption: Message,
        header: Param,
        rows: Sequence[Sequence[Param]],
        *,
        has_total: bool = False,
    ) -> Iterator[Block]:
        """Each row has a name, and then a cell for each of the `shown_years`."""
        years = self.shown_years
        return self.table(
            caption,
            [header, *years],
            rows,
            widths=[17 - 1.85 * len(years), *[1.85] * len(years)],
            numeric=range(1, len(years) + 1),
            has_total=has_total,
        )

    def cite(self, citations: Iterable[Citation]) -> str:
        """Such as "[2], Table 3.1"."""
        cited = []
        for each in dict.fromkeys(citations):
            if each.source.strip() and each.source not in self.references:
                self.references.append(each.source)
            if each.source in self.references:
                number = f"[{self.references.index(each.source) + 1}]"
                cited.append(Citation(number, each.table).text)
        return "; ".join(map(self.wording.text, cited or [msg("no source given")]))

    def when(self, years: Iterable[int]) -> Param:
        """Such as "every year" or "1990 to 1994 and 2001"."""
        chosen = set(years)
        is_all = len(chosen) == len(self.chapter.years) > 2
        return msg("every year") if is_all else year_spans(chosen)

    def listing(self, items: Iterable[Param]) -> Listing:
        return Listing(tuple(dict.fromkeys(map(self.wording.text, items))))

    def sector_name(self, sector: ToldSector) -> str:
        """A sector that is a whole category has no code of its own."""
        code, label = sector.key.partition("/")[0], self.wording.text(sector.label)
        return label if code == sector.nfr else f"{label} ({code})"

    def category_name(self, nfr: str) -> str:
        return f"{self.wording.text(self.chapter.last.of(nfr).label)} ({nfr})"


def latest(by_year: Mapping[int, Item]) -> Item:
    return by_year[max(by_year)]


def years_by(pairs: Iterable[tuple[Item, int]]) -> dict[Item, list[int]]:
    """The years in which each thing holds, in the order that the things come."""
    found: dict[Item, list[int]] = {}
    for item, year in pairs:
        found.setdefault(item, []).append(year)
    return found
