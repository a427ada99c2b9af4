"""Every year's figures, a row for each year so that a long series fits a page, and the sources."""

from collections.abc import Iterator, Sequence

from app.domain.inventory.chapter.paragraphs import OVERVIEW
from app.domain.messages import Message, Param, msg
from app.formats.chapter.figures import cell, unit_text
from app.formats.chapter.inputs import ActivitySeries, activity_series
from app.formats.chapter.writer import ChapterWriter
from app.formats.documents.blocks import Block, Heading, Paragraph

_MOST_COLUMNS = 7


def annexes(writer: ChapterWriter) -> Iterator[Block]:
    chapter, text = writer.chapter, writer.wording.text
    codes = [*chapter.last.categories, OVERVIEW]
    yield Heading(text(msg("Annex: emissions in every year")))
    yield from _by_year(
        writer,
        msg("NMVOC emissions by category and year (t)"),
        [nfr or msg("Total") for nfr in codes],
        [[cell(writer.wording, x.of(nfr).emissions) for nfr in codes] for x in chapter.years],
    )
    series = [
        each
        for nfr in chapter.last.categories
        for each in activity_series(writer, nfr)
        if any(told.value is not None for told in each.by_year.values())
    ]
    # The sections already show every year of a short series.
    if series and len(writer.shown_years) < len(chapter.years):
        yield Heading(text(msg("Annex: activity in every year")))
        tables = -(-len(series) // _MOST_COLUMNS)
        size = -(-len(series) // tables)
        for start in range(0, len(series), size):
            yield from _activities(writer, series[start : start + size])
    if writer.references:
        yield Heading(text(msg("References")))
        yield from (Paragraph(f"[{n}] {each}") for n, each in enumerate(writer.references, 1))


def _activities(writer: ChapterWriter, series: Sequence[ActivitySeries]) -> Iterator[Block]:
    wording = writer.wording
    return _by_year(
        writer,
        msg(
            "Activity by sector and year in {nfr}", nfr=writer.listing(x.sector.nfr for x in series)
        ),
        [f"{wording.text(x.sector.label)}\n({unit_text(wording, x.unit)})" for x in series],
        [
            [cell(wording, x.by_year.get(each.year)) for x in series]
            for each in writer.chapter.years
        ],
    )


def _by_year(
    writer: ChapterWriter, caption: Message, headers: Sequence[Param], rows: Sequence[Sequence[str]]
) -> Iterator[Block]:
    years = (each.year for each in writer.chapter.years)
    return writer.table(
        caption,
        [msg("Year"), *headers],
        [[year, *cells] for year, cells in zip(years, rows, strict=True)],
        widths=[1.3, *[15.7 / len(headers)] * len(headers)],
        numeric=range(1, len(headers) + 1),
        may_fill_page=True,
    )
