"""Inventories as lines for a terminal, which speaks English only."""

from collections.abc import Iterator, Sequence

from app.domain.inventory.account import Doubt
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.results import (
    Inventory,
    SectorResult,
    Total,
    interval_ends_t,
    unstated_parts,
)
from app.domain.inventory.trends import sector_series
from app.domain.reference.pollutants import NMVOC
from app.language.wording import ENGLISH

_text = ENGLISH.text


def inventory_lines(inventories: Sequence[Inventory], *, working: bool = False) -> Iterator[str]:
    for inventory in inventories:
        yield f"NMVOC in {inventory.year}, by the plan “{inventory.plan_name}”"
        yield ""
        yield from _aligned(list(_rows(inventory)), right=(2, 3, 4))
        yield from _section("Other pollutants", _other_pollutants(inventory))
        yield from _section("Accepted gaps", map(_text, inventory.total.gaps))
        yield from _section("Warnings", _warnings(inventory))
        yield from _section("Left out", _left_out(inventory))
        yield from _section("Uncertainty", _uncertainty(inventory))
        yield from _section("Cross-check with ESIG", _cross_checks(inventory))
        yield from _section("The sites' share of national consumption", _input_share(inventory))
        for sector in inventory.sectors if working else ():
            marks = "".join(f" ({_text(mark.text)})" for mark in sector.marks)
            yield from _section(f"{sector.key} {_text(sector.label)}{marks}", _working(sector))
        yield ""
    yield from _section("Implied factors to look at", _trends(inventories))


def doubt_line(year: int, doubt: Doubt) -> str:
    place = f"{year} {doubt.sector or doubt.nfr} {doubt.code} ({_tonnes(doubt.effect_t)} t)"
    answer = f" Answered by {doubt.answer.by}: {doubt.answer.reason}" if doubt.answer else ""
    return f"{place}: {_text(doubt.message)}{answer}"


def _section(title: str, lines: Iterator[str]) -> Iterator[str]:
    if body := [f"  {line}" for line in lines]:
        yield from ("", title, *body)


def _aligned(rows: list[list[str]], *, right: tuple[int, ...]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _tonnes(amount_t: float | None) -> str:
    return ENGLISH.number(amount_t, 1, fixed=True)


def _rows(inventory: Inventory) -> Iterator[list[str]]:
    yield ["", "Method", "Sites", "Tonnes", "95 % interval", ""]
    for category in inventory.categories:
        yield [f"{category.nfr} {_text(category.label)}", "", "", *_figures(category)]
        for sector in inventory.sectors_in(category.nfr):
            name = f"  {sector.snap or sector.nfr} {_text(sector.label)}"
            sites = ENGLISH.number(sector.facilities) if sector.facilities else ""
            yield [name, sector.method or "", sites, *_figures(sector)]
    yield ["Total", "", "", *_figures(inventory.total)]


def _figures(result: SectorResult | Total) -> list[str]:
    marks = ", ".join(_text(mark.text) for mark in result.marks).replace("Incomp", "incomp")
    if result.notation is not None:
        return [result.notation.value, "", marks if result.complete else ""]
    span = "not stated"
    if ends_t := interval_ends_t(result):
        span = " to ".join(map(_tonnes, ends_t)) + "*" * bool(unstated_parts(result))
    return [_tonnes(result.emissions_t), span, marks]


def _input_share(inventory: Inventory) -> Iterator[str]:
    if (share := inventory.input_share) and share.share_pct is not None:
        percent = ENGLISH.number(share.share_pct, 1, fixed=True)
        yield f"{_tonnes(share.reported_t)} t of {_tonnes(share.national_t)} t: {percent} %"
        yield from map(_text, share.cautions)


def _other_pollutants(inventory: Inventory) -> Iterator[str]:
    for category in inventory.categories:
        for pollutant, amount_t in category.pollutants_t.items():
            if pollutant != NMVOC:
                mark = "" if category.complete_for(pollutant) else " (incomplete)"
                yield f"{category.nfr} {pollutant}: {amount_t:.6g} t{mark}"


def _warnings(inventory: Inventory) -> Iterator[str]:
    for category in inventory.categories:
        sectors = inventory.sectors_in(category.nfr)
        if not sectors:
            yield from map(_text, category.missing)
        for remark in category.warnings:
            yield f"{category.nfr} {remark.code}: {_text(remark.message)}"
        for sector in sectors:
            for remark in sector.warnings:
                yield f"{sector.key} {remark.code}: {_text(remark.message)}"


def _left_out(inventory: Inventory) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for row in inventory.left_out:
        name = f"{row.facility_id} ({row.snap})" if row.snap else row.facility_id
        by_reason.setdefault(_text(row.reason), []).append(name)
    for reason, names in by_reason.items():
        yield f"{_text(shortlist(names, 10))}: {reason}"


def _uncertainty(inventory: Inventory) -> Iterator[str]:
    if unstated := unstated_parts(inventory.total):
        parts = _text(shortlist([_text(part) for part in unstated]))
        yield f"None is stated for {parts}. An interval marked * is therefore too narrow."
    for sector in inventory.sectors:
        if test := sector.back_test:
            yield (
                f"{sector.key} back-test on the smallest third of the sites ({test.sites}): "
                f"estimated {_tonnes(test.estimated_t)} t, reported {_tonnes(test.reported_t)} t, "
                f"error {ENGLISH.percent(test.error_pct)}."
            )


def _cross_checks(inventory: Inventory) -> Iterator[str]:
    for check in inventory.cross_checks:
        yield (
            f"{check.nfr}: inventory {_tonnes(check.inventory_t)} t, "
            f"ESIG {_tonnes(check.esig_t)} t, "
            f"difference {ENGLISH.percent(check.difference_pct)}"
            f"{' (incomplete)' if check.missing else ''}"
        )
        yield from (f"  {remark.code}: {_text(remark.message)}" for remark in check.warnings)


def _working(sector: SectorResult) -> Iterator[str]:
    rows = [
        [step.role.sign or " ", _text(step.label), ENGLISH.number(step.value, 6), step.unit]
        for step in sector.steps
    ]
    return _aligned(rows, right=(2,))


def _trends(inventories: Sequence[Inventory]) -> Iterator[str]:
    for series in sector_series(inventories):
        for point in series.years:
            for remark in point.remarks:
                yield f"{series.key} {point.year} {remark.code}: {_text(remark.message)}"
