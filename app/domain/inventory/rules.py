"""The version of the rules that compile an inventory, and whether two results agree."""

from collections.abc import Collection, Iterator
from math import isclose

from app.domain.inventory.phrases import year_spans
from app.domain.inventory.results import Inventory, SectorResult, Total
from app.domain.messages import Message, msg

FIRST_RULES = 1
"""Those of release 1.0.0."""

RULES_VERSION = 2
"""Raise it once in each release that can give the same inputs another figure or verdict."""


def same_figures(first: Inventory, second: Inventory) -> bool:
    """A later release may word a message otherwise, and Python may round a sum's last bit."""
    ours, theirs = dict(_figures(first)), dict(_figures(second))
    return ours.keys() == theirs.keys() and all(_same(ours[name], theirs[name]) for name in ours)


def corrected_sectors(then: Inventory, today: Inventory) -> tuple[str, ...]:
    """The keys of those that had a figure, of any pollutant, which is now another or none."""
    now = {each.key: each.pollutants_t for each in today.sectors}
    return tuple(
        each.key
        for each in then.sectors
        if not all(_same(t, now.get(each.key, {}).get(x)) for x, t in each.pollutants_t.items())
    )


def public_caution(years: Collection[int]) -> Message | None:
    """It names no sector and no figure, as either could undo what the register hides."""
    if not years:
        return None
    return msg(
        "The totals for {years} were compiled under rules that have since been corrected. "
        "Today's rules would give other figures, or would not call them all complete.",
        years=year_spans(years),
    )


def _same(first: float, second: float | None) -> bool:
    return second is not None and isclose(first, second, rel_tol=1e-12, abs_tol=1e-9)


def _figures(inventory: Inventory) -> Iterator[tuple[tuple[str, ...], float]]:
    for doubt in inventory.doubts or ():
        yield ("doubt", doubt.key, "answered" if doubt.answer else "open"), doubt.effect_t
    results: list[tuple[str, str, SectorResult | Total]] = [
        ("total", "", inventory.total),
        *(("category", each.nfr, each) for each in inventory.categories),
        *(("sector", each.key, each) for each in inventory.sectors),
    ]
    for level, code, result in results:
        interval = result.interval
        amounts = result.pollutants_t | {
            f"complete as {result.notation}": result.complete,
            f"lacks {result.missing_pollutants} and {len(result.gaps)} gaps": True,
            "emissions": result.emissions_t,
            "lower": interval.lower_t if interval else None,
            "upper": interval.upper_t if interval else None,
        }
        yield from (((level, code, name), x) for name, x in amounts.items() if x is not None)
