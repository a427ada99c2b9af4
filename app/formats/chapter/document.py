"""The chapter as one document: an overview, a section for each category, and the annexes."""

from collections.abc import Iterator, Sequence

from app.domain.inventory.chapter.chapter import Chapter
from app.domain.inventory.chapter.paragraphs import OVERVIEW, ParagraphTopic
from app.domain.inventory.chapter.told import ToldTotal
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Day, Message, Param, msg
from app.formats.chapter import assurance, inputs, methods
from app.formats.chapter.figures import cell, unit_text
from app.formats.chapter.inputs import ActivitySeries, activity_series
from app.formats.chapter.overview import key_by, opening, overview
from app.formats.chapter.recalculations import recalculations
from app.formats.chapter.trends import trend
from app.formats.chapter.writer import ChapterWriter
from app.formats.documents.blocks import Block, Callout, Contents, Document, Heading, Paragraph
from app.language.wording import Wording

_SECTIONS = {
    ParagraphTopic.SOURCE: methods.source,
    ParagraphTopic.METHOD: methods.method,
    ParagraphTopic.ACTIVITY: inputs.activity,
    ParagraphTopic.FACTORS: inputs.factors,
    ParagraphTopic.TREND: trend,
    ParagraphTopic.UNCERTAINTY: assurance.uncertainty,
    ParagraphTopic.CHECKS: assurance.checks,
    ParagraphTopic.GAPS: assurance.gaps,
    ParagraphTopic.RECALCULATIONS: recalculations,
}
_MOST_COLUMNS = 7


def chapter_document(chapter: Chapter, wording: Wording) -> Document:
    writer, submission, text = ChapterWriter(chapter, wording), chapter.submission, wording.text
    blocks = [*opening(writer), *writer.paragraph(*_provenance(chapter))]
    blocks += [Contents(text(msg("Contents"))), *overview(writer)]
    for nfr in chapter.last.categories:
        blocks += _category(writer, nfr)
    subtitle = msg(
        "Informative Inventory Report, {years} (NFR 2D3 and 2G)", years=year_spans(submission.years)
    )
    footer = [submission.name, submission.reference]
    if edition := chapter.own_words.edition:
        footer.append(text(msg("text, edition {edition}", edition=edition)))
    return Document(
        title=text(msg("Solvent and product use")),
        subtitle=text(subtitle),
        reference=" · ".join(footer),
        created_at=chapter.own_words.changed_at or submission.frozen_at,
        blocks=[*blocks, *_annexes(writer)],
        numbered=True,
    )


def _provenance(chapter: Chapter) -> Iterator[Message]:
    submission, own = chapter.submission, chapter.own_words
    yield msg(
        "The figures come from the submission “{name}”, frozen on {day}.",
        name=submission.name,
        day=Day(submission.frozen_at),
    )
    if own.changed_at:
        yield msg(
            "The agency's own paragraphs are those of edition {edition}, of {day}.",
            edition=own.edition,
            day=Day(own.changed_at),
        )


def _category(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    chapter, text = writer.chapter, writer.wording.text
    yield Heading(writer.category_name(nfr))
    if reason := key_by(writer, nfr):
        on_tier_1 = nfr in chapter.key_categories.on_tier_1
        line = (
            msg("Key category by {reason}, and still uses Tier 1.", reason=reason)
            if on_tier_1
            else msg("Key category by {reason}.", reason=reason)
        )
        yield Callout([text(line)], is_warning=on_tier_1)
    told = {ParagraphTopic.SOURCE, ParagraphTopic.GAPS}
    if any(each.method for year in chapter.years for each in year.sectors_in(nfr)):
        told.add(ParagraphTopic.METHOD)
    if nfr in chapter.recalculations:
        told.add(ParagraphTopic.RECALCULATIONS)
    # Of a category that has no figure in any year, there is no more to tell.
    if any(_has_figure(year.of(nfr)) for year in chapter.years):
        told = set(_SECTIONS)
    for topic in ParagraphTopic:
        yield from writer.section(
            nfr, topic, _SECTIONS[topic](writer, nfr) if topic in told else ()
        )


def _has_figure(category: ToldTotal) -> bool:
    figures = (category.emissions, *category.pollutants_t.values())
    return any(each.value is not None or each.key == CONFIDENTIAL for each in figures)


def _annexes(writer: ChapterWriter) -> Iterator[Block]:
    """A row for each year, so that a long series fits a page, and then the sources."""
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
