"""I1, from purchases and stocks."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.content import (
    check_content,
    check_fractions,
    check_up_to_date,
    content_change,
    in_kg_or_litres,
    mass_pct,
    solvent_line,
)
from app.domain.balance.worksheets.counted_twice import check_totals
from app.domain.balance.worksheets.rows import Product, same_name
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, figure, repeats
from app.domain.messages import Listing, Message, Param, msg, plural

# A warning asks for a reason, so each covers the whole sheet and names its first few cases.
_MOST_NAMED = 5
_ZERO = Decimal(0)
# The ends of two ranges on a data sheet may add up to a little over the whole.
_MOST_OF_A_PRODUCT_PCT = 110
# A fraction typed for a percentage is 100 times too small, and kg/L for g/L 1,000 times.
_FALL_OF_A_SLIP = 50


def product_lines(
    products: Sequence[RowEntry[Product]], last_year: Sequence[Product]
) -> list[WorkedLine]:
    lines = [_line(entry) for entry in products]
    if products:
        check_fractions(products)
        check_up_to_date(products)
        _check_repeats(products)
        check_totals(products, lines)
        last_year = _under_new_names(products, last_year)
        _check_opening_stocks(products, last_year)
        _note_new_contents(products, last_year)
    return lines


def _under_new_names(
    products: Sequence[RowEntry[Product]], old: Sequence[Product]
) -> list[Product]:
    rows = (entry.row for entry in products)
    names = {
        same_name(x.trace.former_name): x.name for x in rows if x.trace and x.trace.former_name
    }
    return [replace(row, name=names.get(same_name(row.name), row.name)) for row in old]


def _line(entry: RowEntry[Product]) -> WorkedLine:
    row = entry.row
    if (row.opening_stock is None) != (row.closing_stock is None):
        remedy = msg("Give both stocks or neither. Enter 0 if there was none.")
        entry.need("opening_stock", remedy)
        entry.need("closing_stock", remedy)
    check_content(entry)
    _check_solids(entry)
    if not entry.is_sound or row.purchased is None:
        return entry.unknown(Flow.I1)
    opening, closing = row.opening_stock or _ZERO, row.closing_stock or _ZERO
    returned, used = row.returned or _ZERO, _used(row)
    shown: Param = figure(used)
    if opening or closing or returned:
        shown = msg(
            "({purchased} + {opening} − {closing} − {returned})",
            purchased=figure(row.purchased),
            opening=figure(opening),
            closing=figure(closing),
            returned=figure(returned),
        )
    if used < 0:
        problem = msg(
            "The quantity used, {sum}, is below zero. Check the purchases, stocks and returns.",
            sum=shown,
        )
        entry.report("closing_stock" if closing else "returned", problem, code="negative-use")
    return solvent_line(entry, Flow.I1, used, shown)


def solids_kg(products: Sequence[RowEntry[Product]]) -> Decimal | None:
    """Known once every row gives its solids. A row that is all solvent need not."""
    if all(entry.row.solids_pct is None for entry in products):
        return None
    parts = [_solids_kg(entry.row) if entry.is_sound else None for entry in products]
    if None not in parts:
        return sum(filter(None, parts), _ZERO)
    if all(entry.is_sound for entry in products):
        note = msg(
            "The solids used are not added up until this row gives its own, with its density if "
            "it is in litres."
        )
        entry = products[parts.index(None)]
        entry.report("solids_pct", note, code="solids-unknown", level=Level.NOTE)
    return None


def _used(row: Product) -> Decimal:
    gained = (row.purchased or _ZERO) + (row.opening_stock or _ZERO)
    return gained - (row.closing_stock or _ZERO) - (row.returned or _ZERO)


def _solids_kg(row: Product) -> Decimal | None:
    unit, amount = in_kg_or_litres(_used(row), row.unit or "kg")
    amount *= Decimal(1) if row.share_pct is None else row.share_pct / 100
    if not amount or row.solids_pct == 0 or (row.solids_pct is None and row.solvent_pct == 100):
        return _ZERO
    density = row.density_kg_l if unit == "L" else 1
    if row.solids_pct is None or density is None:
        return None
    return amount * density * row.solids_pct / 100


def _check_solids(entry: RowEntry[Product]) -> None:
    row = entry.row
    if entry.is_sound and row.solids_pct:
        solvent_pct = mass_pct(row.solvent_pct, row.solvent_g_l, row.density_kg_l) or _ZERO
        if solvent_pct + row.solids_pct > _MOST_OF_A_PRODUCT_PCT:
            entry.report(
                "solids_pct",
                msg("With the solvent, this is well over 100 %. Check both figures."),
                code="contents-disagree",
                level=Level.WARNING,
                basis=(f"{solvent_pct.normalize()}", f"{row.solids_pct.normalize()}"),
            )


def _note_new_contents(products: Sequence[RowEntry[Product]], last_year: Sequence[Product]) -> None:
    earlier = {same_name(row.name): row for row in last_year}
    is_asked = any(x.code == "content-as-fraction" for entry in products for x in entry.findings)
    for entry in products:
        old = earlier.get(same_name(entry.row.name))
        if old and entry.is_sound and (change := content_change(old, entry.row)):
            column = "solvent_g_l" if entry.row.solvent_pct is None else "solvent_pct"
            pct = _rough_pct(entry.row)
            if not is_asked and 0 < pct * _FALL_OF_A_SLIP <= _rough_pct(old):
                slip = msg(
                    "The content is a tiny part of last year's. {change}. Check its unit: 0.45 "
                    "may stand for 45 %, or for 450 g/L.",
                    change=change,
                )
                basis = (f"{pct.normalize()}",)
                entry.report(column, slip, code="content-slip", level=Level.WARNING, basis=basis)
            else:
                note = msg("The content is not last year's. {change}.", change=change)
                entry.report(column, note, code="content-changed", level=Level.NOTE)


def _rough_pct(row: Product) -> Decimal:
    return mass_pct(row.solvent_pct, row.solvent_g_l, row.density_kg_l or Decimal(1)) or _ZERO


def _check_repeats(products: Sequence[RowEntry[Product]]) -> None:
    keys = [repr(entry.row) if entry.row.purchased else "" for entry in products]
    if repeated := list(repeats(products, keys)):
        entry, first = repeated[0]
        entry.report(
            "name",
            plural(
                "This is the same as row {first}, and both are counted. Remove one if it was "
                "entered twice.",
                "This is the same as row {first}, and {count} rows repeat another. All are "
                "counted: remove any that were entered twice.",
                count=len(repeated),
                first=first,
            ),
            code="row-repeated",
            level=Level.WARNING,
            basis=_digest(repr(each.row) for each, _ in repeated),
        )


def _check_opening_stocks(
    products: Sequence[RowEntry[Product]], last_year: Sequence[Product]
) -> None:
    closed = _stocks((row, row.closing_stock) for row in last_year)
    opened = _stocks((entry.row, entry.row.opening_stock) for entry in products)
    names = {same_name(row.name): row for row in last_year}
    here = {same_name(entry.row.name): entry for entry in reversed(products)}
    moved = [name for name, stock in closed.items() if stock != opened.get(name, {})]
    if not moved:
        return
    cases = tuple(
        msg(
            "{name} ({opening} against {closing})",
            name=names[name].name,
            opening=_shown(opened.get(name, {})),
            closing=_shown(closed[name]),
        )
        for name in moved[:_MOST_NAMED]
    )
    next((here[name] for name in moved if name in here), products[0]).report(
        "opening_stock",
        plural(
            "The opening stock is not last year's closing stock for {cases}. "
            "Correct it, or say why.",
            "The opening stock is not last year's closing stock for {count} products, "
            "including {cases}. Correct them, or say why.",
            count=len(moved),
            cases=Listing(cases),
        ),
        code="opening-stock-differs",
        level=Level.WARNING,
        basis=_digest(
            f"{name} {unit} {amount.normalize()}"
            for name in moved
            for unit, amount in opened.get(name, {"": _ZERO}).items()
        ),
    )


def _stocks(rows: Iterable[tuple[Product, Decimal | None]]) -> dict[str, dict[str, Decimal]]:
    """The stock of each product that states one, in kg or in litres. A nil stock has no unit."""
    stocks: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for row, amount in rows:
        if amount is not None and amount.is_finite():
            stock = stocks[same_name(row.name)]
            if amount and row.unit:
                unit, amount = in_kg_or_litres(amount, row.unit)
                stock[unit] = stock.get(unit, _ZERO) + amount
    return stocks


def _shown(stock: dict[str, Decimal]) -> Message | Listing:
    if not stock:
        return msg("none")
    return Listing(
        tuple(msg("{amount} {unit}", amount=figure(n), unit=unit) for unit, n in stock.items())
    )


def _digest(parts: Iterable[str]) -> tuple[str]:
    return (hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest(),)
