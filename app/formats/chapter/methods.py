"""What a category covers, and how each of its sectors is estimated."""

from collections.abc import Iterator

from app.domain.inventory.account import CodeState
from app.domain.inventory.chapter.told import ToldSector
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.plan import Method
from app.domain.inventory.results import Notation
from app.domain.messages import Listing, Message, Number, Param, Percent, msg, plural
from app.domain.reference.nomenclature import code_name
from app.formats.chapter.writer import ChapterWriter, latest, years_by
from app.formats.documents.blocks import Block
from app.language.estimates import share
from app.language.wording import UNKNOWN

SOURCES = {
    "2D3a": msg(
        "This category covers the solvents in what households use: cosmetics and toiletries, "
        "cleaning and car care products, adhesives and medicines. Paint is counted in 2D3d."
    ),
    "2D3d": msg(
        "This category covers the solvent that evaporates when paints and varnishes are applied "
        "and dry, in industry, on buildings and at home. Making them is counted in 2D3g."
    ),
    "2D3e": msg(
        "This category covers the solvent lost in cleaning grease and dirt from metal parts, "
        "electronic components and other industrial goods."
    ),
    "2D3f": msg(
        "This category covers the solvent lost in the dry cleaning of clothes and other textiles."
    ),
    "2D3g": msg(
        "This category covers the solvents and other volatile compounds released in processing "
        "plastics and rubber, and in making medicines, paints, inks, glues and similar products."
    ),
    "2D3h": msg(
        "This category covers the solvent that evaporates from inks, thinners and cleaning agents "
        "in the printing of publications and packaging."
    ),
    "2D3i": msg(
        "This category covers the uses of solvent that no other has, such as gluing, preserving "
        "wood, extracting oils and fats, and undersealing vehicles."
    ),
    "2G": msg(
        "This category covers emissions from the use of other products, such as tobacco, "
        "fireworks and shoes."
    ),
}
_HOW: dict[str, Message] = {
    Method.FACILITY_SUM: msg(
        "Each site files a yearly solvent balance, which the authority approves. The sector's "
        "emissions are the sum of the approved balances."
    ),
    Method.REMAINING_SHARE: msg(
        "The national solvent use that no site reports counts as emitted, less the part that is "
        "collected as waste or recovered (the reduction factor). It is added to the emissions "
        "that the sites report."
    ),
    Method.SITE_FACTOR: msg(
        "The share of their solvent that the reporting sites emit is applied to the whole "
        "national activity."
    ),
    Method.SCALE_UP: msg(
        "The emissions of the reporting sites are divided by the share of the sector that they "
        "make up."
    ),
    Method.ACTIVITY_FACTOR: msg(
        "A national statistic is multiplied by an emission factor, and any abatement is taken off."
    ),
    Method.ESIG: msg(
        "The sales that the European Solvents Industry Group reports for each use are multiplied "
        "by the share released to air, and corrected for what they leave out."
    ),
    Method.SPLICED: msg(
        "A year that has no figures of its own is estimated from years that have, by following "
        "a statistic or by interpolation."
    ),
}


def methods_used(writer: ChapterWriter) -> Iterator[Block]:
    used = {x.method for year in writer.chapter.years for x in year.sectors.values()}
    return writer.bullets(
        f"{writer.wording.text(METHODS[each].label)}. {writer.wording.text(_HOW[each])}"
        for each in Method
        if each in used and each in _HOW
    )


def source(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    last = writer.chapter.last
    own = [each for each in last.sectors_in(nfr) if each.emissions.value]
    whole, largest = last.of(nfr).emissions, None
    # Beside a sector that is unknown or withheld, none can be called the largest.
    is_known = whole.complete and all(x.emissions.key != CONFIDENTIAL for x in last.sectors_in(nfr))
    if len(own) > 1 and is_known:
        first = max(own, key=lambda each: each.emissions.value or 0)
        largest = msg(
            "Its largest sector in {year} is {sector}, with {share} of its emissions.",
            year=last.year,
            sector=writer.sector_name(first),
            share=share(writer.wording, first.emissions.value, whole.value),
        )
    return writer.paragraph(SOURCES.get(nfr), largest)


def method(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    sectors = {
        key: by_year
        for key, by_year in writer.chapter.sectors(nfr).items()
        if any(each.method for each in by_year.values())
    }
    yield from writer.paragraph(tier_sentence(writer, nfr), *_inclusions(writer, nfr))
    rows: list[list[Param]] = []
    for by_year in sectors.values():
        ways = years_by((_way(writer, x, by_year, year), year) for year, x in by_year.items())
        for index, ((name, tier), years) in enumerate(ways.items()):
            sector = "" if index else writer.sector_name(latest(by_year))
            rows.append([sector, name, tier or UNKNOWN, year_spans(years)])
    yield from writer.table(
        msg("Methods and tiers in {nfr}", nfr=nfr),
        [msg("Sector"), msg("Method"), msg("Tier"), msg("Years")],
        rows,
        widths=(6.4, 5.6, 1.5, 3.5),
    )
    yield from writer.bullets(
        msg("{place}: {problem}", place=writer.sector_name(latest(by_year)), problem=remark)
        for by_year in sectors.values()
        for remark in _remarks(by_year)
    )
    yield from _site_evidence(writer, nfr)


def _remarks(by_year: dict[int, ToldSector]) -> Iterator[Message]:
    for each in by_year.values():
        yield from filter(None, (each.note if each.method else None, each.splice))


def _way(
    writer: ChapterWriter, sector: ToldSector, by_year: dict[int, ToldSector], year: int
) -> tuple[str, int | None]:
    if sector.method is None:
        notation = Notation(sector.emissions.key or Notation.NOT_ESTIMATED)
        return writer.wording.text(notation.label), None
    # A year that the method could not estimate has no tier, and is told among the gaps.
    alike = [y for y, x in by_year.items() if x.method == sector.method and x.tier]
    tier = by_year[min(alike, key=lambda y: abs(y - year))].tier if alike else None
    name = METHODS[Method(sector.method)].label
    if sector.splice and sector.method != Method.SPLICED:
        name = msg("{method}, spliced", method=name)
    return writer.wording.text(name), tier


def tiers(writer: ChapterWriter, nfr: str) -> list[int]:
    return sorted({x.tier for x in writer.chapter.last.sectors_in(nfr) if x.tier})


def tier_sentence(writer: ChapterWriter, nfr: str) -> Message | None:
    used, year = tiers(writer, nfr), writer.chapter.last.year
    if not used:
        return None
    if len(used) == 1:
        return msg("The estimate for {year} is at Tier {tier}.", year=year, tier=used[0])
    return msg(
        "The estimate for {year} combines Tiers {tiers}.", year=year, tiers=Listing(tuple(used))
    )


def _inclusions(writer: ChapterWriter, nfr: str) -> Iterator[Message]:
    last, hosts = writer.chapter.last, dict[str, list[Param]]()
    for code in last.of(nfr).codes:
        if code.state is CodeState.INCLUDED and code.sector in last.sectors and code.sector != nfr:
            hosts.setdefault(code.sector, []).append(code_name(code.snap))
    for key, names in hosts.items():
        if last.sectors[key].method:
            yield msg(
                "The figure for {sector} includes {others}.",
                sector=writer.sector_name(last.sectors[key]),
                others=Listing(tuple(names)),
            )


def _site_evidence(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    last, sentences = writer.chapter.last, list[Message]()
    for sector in last.sectors_in(nfr):
        evidence, name = sector.evidence, writer.sector_name(sector)
        if evidence is None:
            continue
        if sector.method == Method.FACILITY_SUM:
            sentence = plural(
                "In {sector}, {count} site reports for {year}.",
                "In {sector}, {count} sites report for {year}.",
                evidence.sites,
                sector=name,
                year=last.year,
            )
            sentences.append(sentence)
        elif evidence.coverage_pct is not None:
            sentence = plural(
                "In {sector}, {count} site reports {share} of the emissions of {year}.",
                "In {sector}, {count} sites report {share} of the emissions of {year}.",
                evidence.sites,
                sector=name,
                share=Percent(evidence.coverage_pct, 0),
                year=last.year,
            )
            sentences.append(sentence)
        if evidence.reduction_factor is not None:
            sentences.append(
                msg(
                    "The reduction factor of {sector} is {factor} in {year}.",
                    sector=name,
                    factor=Number(evidence.reduction_factor, 2),
                    year=last.year,
                )
            )
    return writer.paragraph(*sentences)
