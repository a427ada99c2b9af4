"""The difference and its parts for each sector, each category and the nation."""

from collections.abc import Sequence
from typing import TypeAlias

from app.domain.inventory.recalculation.results import Cause, RecalculationLine, RecalculationSide
from app.domain.inventory.results import Inventory, Notation, SectorResult, Total
from app.domain.inventory.snapshot import emissions_g
from app.domain.messages import Mass, Message, Param, msg

Sectors: TypeAlias = dict[tuple[str, str], SectorResult]
"""By category and key, as two plans can put one sector in different categories."""


def keyed_sectors(inventory: Inventory) -> Sectors:
    return {(sector.nfr, sector.key): sector for sector in inventory.sectors}


def sector_lines(
    start: Sectors, stages: Sequence[tuple[Cause, Sectors]]
) -> list[RecalculationLine]:
    """A sector that has a figure only in between is listed too, as its parts are in the totals."""
    levels = [start, *(level for _, level in stages)]
    named = {name: sector for level in levels for name, sector in level.items()}
    lines = []
    for name, sector in sorted(named.items()):
        sides = [_side(level.get(name)) for level in levels]
        counted_g = [side.emissions_g or 0 for side in sides]
        parts_g = dict.fromkeys(Cause, 0)
        for (cause, _), was, now in zip(stages, counted_g, counted_g[1:], strict=False):
            parts_g[cause] += now - was
        estimated = Notation.NOT_ESTIMATED not in (sides[0].notation, sides[-1].notation)
        lines.append(
            RecalculationLine(
                code=sector.key,
                nfr=sector.nfr,
                label=sector.label,
                before=sides[0],
                after=sides[-1],
                parts_g={cause: grams for cause, grams in parts_g.items() if grams},
                coverage_g=0 if estimated else counted_g[-1] - counted_g[0],
            )
        )
    return lines


def total_line(
    sectors: Sequence[RecalculationLine],
    before: Total,
    after: Total,
    *,
    nfr: str | None,
    label: Message,
) -> RecalculationLine:
    parts_g = {cause: sum(line.parts_g.get(cause, 0) for line in sectors) for cause in Cause}
    return RecalculationLine(
        code=nfr or "",
        nfr=nfr,
        label=label,
        before=_summed([line.before for line in sectors], before),
        after=_summed([line.after for line in sectors], after),
        parts_g={cause: grams for cause, grams in parts_g.items() if grams},
        coverage_g=sum(line.coverage_g for line in sectors),
    )


def caveat(line: RecalculationLine) -> Message | None:
    """Why a sector's difference is not simply a change in emissions."""
    names: dict[str, Param] = {
        "code": line.code,
        "name": line.label,
        "amount": Mass(abs(line.coverage_g), "t"),
    }
    if line.coverage_g > 0:
        return msg(
            "{name} ({code}) was not estimated before. Its {amount} is newly counted, not a rise.",
            **names,
        )
    if line.coverage_g < 0:
        return msg(
            "{name} ({code}) is no longer estimated. Its {amount} is left uncounted, not a fall.",
            **names,
        )
    if line.parts_g and not line.comparable:
        return msg(
            "{name} ({code}) is incomplete in at least one of the two inventories, "
            "so its difference may not be a change in emissions.",
            code=line.code,
            name=line.label,
        )
    return None


def _side(sector: SectorResult | None) -> RecalculationSide:
    if sector is None:
        return RecalculationSide()
    return RecalculationSide(
        emissions_g=emissions_g(sector),
        notation=sector.notation,
        complete=sector.complete,
        tally=sector.tally,
    )


def _summed(sides: Sequence[RecalculationSide], total: Total) -> RecalculationSide:
    grams = None if total.emissions_t is None else sum(side.emissions_g or 0 for side in sides)
    return RecalculationSide(
        emissions_g=grams, notation=total.notation, complete=total.complete, tally=total.tally
    )
