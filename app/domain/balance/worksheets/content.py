"""The solvent in a quantity of product or waste."""

from collections.abc import Sequence
from decimal import Decimal

from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import AmountUnit, Measure, Product, Row, Shipment
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, figure, shared_out
from app.domain.messages import Message, Param, Percent, msg
from app.domain.quantities import GRAMS_PER_KG

_KG_PER_TONNE = 1_000
# Data sheets round, so two contents agree within a twentieth, or within one point.
_CONTENT_TOLERANCE = Decimal("0.05")
_CONTENT_TOLERANCE_PCT = Decimal(1)


def in_kg_or_litres(amount: Decimal, unit: AmountUnit) -> tuple[Measure, Decimal]:
    return ("kg", amount * _KG_PER_TONNE) if unit == "t" else (unit, amount)


def converted(
    amount: Decimal, shown: Message, density_kg_l: Decimal, *, to: Measure
) -> tuple[Decimal, Message]:
    """From litres to kilograms, or the reverse, with its working."""
    density = figure(density_kg_l)
    if to == "kg":
        working = msg("{quantity} × {density} kg/L", quantity=shown, density=density)
        return amount * density_kg_l, working
    working = msg("{quantity} ÷ {density} kg/L", quantity=shown, density=density)
    return amount / density_kg_l, working


def check_content(entry: RowEntry[Product | Shipment]) -> None:
    row = entry.row
    if row.solvent_pct is None and row.solvent_g_l is None:
        entry.need("solvent_pct", msg("Give the solvent content, by mass or by volume."))
    elif row.unit and (row.solvent_g_l if row.unit == "L" else row.solvent_pct) is None:
        entry.need("density_kg_l", msg("Give the density, to convert between litres and mass."))
    g_l, density = row.solvent_g_l, row.density_kg_l
    if entry.is_sound and g_l and density and g_l > density * GRAMS_PER_KG:
        problem = msg("This is more than a whole litre weighs. Check it and the density.")
        entry.report("solvent_g_l", problem)
    if entry.is_sound and (clash := disagreement(row.solvent_pct, g_l, density)):
        problem = msg(
            "{disagreement} The one by {measure} is used. Clear the one that is out of date.",
            disagreement=clash,
            measure=msg("volume") if row.unit == "L" else msg("mass"),
        )
        basis = tuple(f"{x.normalize()}" for x in (row.solvent_pct, g_l, density) if x is not None)
        entry.report(
            "solvent_pct", problem, code="contents-disagree", level=Level.WARNING, basis=basis
        )


def mass_pct(pct: Decimal | None, g_l: Decimal | None, density: Decimal | None) -> Decimal | None:
    if pct is not None or g_l is None or not density:
        return pct
    return g_l / density * 100 / GRAMS_PER_KG


def disagreement(
    pct: Decimal | None, g_l: Decimal | None, density: Decimal | None
) -> Message | None:
    implied_pct = mass_pct(None, g_l, density)
    if pct is None or g_l is None or implied_pct is None or _agree(pct, implied_pct):
        return None
    return msg(
        "The two contents disagree: {by_volume} g/L is {implied} by mass, and not {by_mass}.",
        by_volume=figure(g_l),
        implied=Percent(float(implied_pct)),
        by_mass=Percent(float(pct), 6),
    )


def content_change(old: Row, new: Row) -> Message | None:
    """Says so when a product's content is no longer what it was."""
    if not isinstance(old, Product) or not isinstance(new, Product):
        return None
    before, after = shown_content(old), shown_content(new)
    if before is None or after is None or before == after:
        return None
    old_pct, new_pct = (mass_pct(x.solvent_pct, x.solvent_g_l, x.density_kg_l) for x in (old, new))
    if old_pct is not None and new_pct is not None and _agree(old_pct, new_pct):
        return None
    return msg("{name}: {new} in place of {old}", name=new.name, new=after, old=before)


def shown_content(row: Product) -> Param | None:
    if row.solvent_g_l is not None and (row.unit == "L" or row.solvent_pct is None):
        return msg("{content} g/L", content=figure(row.solvent_g_l))
    return None if row.solvent_pct is None else Percent(float(row.solvent_pct), 6)


def _agree(one_pct: Decimal, other_pct: Decimal) -> bool:
    allowed = max(max(one_pct, other_pct) * _CONTENT_TOLERANCE, _CONTENT_TOLERANCE_PCT)
    return abs(one_pct - other_pct) <= allowed


def solvent_line(
    entry: RowEntry[Product | Shipment], flow: Flow | None, amount: Decimal, shown: Param
) -> WorkedLine:
    """Where both contents are given, the one that needs no density is used."""
    row = entry.row
    if not entry.is_sound or row.unit is None:
        return entry.unknown(flow)
    quantity = msg("{amount} {unit}", amount=shown, unit=row.unit)
    amount, quantity = shared_out(amount, quantity, row.share_pct)
    measure, amount = in_kg_or_litres(amount, row.unit)
    if row.solvent_pct is not None and (measure == "kg" or row.solvent_g_l is None):
        if measure == "L" and row.density_kg_l:
            amount, quantity = converted(amount, quantity, row.density_kg_l, to="kg")
        kg, content = amount * row.solvent_pct / 100, Percent(float(row.solvent_pct), 6)
        working = msg("{quantity} × {content}", quantity=quantity, content=content)
    elif (g_l := row.solvent_g_l) is not None:
        if measure == "kg" and row.density_kg_l:
            amount, quantity = converted(amount, quantity, row.density_kg_l, to="L")
        kg = amount * g_l / GRAMS_PER_KG
        working = msg("{quantity} × {content} g/L", quantity=quantity, content=figure(g_l))
    else:
        return entry.unknown(flow)
    return entry.line(flow, kg, working, column="unit")


def check_fractions(rows: Sequence[RowEntry[Product | Shipment]]) -> None:
    """A spreadsheet keeps 45 % as 0.45, which would make the flow a hundred times too small."""
    given = [entry for entry in rows if entry.row.solvent_pct]
    if given and all(0 < (entry.row.solvent_pct or 0) <= 1 for entry in given):
        given[0].report(
            "solvent_pct",
            msg("No content on this sheet is above 1 %. If 0.45 stands for 45 %, enter 45."),
            code="content-as-fraction",
            level=Level.WARNING,
            basis=(str(sum(entry.row.solvent_pct or 0 for entry in given)),),
        )


def check_up_to_date(rows: Sequence[RowEntry[Product | Shipment]]) -> None:
    if outdated := [x for x in rows if x.row.trace and x.row.trace.is_outdated]:
        problem = msg(
            "Your files or your list have changed since these rows were worked out. Open your "
            "records and use the new figures, or say why you keep these."
        )
        outdated[0].report("name", problem, code="records-changed", level=Level.WARNING)
