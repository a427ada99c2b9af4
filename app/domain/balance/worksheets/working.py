"""What every worksheet shares: a row's working, and findings that point at its cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, NamedTuple, Self, TypeVar

from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Row
from app.domain.balance.worksheets.sheets import SheetColumn, SheetDefinition, sheets
from app.domain.errors import InputError
from app.domain.messages import Mass, Message, Number, Param, Percent, msg
from app.domain.quantities import MassUnit, to_grams

RowT = TypeVar("RowT", bound=Row, covariant=True)
Shown = TypeVar("Shown", bound=Param)
_SMALLEST_DIVISOR = Decimal("0.000001")


class CellAddress(NamedTuple):
    sheet: str
    row: int
    """From 1, blank rows included."""
    column: str

    @property
    def field(self) -> str:
        """As in a finding: `products-3-closing_stock`."""
        return f"{self.sheet}-{self.row}-{self.column}"

    @classmethod
    def of(cls, field: str) -> Self | None:
        """The cell that a finding points at, or `None` if it is not about a worksheet."""
        match field.split("-"):
            case [sheet, row, column] if sheet in sheets() and row.isdecimal():
                return cls(sheet, int(row), column)
        return None


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkedLine:
    """What one row adds to a flow. Both figures are `None` while the row has an error."""

    sheet: str
    row: int
    name: str
    flow: Flow | None
    """`None` for a shipment that does not say yet."""
    grams: int | None = None
    working: Message | None = None


@dataclass(slots=True)
class RowEntry(Generic[RowT]):
    """A row being worked out. It gathers the findings about its cells."""

    sheet: SheetDefinition
    number: int
    row: RowT
    findings: list[Finding] = field(default_factory=list)

    @property
    def is_sound(self) -> bool:
        return not any(finding.level is Level.ERROR for finding in self.findings)

    def report(
        self,
        column: str,
        problem: Message,
        *,
        code: str = "worksheet-invalid",
        level: Level = Level.ERROR,
        basis: tuple[str, ...] = (),
    ) -> None:
        self.findings.append(
            Finding(
                code=code,
                level=level,
                field=CellAddress(self.sheet.name, self.number, column).field,
                message=msg(
                    "{sheet}, row {row}, “{column}”: {problem}",
                    sheet=self.sheet.label,
                    row=self.number,
                    column=self.sheet.column(column).label,
                    problem=problem,
                ),
                basis=basis,
            )
        )

    def need(self, column: str, remedy: Message | None = None) -> None:
        """Report the cell if it is blank."""
        if getattr(self.row, column) in (None, ""):
            remedy = remedy or msg("Fill this in, or remove the row.")
            self.report(column, remedy, code="worksheet-incomplete")

    def unknown(self, flow: Flow | None) -> WorkedLine:
        return WorkedLine(sheet=self.sheet.name, row=self.number, name=self.row.name, flow=flow)

    def line(self, flow: Flow | None, kg: Decimal, working: Message, *, column: str) -> WorkedLine:
        """Rounded to the gram here, so that the lines shown add up to the total shown."""
        try:
            grams = to_grams(kg, MassUnit.KG)
        except InputError as error:
            self.report(column, error.message)
            return self.unknown(flow)
        return WorkedLine(
            sheet=self.sheet.name,
            row=self.number,
            name=self.row.name,
            flow=flow,
            grams=grams,
            working=msg("{working} = {result}", working=working, result=Mass(grams)),
        )


def entries(sheet_name: str, rows: Sequence[RowT]) -> list[RowEntry[RowT]]:
    """The rows that are not wholly blank, each checked against what its columns allow."""
    sheet = sheets()[sheet_name]
    found = [RowEntry(sheet, n, row) for n, row in enumerate(rows, 1) if not sheet.is_blank(row)]
    for entry in found:
        for column in sheet.columns:
            value = getattr(entry.row, column.name)
            if isinstance(value, Decimal):
                if problem := _out_of_range(column, value):
                    entry.report(column.name, problem)
            elif column.required and not column.shared_by_runs:
                entry.need(column.name)
    return found


def repeats(
    rows: Sequence[RowEntry[RowT]], keys: Sequence[str]
) -> Iterator[tuple[RowEntry[RowT], int]]:
    """Each row whose key an earlier row has, with that row's number."""
    first: dict[str, int] = {}
    for entry, key in zip(rows, keys, strict=True):
        if key and first.setdefault(key, entry.number) != entry.number:
            yield entry, first[key]


def figure(value: Decimal) -> Number:
    return Number(float(value), 6)


def shared_out(
    amount: Decimal, shown: Shown, share_pct: Decimal | None
) -> tuple[Decimal, Shown | Message]:
    """A blank share is the whole."""
    if share_pct is None or share_pct == 100:
        return amount, shown
    share = Percent(float(share_pct), 6)
    return amount * share_pct / 100, msg("{share} of {whole}", share=share, whole=shown)


def _out_of_range(column: SheetColumn, value: Decimal) -> Message | None:
    if not value.is_finite() or value > column.maximum:
        return msg(
            "This cannot be more than {maximum}. Check the figure and its unit.",
            maximum=Number(column.maximum, 0),
        )
    if value < 0:
        return msg("This cannot be below zero. Check the figure.")
    if column.positive and value < _SMALLEST_DIVISOR:
        return msg("This must be above zero. Correct it, or leave it blank.")
    return None
