"""The difference between two inventories, split by cause."""

from typing import Self

from app.api.shapes.base import Reply, tonnes
from app.domain.inventory.recalculation import results
from app.domain.inventory.recalculation.results import Cause
from app.language.wording import Wording


class Difference(Reply):
    """A sector, a category or the national total."""

    code: str
    label: str
    before_t: float | None
    after_t: float | None
    difference_t: float | None
    comparable: bool
    """`false` where a side is incomplete: the difference is then in what was counted."""
    open_doubts: int | None
    """Of the side that has more. `null` where they were looked for on neither."""
    parts_t: dict[Cause, float]
    """They add up to `difference_t`."""


class Explanation(Reply):
    cause: Cause
    label: str
    change_t: float
    keys: list[str]
    """The sites, series, factors or sectors that changed."""


class Recalculation(Reply):
    before_year: int
    after_year: int
    parts: list[Explanation]
    total: Difference
    categories: list[Difference]
    sectors: list[Difference]
    caveats: list[str]

    @classmethod
    def of(cls, explained: results.Recalculation, wording: Wording) -> Self:
        return cls.read(
            explained,
            parts=[_explanation(part, wording) for part in explained.parts],
            total=_difference(explained.total, wording),
            categories=[_difference(line, wording) for line in explained.categories],
            sectors=[_difference(line, wording) for line in explained.sectors],
            caveats=[wording.text(caveat) for caveat in explained.caveats],
        )


def _explanation(part: results.CausePart, wording: Wording) -> Explanation:
    return Explanation(
        cause=part.cause,
        label=wording.text(part.label),
        change_t=tonnes(part.change_g),
        keys=[
            *(site.facility_id for site in part.sites),
            *(value.key for value in part.values),
            *(method.sector for method in part.methods),
        ],
    )


def _difference(line: results.RecalculationLine, wording: Wording) -> Difference:
    return Difference.read(
        line,
        label=wording.text(line.label),
        before_t=tonnes(line.before.emissions_g),
        after_t=tonnes(line.after.emissions_g),
        difference_t=tonnes(line.difference_g),
        parts_t={cause: tonnes(grams) for cause, grams in line.parts_g.items()},
    )
