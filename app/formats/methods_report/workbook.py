"""The methods report as a workbook: numbers stay numbers, and headings are translated."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from app.domain.installation import Authority
from app.domain.inventory.results import (
    Inventory,
    Notation,
    SectorResult,
    Total,
    unstated_parts,
)
from app.domain.messages import Message, msg
from app.formats.methods_report.content import (
    CONFIDENTIALITY,
    REVIEW_HEADERS,
    method_name,
    reservations,
    review_rows,
    review_summary,
    sources,
    status,
)
from app.formats.pdf import SYNTHETIC
from app.formats.tables.writer import Cell, Sheet, write_xlsx
from app.language.units import grams_per, unit_name
from app.language.wording import Wording

_Row = Sequence[Cell | Message]
_RESULT_HEADERS = (
    msg("NMVOC (t)"),
    msg("Status"),
    msg("95 % interval, from (t)"),
    msg("95 % interval, to (t)"),
    msg("No uncertainty stated for"),
    msg("Reservations"),
)
_SECTOR_HEADERS = (
    msg("Category"),
    msg("Sector"),
    msg("Name"),
    msg("Method"),
    msg("Activity"),
    msg("Unit of activity"),
    msg("Implied factor"),
    msg("Unit of factor"),
    msg("Reporting sites"),
    msg("Reported by sites (%)"),
    *_RESULT_HEADERS,
    msg("Sources"),
    msg("Note"),
)


def methods_xlsx(
    inventory: Inventory,
    wording: Wording,
    *,
    reference: str = "",
    synthetic: bool = False,
    issuer: Authority | None = None,
    cautions: Sequence[Message] = (),
) -> bytes:
    """`reference` identifies a frozen inventory, by its hash for one."""

    def sheet(name: Message, headers: Sequence[Message], rows: Iterable[_Row]) -> Sheet:
        cells = ([wording.text(c) if isinstance(c, Message) else c for c in row] for row in rows)
        return Sheet(wording.text(name), [wording.text(header) for header in headers], cells)

    category, sector, name = _SECTOR_HEADERS[:3]
    # First, so that the workbook opens on it.
    warned = [sheet(msg("Caution"), [msg("Caution")], ([each] for each in cautions))]
    return write_xlsx(
        [
            *(warned if cautions else ()),
            sheet(msg("Totals"), (category, name, *_RESULT_HEADERS), _totals(inventory, wording)),
            sheet(
                msg("Sectors"), _SECTOR_HEADERS, (_sector(s, wording) for s in inventory.sectors)
            ),
            sheet(
                msg("Working"),
                (
                    sector,
                    msg("Plus or minus"),
                    msg("Step"),
                    msg("Value"),
                    msg("Unit"),
                    msg("Sources"),
                    msg("Status"),
                ),
                _working(inventory, wording),
            ),
            sheet(
                msg("Pollutants"),
                (category, sector, msg("Pollutant"), msg("Emissions (t)"), msg("Status")),
                _pollutants(inventory),
            ),
            sheet(
                msg("Left out"),
                (msg("Site"), msg("SNAP code"), msg("NMVOC (t)"), msg("Reason")),
                [(r.facility_id, r.snap, r.emissions_t, r.reason) for r in inventory.left_out],
            ),
            sheet(msg("Final review"), REVIEW_HEADERS, review_rows(inventory)),
            sheet(
                msg("About"), (msg("Item"), msg("Value")), _about(inventory, reference, synthetic)
            ),
        ],
        issuer=issuer,
    )


def _result(figure: SectorResult | Total, wording: Wording) -> _Row:
    interval = figure.interval
    return (
        figure.notation.value if figure.notation else figure.emissions_t,
        status(figure),
        interval.lower_t if interval else None,
        interval.upper_t if interval else None,
        "; ".join(map(wording.text, unstated_parts(figure))),
        " ".join(reservations(figure, wording)),
    )


def _totals(inventory: Inventory, wording: Wording) -> Iterator[_Row]:
    for category in inventory.categories:
        yield category.nfr, category.label, *_result(category, wording)
    yield None, msg("National total"), *_result(inventory.total, wording)


def _sector(sector: SectorResult, wording: Wording) -> _Row:
    return (
        sector.nfr,
        sector.key,
        sector.label,
        method_name(sector),
        sector.activity,
        unit_name(wording, sector.activity_unit),
        sector.implied_factor_g,
        "" if sector.implied_factor_g is None else grams_per(wording, sector.activity_unit),
        sector.facilities,
        sector.coverage_pct if sector.complete else None,
        *_result(sector, wording),
        "; ".join(sources(sector.steps, wording)),
        sector.note,
    )


def _working(inventory: Inventory, wording: Wording) -> Iterator[_Row]:
    for sector in inventory.sectors:
        for step in sector.steps:
            cited = "; ".join(sources([step], wording))
            sign = step.role.sign or None
            yield sector.key, sign, step.label, step.value, step.unit, cited, status(sector)


def _pollutants(inventory: Inventory) -> Iterator[_Row]:
    for sector in inventory.sectors:
        amounts: dict[str, Cell] = dict.fromkeys(sector.missing_pollutants, Notation.NOT_ESTIMATED)
        for name, amount in (amounts | sector.pollutants_t).items():
            own = replace(sector, notation=None, missing_pollutants=())
            said = msg("Incomplete") if name in sector.missing_pollutants else status(own)
            yield sector.nfr, sector.key, name, amount, said


def _about(inventory: Inventory, reference: str, synthetic: bool) -> Iterator[_Row]:
    yield msg("Year"), inventory.year
    yield msg("Plan"), inventory.plan_name
    if reference:
        yield msg("Reference"), reference
    yield from ((msg("Final review"), point) for point in review_summary(inventory))
    yield msg("Confidentiality"), CONFIDENTIALITY
    if synthetic:
        yield msg("Data"), SYNTHETIC
