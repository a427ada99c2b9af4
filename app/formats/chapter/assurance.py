"""How far a category's figures can be trusted: uncertainty, checks and gaps."""

from collections.abc import Iterator
from functools import reduce

from app.domain.inventory.account import DOUBT_TITLES, CodeState
from app.domain.inventory.chapter.told import ToldSector, ToldUncertainty
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Message, Param, Percent, msg
from app.domain.reference.nomenclature import code_name
from app.formats.chapter.figures import cell, interval_cell, percent
from app.formats.chapter.writer import ChapterWriter, latest, years_by
from app.formats.documents.blocks import Block
from app.formats.methods_report.content import TOO_NARROW


def uncertainty(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    last = writer.chapter.last
    own = [each for each in last.sectors_in(nfr) if each.uncertainty]
    yield from writer.paragraph(*uncertainty_sentences(last.of(nfr).uncertainty, last.year))
    if len(own) > 1 and any(x.uncertainty and x.uncertainty.above_pct is not None for x in own):
        yield from interval_table(
            writer,
            msg("Uncertainty of NMVOC from {nfr} in {year}", nfr=nfr, year=last.year),
            msg("Sector"),
            [
                (writer.sector_name(x), cell(writer.wording, x.emissions), x.uncertainty)
                for x in own
            ],
        )


def interval_table(
    writer: ChapterWriter,
    caption: Message,
    header: Message,
    rows: list[tuple[str, str, ToldUncertainty | None]],
) -> Iterator[Block]:
    cells = [(name, amount, interval_cell(writer.wording, x)) for name, amount, x in rows]
    return writer.table(
        caption,
        [header, msg("NMVOC (t)"), msg("95 % interval")],
        cells,
        widths=(9, 3.5, 4.5),
        numeric=(1, 2),
        notes=[TOO_NARROW if any(each.endswith("*") for *_, each in cells) else None],
    )


def uncertainty_sentences(interval: ToldUncertainty | None, year: int) -> Iterator[Message]:
    if interval is None:
        yield msg("No interval can be given for {year}.", year=year)
        return
    if interval.above_pct is None:
        yield msg(
            "No interval can be given for {year}, as no statistic, factor or report behind the "
            "figure has a stated uncertainty.",
            year=year,
        )
        return
    above = Percent(interval.above_pct)
    if interval.below_pct is None:
        yield msg(
            "The 95 % interval for {year} reaches {above} above the estimate. Its lower end is "
            "confidential.",
            year=year,
            above=above,
        )
    elif interval.below_pct == interval.above_pct:
        yield msg("The 95 % interval for {year} is ±{above}.", year=year, above=above)
    else:
        yield msg(
            "The 95 % interval for {year} runs from {below} below the estimate "
            "to {above} above it.",
            year=year,
            below=Percent(interval.below_pct),
            above=above,
        )
    if interval.is_partial:
        yield msg("Some inputs have no stated uncertainty, so the true interval is wider.")


def checks(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    chapter, rows = writer.chapter, _doubt_rows(writer, nfr)
    unreviewed = [each.year for each in chapter.years if not each.doubts_looked_for]
    still_open = [year for year, told in chapter.emissions(nfr).items() if told.in_doubt]
    if unreviewed:
        review = msg("Doubts were not looked for in {years}.", years=writer.when(unreviewed))
    elif still_open:
        review = msg(
            "The final review left doubts open for {years}.", years=writer.when(still_open)
        )
    elif rows:
        review = msg("The final review raised doubts, and the agency has answered them all.")
    else:
        review = msg("The final review raised no doubt about this category.")
    yield from writer.paragraph(review, *_comparisons(writer, nfr))
    yield from writer.table(
        msg("Doubts raised about {nfr}", nfr=nfr),
        [msg("Sector"), msg("Doubt"), msg("Answered for"), msg("Open for")],
        rows,
        widths=(5.4, 5, 3.3, 3.3),
    )
    yield from comparison_table(writer, nfr)


def _doubt_rows(writer: ChapterWriter, nfr: str) -> list[list[Param]]:
    sectors = writer.chapter.sectors(nfr)
    raised = years_by((x, year.year) for year in writer.chapter.years for x in year.of(nfr).doubts)
    rows = []
    for key, code in sorted({(each.sector or "", each.code) for each in raised}):
        row: list[Param] = [
            writer.sector_name(latest(sectors[key])) if key else msg("The whole category"),
            DOUBT_TITLES.get(code, code),
        ]
        for answered in (True, False):
            years = [
                year
                for each, own in raised.items()
                if (each.sector or "", each.code, each.answered) == (key, code, answered)
                for year in own
            ]
            row.append(year_spans(years) if years else "")
        rows.append(row)
    return rows


def _comparisons(writer: ChapterWriter, nfr: str) -> Iterator[Message]:
    last = writer.chapter.last
    placed = years_by((_within_guidebook(x), index) for index, x in enumerate(last.sectors_in(nfr)))
    names = [writer.sector_name(each) for each in last.sectors_in(nfr)]
    if True in placed:
        yield msg(
            "The implied factor of {year} is within the Guidebook's interval for {sectors}.",
            year=last.year,
            sectors=writer.listing(names[index] for index in placed[True]),
        )
    if False in placed:
        yield msg(
            "The implied factor of {year} is outside the Guidebook's interval for {sectors}.",
            year=last.year,
            sectors=writer.listing(names[index] for index in placed[False]),
        )
    for sector in last.sectors_in(nfr):
        if sector.evidence and (error_pct := sector.evidence.back_test_pct) is not None:
            values: dict[str, Param] = {
                "sector": writer.sector_name(sector),
                "share": percent(abs(error_pct)),
            }
            yield (
                msg(
                    "Tried on the smallest third of the sites in {sector}, the method gives "
                    "{share} more than they reported.",
                    **values,
                )
                if error_pct >= 0
                else msg(
                    "Tried on the smallest third of the sites in {sector}, the method gives "
                    "{share} less than they reported.",
                    **values,
                )
            )


def comparison_table(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    last, told = writer.chapter.last, writer.chapter.last.of(nfr).emissions
    return writer.table(
        msg("Comparisons of {nfr} for {year}", nfr=nfr, year=last.year)
        if nfr
        else msg("Comparisons of the total for {year}", year=last.year),
        [msg("Comparison"), msg("Finding"), msg("Outcome")],
        [
            [each.title, each.finding, each.verdict.label]
            for each in writer.chapter.comparisons
            if (each.nfr or "") == nfr
        ],
        widths=(4, 10.6, 2.4),
        notes=[
            msg("The inventory's figure is in doubt.") if told.in_doubt else None,
            msg("The inventory's figure is rounded to protect an operator.")
            if told.margin
            else None,
        ],
    )


def _within_guidebook(sector: ToldSector) -> bool | None:
    """`None` where it cannot be judged, or where the factor is the Guidebook's own."""
    factor, span = sector.factor, sector.guidebook_range
    if span is None or factor is None or factor.value is None or not factor.complete:
        return None
    if sector.factors and all(each.id in span.factor_ids for each in sector.nmvoc_factors):
        return None
    low, high = round(factor.value - factor.margin, 6), round(factor.value + factor.margin, 6)
    if span.lower_g <= low and high <= span.upper_g:
        return True
    return False if high < span.lower_g or low > span.upper_g else None


def gaps(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    chapter, series = writer.chapter, writer.chapter.emissions(nfr)
    incomplete = [year for year, told in series.items() if not told.complete]
    if incomplete:
        verdict = msg("The category is incomplete for {years}.", years=writer.when(incomplete))
    elif any(told.has_gap for told in series.values()):
        verdict = msg("Apart from the gaps that the agency has accepted, the category is complete.")
    else:
        verdict = msg("For NMVOC, the category is complete in every year.")
    lacking = years_by(
        (name, each.year)
        for each in chapter.years
        for name, told in each.of(nfr).pollutants_t.items()
        if series[each.year].complete and not told.complete
    )
    others = lacking and msg(
        "For {years}, it is incomplete for {pollutants}.",
        years=writer.when(year for years in lacking.values() for year in years),
        pollutants=writer.listing(lacking),
    )
    yield from writer.paragraph(verdict, others or None, *_absent_codes(writer, nfr))
    alike: dict[tuple[str, str], list[str]] = {}
    for (name, why), years in years_by(_gap_rows(writer, nfr)).items():
        alike.setdefault((writer.wording.text(year_spans(years)), why), []).append(name)
    yield from writer.table(
        msg("What is missing from {nfr}", nfr=nfr),
        [msg("Sector"), msg("Years"), msg("Reason")],
        [["\n".join(names), years, why] for (years, why), names in alike.items()],
        widths=(6.5, 3.5, 7),
    )
    yield from writer.bullets(_reasons_for_keys(writer, nfr))


def _reasons_for_keys(writer: ChapterWriter, nfr: str) -> Iterator[Message]:
    """The reporting guidelines ask why a notation key is used."""
    noted = years_by(
        ((writer.sector_name(x), x.emissions.key, writer.wording.text(x.note)), each.year)
        for each in writer.chapter.years
        for x in each.sectors_in(nfr)
        if x.note and not x.method and x.emissions.counted == 0 and x.emissions.key
    )
    for (sector, key, note), years in noted.items():
        yield msg(
            "{sector}, {key} for {years}: {reason}",
            sector=sector,
            key=key,
            years=year_spans(years),
            reason=note,
        )


def _gap_rows(writer: ChapterWriter, nfr: str) -> Iterator[tuple[tuple[str, str], int]]:
    text, whole = writer.wording.text, writer.wording.text(msg("The whole category"))

    def accepted(reason: Message) -> str:
        return text(msg("Accepted gap: {reason}", reason=reason))

    def lacking(reasons: tuple[Message, ...]) -> str:
        return text(
            msg(
                "Incomplete: {reasons}.",
                reasons=reduce(
                    lambda said, more: msg("{first}; {second}", first=said, second=more), reasons
                ),
            )
        )

    for by_year in writer.chapter.sectors(nfr).values():
        name = writer.sector_name(latest(by_year))
        for year, sector in by_year.items():
            if sector.lacks:
                yield (name, lacking(sector.lacks)), year
            if sector.accepted_gap:
                yield (name, accepted(sector.accepted_gap)), year
    for each in writer.chapter.years:
        category = each.of(nfr)
        if category.lacks:
            yield (whole, lacking(category.lacks)), each.year
        yield from (((whole, accepted(gap)), each.year) for gap in category.gaps)


def _absent_codes(writer: ChapterWriter, nfr: str) -> Iterator[Message]:
    last = writer.chapter.last

    def named(state: CodeState) -> list[Param]:
        return [code_name(each.snap) for each in last.of(nfr).codes if each.state is state]

    year = last.year
    if names := named(CodeState.UNPLANNED):
        yield msg("In {year}, no method covers {names}.", year=year, names=writer.listing(names))
    if names := named(CodeState.NOT_OCCURRING):
        yield msg("Not occurring (NO) in {year}: {names}.", year=year, names=writer.listing(names))
    if names := named(CodeState.NOT_APPLICABLE):
        yield msg("Not applicable (NA) in {year}: {names}.", year=year, names=writer.listing(names))
    if any(each.emissions.key == CONFIDENTIAL for each in last.sectors_in(nfr)):
        yield msg("A confidential figure is no gap: it is counted in the total.")
