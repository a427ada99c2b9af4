"""A figure with its unit, which its header, its row and its cell may each show."""

from decimal import Decimal
from typing import Any

from app.domain.errors import InputError
from app.domain.messages import Number, msg
from app.domain.quantities import MassUnit
from app.domain.reference.units import Unit
from app.formats.numbers import excerpt
from app.formats.tables.columns import Column, Kind, read_mass_unit
from app.formats.tables.faults import Choice, QuestionError
from app.formats.tables.header_units import known_unit, mass_unit, same_unit, scale_of, unit_key
from app.formats.tables.headings import ColumnHeading
from app.formats.tables.values import CellFigure
from app.formats.tables.words import words_of


def unit_of_mass(
    heading: ColumnHeading, row_unit: MassUnit | None, figure: CellFigure
) -> MassUnit | None:
    if figure.unit == "%":
        raise InputError(msg("This cell is a percentage. Give the quantity in kg or t."))
    if heading.is_unit_chosen:
        return heading.mass_unit
    units = {heading.mass_unit, row_unit, read_mass_unit(figure.unit) if figure.unit else None}
    if units >= set(MassUnit):
        problem = msg(
            "This quantity is said to be both in kg and in t. "
            "Make its header, its cell and the unit of its row agree."
        )
        raise QuestionError(problem, Choice.COLUMN)
    return next((unit for unit in MassUnit if unit in units), None)


def check_thousands(figure: CellFigure, heading: ColumnHeading, *, is_multiple: bool) -> None:
    """A cell that holds 90,000 and shows 90 under "t" may well hold kilograms."""
    column = heading.column
    if not (figure.is_shown_in_thousands and is_multiple and figure.amount and column):
        return
    if column.kind is not Kind.MASS:
        raise InputError(
            msg(
                "This cell holds {held} and shows a thousandth of it, so its unit is in doubt. "
                "Give it a plain number format, and check the figure against its unit.",
                held=Number(float(figure.amount), 3),
            )
        )
    if not heading.is_unit_chosen:
        problem = msg(
            "This cell holds {held} and shows a thousandth of it. "
            "Say whether what it holds is in kg or in t.",
            held=Number(float(figure.amount), 3),
        )
        answers = tuple(f"{column.name} ({unit})" for unit in (MassUnit.KG, MassUnit.TONNE))
        raise QuestionError(problem, Choice.COLUMN, answers=answers)


def number_in_unit(
    amount: Decimal,
    shown: str,
    heading: ColumnHeading,
    unit_column: Column | None,
    values: dict[str, Any],
) -> Decimal:
    """`shown` is the cell's own unit. A blank unit among `values` is filled in."""
    column = heading.column
    if column and unit_column:
        amount = _with_unit_column(amount, shown, heading, unit_column, values)
    elif column and shown:
        expected = column.units or (("%",) if column.kind is Kind.PERCENT else ())
        if expected and unit_key(shown) not in map(unit_key, expected):
            raise InputError(
                msg(
                    "This cell shows its figure in {shown}, and {unit} is expected. Correct it.",
                    shown=excerpt(shown),
                    unit=expected[0],
                )
            )
        if shown == "%" and not expected:
            amount = amount.scaleb(-2)
    return amount * heading.scale if heading.scale != 1 else amount


def _with_unit_column(
    amount: Decimal, shown: str, heading: ColumnHeading, unit_column: Column, values: dict[str, Any]
) -> Decimal:
    name = unit_column.name
    if heading.is_unit_chosen and heading.unit:
        values.pop(name, None)
        shown = ""
    stated = known_unit(str(values.get(name, "")))
    if shown == "%" and isinstance(stated, Unit) and stated.dimension == "share":
        # 12 % in a row of fractions is 0.12.
        return amount if stated.size < 1 else amount.scaleb(-2)
    if heading.scale != 1 and scale_of(words_of(str(values.get(name, ""))))[0] != 1:
        raise _disagreement(str(heading.scale), str(values[name]), name)
    for text in filter(None, (heading.unit, shown)):
        plain = unit.value if (unit := mass_unit(text)) and not known_unit(text) else text
        said = unit_column.parse(plain) if unit_column.parse else plain
        if values.setdefault(name, said) != said and not same_unit(str(values[name]), str(said)):
            raise _disagreement(text, str(values[name]), name)
    return amount


def _disagreement(shown: str, stated: str, unit_name: str) -> InputError:
    problem = msg(
        "The figure's header or cell says “{shown}”, and its row says “{stated}”. Make them agree.",
        shown=excerpt(shown),
        stated=excerpt(stated),
    )
    return InputError(problem, field=unit_name)
