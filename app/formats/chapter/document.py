"""The chapter as one document: an overview, a section for each category, and the annexes."""

from collections.abc import Iterator

from app.domain.inventory.chapter.chapter import Chapter
from app.domain.inventory.chapter.paragraphs import ParagraphTopic
from app.domain.inventory.chapter.told import ToldTotal
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Day, Message, msg
from app.formats.chapter import assurance, inputs, methods
from app.formats.chapter.annexes import annexes
from app.formats.chapter.overview import key_by, opening, overview
from app.formats.chapter.recalculations import recalculations
from app.formats.chapter.trends import trend
from app.formats.chapter.writer import ChapterWriter
from app.formats.documents.blocks import Block, Callout, Contents, Document, Heading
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
        blocks=[*blocks, *annexes(writer)],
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
