"""The opening of the chapter, which is about all the categories together."""

from collections.abc import Iterator
from dataclasses import replace

from app.domain.inventory.chapter.key_categories import THRESHOLD_PCT, KeyRank
from app.domain.inventory.chapter.paragraphs import OVERVIEW, ParagraphTopic
from app.domain.inventory.chapter.told import Told
from app.domain.inventory.rules import public_caution
from app.domain.messages import Message, Param, Percent, msg
from app.formats.chapter import trends
from app.formats.chapter.assurance import comparison_table, interval_table, uncertainty_sentences
from app.formats.chapter.figures import cell, change_pct, in_words, percent_cell
from app.formats.chapter.methods import methods_used, tiers
from app.formats.chapter.recalculations import recalculations
from app.formats.chapter.writer import ChapterWriter
from app.formats.documents.blocks import Block, Callout, Chart, Heading, Note
from app.formats.figures.palette import category_colour
from app.formats.figures.stacked_series import Stratum, stacked_series
from app.language.estimates import share
from app.language.wording import UNKNOWN


def opening(writer: ChapterWriter) -> Iterator[Block]:
    """What a reader of the first page alone must know."""
    last, wording = writer.chapter.last, writer.wording
    total, largest = last.total.emissions, None
    level = writer.chapter.key_categories.level
    headline = total.value is not None and msg(
        "In {year}, solvent and product use emitted {amount} of non-methane volatile organic "
        "compounds (NMVOC).",
        year=last.year,
        amount=in_words(wording, total),
    )
    if len([each for each in level.values() if each.share_pct]) > 1:
        nfr = next(iter(level))
        values: dict[str, Param] = {
            "name": writer.category_name(nfr),
            "amount": in_words(wording, last.of(nfr).emissions),
        }
        largest = (
            msg("The largest category is {name}, with {amount}.", **values)
            if all(each.emissions.counted is not None for each in last.categories.values())
            else msg(
                "The largest of the categories that have a figure is {name}, with {amount}.",
                **values,
            )
        )
    yield from writer.paragraph(headline or None, largest)
    if warnings := [wording.text(each) for each in _warnings(writer)]:
        yield Callout(warnings)


def _warnings(writer: ChapterWriter) -> Iterator[Message]:
    if caution := public_caution(writer.chapter.corrected_years):
        yield caution
    series = {nfr: writer.chapter.emissions(nfr) for nfr in writer.chapter.last.categories}
    everything = [(nfr, year, x) for nfr, own in series.items() for year, x in own.items()]

    def where(found: list[tuple[str, int]]) -> dict[str, Param]:
        return {
            "years": writer.when(year for _, year in found),
            "nfr": writer.listing(nfr for nfr, _ in found),
        }

    if found := [(nfr, year) for nfr, year, told in everything if not told.complete]:
        yield msg(
            "The total is incomplete for {years}. Figures are missing in {nfr}.", **where(found)
        )
    if found := [(nfr, year) for nfr, year, told in everything if told.in_doubt]:
        yield msg("The total is in doubt for {years}. Doubts are open in {nfr}.", **where(found))
    if found := [(nfr, year) for nfr, year, told in everything if told.has_gap]:
        yield msg("For {years}, the total leaves out accepted gaps in {nfr}.", **where(found))
    if found := [
        (nfr, each.year)
        for each in writer.chapter.years
        for nfr, own in each.categories.items()
        if own.emissions.complete and not all(x.complete for x in own.pollutants_t.values())
    ]:
        yield msg("For {years}, other pollutants are incomplete in {nfr}.", **where(found))


def overview(writer: ChapterWriter) -> Iterator[Block]:
    chapter = writer.chapter
    yield Heading(writer.wording.text(msg("Overview")))
    for topic, blocks in (
        (ParagraphTopic.SOURCE, _source(writer)),
        (ParagraphTopic.TREND, _trend(writer)),
        (ParagraphTopic.METHOD, _key_categories(writer)),
        (ParagraphTopic.UNCERTAINTY, _uncertainty(writer)),
        (ParagraphTopic.CHECKS, _checks(writer)),
        (ParagraphTopic.GAPS, _conventions(writer, inputs_only=chapter.inputs_only)),
        (ParagraphTopic.RECALCULATIONS, recalculations(writer, OVERVIEW)),
        (ParagraphTopic.IMPROVEMENTS, ()),
    ):
        yield from writer.section(OVERVIEW, topic, blocks)


def _source(writer: ChapterWriter) -> Iterator[Block]:
    return writer.paragraph(
        msg(
            "Solvents evaporate as the products that hold them are made and used. This chapter "
            "follows the categories of the reporting nomenclature (NFR), and divides each into "
            "sectors, which carry their six-digit SNAP code."
        )
    )


def _trend(writer: ChapterWriter) -> Iterator[Block]:
    chapter, wording = writer.chapter, writer.wording
    series, first, last = chapter.emissions(OVERVIEW), chapter.first, chapter.last
    told = list(trends.trend_sentences(writer, OVERVIEW))
    moves = {
        writer.category_name(nfr): (first.of(nfr).emissions, each.emissions)
        for nfr, each in last.categories.items()
    }
    yield from writer.paragraph(*told, trends.mover_sentence(writer, moves))
    strata = [
        Stratum(
            x.label, category_colour(nfr), {y: t.value for y, t in chapter.emissions(nfr).items()}
        )
        for nfr, x in last.categories.items()
    ]
    if figure := stacked_series(
        strata,
        wording,
        title=trends.chart_title(writer, OVERVIEW, series),
        unit="t",
        totals={year: each.value for year, each in series.items()},
        incomplete=[year for year, each in series.items() if not each.complete],
    ):
        yield Chart(figure, trends.described(writer, figure.title, told))
        if doubtful := [year for year, each in series.items() if each.in_doubt]:
            when = writer.when(doubtful)
            yield Note(wording.text(msg("The total is in doubt for {years}.", years=when)))

    level, total = chapter.key_categories.level, last.total.emissions
    shares = {writer.category_name(nfr): x.share_pct for nfr, x in level.items()}

    def row(name: str, was: Told, now: Told) -> list[Param]:
        of_total = replace(total, value=shares.get(name), key=None, margin=0, has_gap=False)
        part = (
            cell(wording, of_total, text=share(wording, of_total.value, 100))
            if name in moves
            else ""
        )
        cells = [
            cell(wording, was),
            cell(wording, now),
            percent_cell(wording, change_pct(was, now)),
        ]
        return [name, *(cells if first is not last else cells[1:2]), part]

    years: list[Param] = [first.year, last.year, msg("Change since {year}", year=first.year)]
    headers = [msg("Category"), *(years if first is not last else years[1:2])]
    yield from writer.table(
        msg("NMVOC emissions by category (t)"),
        [*headers, msg("Share in {year}", year=last.year)],
        [
            *(row(name, was, now) for name, (was, now) in moves.items()),
            row(wording.text(msg("Total")), first.total.emissions, last.total.emissions),
        ],
        widths=[7, *[2.5] * len(headers)],
        numeric=range(1, len(headers) + 1),
        has_total=True,
    )


def _key_categories(writer: ChapterWriter) -> Iterator[Block]:
    chapter, found = writer.chapter, writer.chapter.key_categories
    last = chapter.last
    yield from writer.paragraph(
        msg(
            "Tier 1 applies a default factor to a whole category, Tier 2 a factor to each product "
            "or technology, and Tier 3 rests on the sites' own reports. Each sector is estimated "
            "by one of the following methods."
        )
    )
    yield from methods_used(writer)
    yield from writer.paragraph(
        msg(
            "The categories are ranked by their level and by their part in the trend, as in the "
            "IPCC's Approach 1. Those that together make up {threshold} of either are called key "
            "here. The ranking is within solvent and product use, and does not replace that of "
            "the national inventory.",
            threshold=Percent(THRESHOLD_PCT),
        )
    )
    if found.on_tier_1:
        names = writer.listing(map(writer.category_name, found.on_tier_1))
        text = msg(
            "Key, and still estimated wholly or partly at Tier 1: {names}. A key category calls "
            "for a higher tier.",
            names=names,
        )
        yield Callout([writer.wording.text(text)])
    elif found.level:
        yield from writer.paragraph(
            msg("None of the key categories uses Tier 1 in {year}.", year=last.year)
        )

    def part(ranks: dict[str, KeyRank], nfr: str) -> str:
        return share(writer.wording, ranks[nfr].share_pct, 100) if nfr in ranks else UNKNOWN

    provisional = msg(
        "The ranking is provisional, as some figures are missing, incomplete or in doubt. A "
        "category is in the trend only if both years have its figure."
    )
    yield from writer.table(
        msg("Key categories within solvent and product use"),
        [
            msg("Category"),
            msg("Level in {year}", year=last.year),
            msg("Trend since {year}", year=chapter.first.year),
            msg("Key by"),
            msg("Tier"),
        ],
        [
            [
                writer.category_name(nfr),
                part(found.level, nfr),
                part(found.trend, nfr),
                key_by(writer, nfr) or "",
                ", ".join(map(str, tiers(writer, nfr))) or UNKNOWN,
            ]
            for nfr in found.level
        ],
        widths=(6.2, 2.6, 3, 3.4, 1.8),
        numeric=(1, 2),
        notes=[provisional if found.is_provisional else None],
    )


def key_by(writer: ChapterWriter, nfr: str) -> Param | None:
    found = writer.chapter.key_categories
    reasons = ((found.level, msg("level")), (found.trend, msg("trend")))
    names = [name for ranks, name in reasons if nfr in ranks and ranks[nfr].is_key]
    return writer.listing(names) if names else None


def _uncertainty(writer: ChapterWriter) -> Iterator[Block]:
    last = writer.chapter.last
    yield from writer.paragraph(
        msg(
            "The stated uncertainties of the statistics, the factors and the sites' reports are "
            "carried through each calculation. A source of error that several sectors share "
            "moves them together."
        ),
        *uncertainty_sentences(last.total.uncertainty, last.year),
    )
    if last.total.uncertainty and last.total.uncertainty.above_pct is not None:
        yield from interval_table(
            writer,
            msg("Uncertainty of NMVOC by category in {year}", year=last.year),
            msg("Category"),
            [
                (writer.category_name(nfr), cell(writer.wording, x.emissions), x.uncertainty)
                for nfr, x in last.categories.items()
                if x.uncertainty
            ],
        )


def _checks(writer: ChapterWriter) -> Iterator[Block]:
    yield from writer.paragraph(
        msg(
            "A balance that a site files is checked for closure, against the site's earlier "
            "years and against similar sites, and counts once the authority has approved it. "
            "Before a year is frozen, a final review looks for jumps in the statistics, factors "
            "and emissions, for changes of method, for double counting, and for factors that "
            "rest on too few sites. Each finding is a doubt, which stays open until the agency "
            "answers it. The sections below list them. Their details can identify a site, and "
            "are kept by the agency."
        )
    )
    yield from comparison_table(writer, OVERVIEW)


def _conventions(writer: ChapterWriter, *, inputs_only: bool) -> Iterator[Block]:
    yield from writer.paragraph(
        msg(
            "A figure is complete when every activity, statistic and site behind it is accounted "
            "for. One that is not carries a dagger (†), and one with an open doubt a question "
            "mark (?). A double dagger (‡) marks a figure that leaves out an activity which the "
            "agency has accepted not to estimate."
        )
    )
    yield from writer.paragraph(
        msg("A site's solvent input is confidential.")
        if inputs_only
        else msg(
            "A site's solvent input is confidential, and so are the emissions of the sites that "
            "are too small for the public register."
        ),
        msg(
            "A figure that would give one of them away is rounded (≈) or withheld (C). It can "
            "then differ from the one in the reporting tables (Annex I)."
        ),
    )
