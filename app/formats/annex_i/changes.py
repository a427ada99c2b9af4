"""What filling a workbook did, for the agency to check before it submits."""

from dataclasses import dataclass, replace

from app.domain.inventory.phrases import year_spans
from app.domain.messages import Message, msg
from app.formats.annex_i.sheet import Value
from app.formats.tables.writer import Sheet
from app.language.wording import Wording

_SHOWN_DECIMALS = 12


@dataclass(frozen=True, slots=True, kw_only=True)
class CellChange:
    year: int
    sheet: str
    cell: str
    nfr: str
    pollutant: str
    unit: str
    old: Value
    new: float | str

    def describe(self, wording: Wording) -> str:
        def shown(value: Value) -> Message | str:
            if isinstance(value, float):
                return wording.number(value, _SHOWN_DECIMALS)
            return msg("blank") if value is None else str(value)

        return wording.text(
            msg(
                "Sheet {sheet}, cell {cell} ({nfr}, {column}) was {old} and is now {new}.",
                sheet=self.sheet,
                cell=self.cell,
                nfr=self.nfr,
                column=msg("{pollutant} in {unit}", pollutant=self.pollutant, unit=self.unit)
                if self.unit
                else self.pollutant,
                old=shown(self.old),
                new=shown(self.new),
            )
        )


@dataclass(frozen=True, slots=True)
class Caution:
    """What was left alone, or needs a look."""

    message: Message
    missing: tuple[Message, ...] = ()
    """What an incomplete category lacks."""
    is_grave: bool = False
    """The workbook does not hold the inventory at all."""
    about: tuple[int, str, Message] | None = None
    """Its year, its row, and what it says without them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FilledWorkbook:
    content: bytes
    changes: tuple[CellChange, ...]
    cautions: tuple[Caution, ...]

    @property
    def messages(self) -> tuple[Message, ...]:
        """The grave ones last, where a terminal leaves them in sight."""
        cautions = sorted(self.cautions, key=lambda each: each.is_grave)
        return tuple(each for x in cautions for each in (x.message, *x.missing))


def folded(filled: FilledWorkbook, wording: Wording) -> FilledWorkbook:
    """What many years have in common is said once, with the details of the first."""
    alike: dict[object, list[Caution]] = {}
    for each in filled.cautions:
        said = (each.about[1], wording.text(each.about[2])) if each.about else id(each)
        alike.setdefault(said, []).append(each)
    return replace(filled, cautions=tuple(map(_as_one, alike.values())))


def _as_one(alike: list[Caution]) -> Caution:
    first = alike[0]
    if len(alike) == 1 or first.about is None:
        return first
    year, row, text = first.about
    years = year_spans(each.about[0] for each in alike if each.about)
    return Caution(
        msg("{row} in {years}: {text}", row=row, years=years, text=text),
        tuple(msg("{year}: {name}", year=year, name=each) for each in first.missing),
    )


def changes_table(filled: FilledWorkbook, wording: Wording) -> Sheet:
    headers = (
        msg("Sheet"),
        msg("Cell"),
        msg("Category"),
        msg("Pollutant"),
        msg("Unit"),
        msg("Old value"),
        msg("New value"),
    )
    return Sheet(
        wording.text(msg("Cells changed")),
        [wording.text(header) for header in headers],
        [(c.sheet, c.cell, c.nfr, c.pollutant, c.unit, c.old, c.new) for c in filled.changes],
    )
