"""A recalculation as a table and as a waterfall."""

from app.domain.inventory.recalculation.results import Line, Recalculation, Side
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit, from_grams, known_tonnes
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import PAGE_WIDTH, Figure
from app.formats.figures.waterfall import Change, Total, largest_step, waterfall
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording


def recalculation_table(explained: Recalculation, wording: Wording) -> Sheet:
    """The national total, then each category and its sectors, with a column for each cause."""
    causes = [part.cause for part in explained.parts]

    def row(level: str, line: Line) -> list[Cell]:
        known = line.difference_g is not None
        parts_g = (line.parts_g.get(cause, 0 if known else None) for cause in causes)
        return [
            *(level, line.code, wording.text(line.label), _side(line.before), _side(line.after)),
            *map(known_tonnes, (line.difference_g, *parts_g, line.coverage_g if known else None)),
            *(line.comparable, line.open_doubts),
        ]

    rows = [row("total", explained.total)]
    for category in explained.categories:
        rows.append(row("category", category))
        rows += (row("sector", line) for line in explained.sectors if line.nfr == category.nfr)
    headers = (
        *("level", "code", "label", "before_t", "after_t", "difference_t"),
        *(f"{cause.replace('-', '_')}_t" for cause in causes),
        *("of_which_coverage_t", "comparable", "open_doubts"),
    )
    return Sheet(wording.text(msg("Recalculation")), headers, rows)


def recalculation_waterfall(
    explained: Recalculation, line: Line, wording: Wording, *, width: int = PAGE_WIDTH
) -> Figure | None:
    """`None` where a side has no figure, which a bar would show as zero."""
    if line.before.emissions_g is None or line.after.emissions_g is None:
        return None
    first, last = (msg("{year}", year=y) for y in (explained.before_year, explained.after_year))
    if first == last:
        first, last = msg("Before"), msg("After")
    changes = [
        Change(part.label, from_grams(line.parts_g[part.cause], MassUnit.TONNE))
        for part in explained.parts
        if part.cause in line.parts_g
    ]
    finding = largest_step(changes, Amounts(wording, "t", 1))
    return waterfall(
        [_level(first, line.before), *changes, _level(last, line.after)],
        wording,
        title=msg("{name}. {finding}", name=line.label, finding=finding)
        if finding
        else msg("Why the figure changed: {name}", name=line.label),
        unit="t",
        decimals=1,
        width=width,
    )


def _level(label: Message, side: Side) -> Total:
    name = label if side.complete else msg("{name} (incomplete)", name=label)
    return Total(name, from_grams(side.emissions_g or 0, MassUnit.TONNE))


def _side(side: Side) -> Cell:
    return side.notation.value if side.notation else known_tonnes(side.emissions_g)
