"""Which cells of a year's sheet take our figures, and which must be left alone."""

from dataclasses import dataclass, field
from fractions import Fraction

from app.domain.inventory.disclosure.categories import CategoryDisclosure, ConfidentialActivity
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.results import CategoryResult, Inventory, Notation
from app.domain.inventory.shortfalls import shortfalls
from app.domain.messages import Listing, Message, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.pollutants import NMVOC, pollutants
from app.formats.annex_i.changes import Caution, CellChange
from app.formats.annex_i.layout import PAH_TOTAL_LABEL, PAHS, TemplateLayout
from app.formats.annex_i.sheet import CellPlace, Value, XmlSheet
from app.formats.annex_i.typed_totals import follow_totals
from app.formats.annex_i.words import (
    ACTIVITY_LABEL,
    ACTIVITY_UNIT_LABEL,
    NOTES_LABEL,
    activity_amount,
    activity_unit_text,
    noted,
)

_NOTATION_KEYS = {*Notation, "NR"}
_WITHOUT_UNIT = (NOTES_LABEL, ACTIVITY_LABEL, ACTIVITY_UNIT_LABEL)
_SPREADSHEET_DIGITS = 15


@dataclass(slots=True)
class YearSheet:
    layout: TemplateLayout
    inventory: Inventory
    disclosure: CategoryDisclosure
    changes: list[CellChange] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    changed_columns: dict[int, str] = field(default_factory=dict)
    """The pollutant of each."""
    holds_a_figure: bool = False
    """Whether any cell now has the inventory's value, changed or not."""

    def fill(self, *, allow_incomplete: bool) -> None:
        for category in self.inventory.categories:
            row = self.layout.row_of(category.nfr)
            if row is None:
                self._say(category.nfr, msg("The sheet has no row for it, so it is left out."))
            elif category.complete:
                self._fill_row(category, row, allow_incomplete=allow_incomplete)
            elif allow_incomplete:
                self._fill_row(category, row, allow_incomplete=True)
                verdict = (
                    msg("It is incomplete, and has no figure to fill in.")
                    if _lacks_every_figure(category)
                    else msg("It is incomplete, and is filled as far as it goes.")
                )
                self._say(category.nfr, verdict, *self._missing(category))
            else:
                verdict = msg("It is incomplete, so its cells are left alone.")
                self._say(category.nfr, verdict, *self._missing(category))
        if not self.holds_a_figure:
            nothing = msg(
                "Nothing was filled in sheet {sheet}. It does not hold the inventory of {year}.",
                sheet=self.layout.name,
                year=self.inventory.year,
            )
            self.cautions.append(Caution(nothing, is_grave=True))

    def has_a_place(self) -> bool:
        """Whether the sheet has the row and the column for anything that the inventory reports."""
        return any(
            self.layout.row_of(category.nfr) and self._column_of(pollutant)
            for category in self.inventory.categories
            for pollutant in (NMVOC, *category.pollutants_t)
        )

    def keep_totals(self) -> None:
        """Call once the formulas among the categories have their new results."""
        for column, pollutant in self.changed_columns.items():
            for total in follow_totals(self.layout, column):
                if isinstance(total.outcome, Message):
                    self._say(total.label, total.outcome)
                else:
                    self._write(total.place, total.label, pollutant, _stored(total.outcome))

    def _missing(self, category: CategoryResult) -> list[Message]:
        return [
            msg("{code} ({name}): {reason}", code=each.code, name=each.part.label, reason=reason)
            for each in shortfalls(self.inventory)
            if each.part.nfr == category.nfr
            for reason in each.reasons
        ]

    def _mark(self, category: CategoryResult, row: int) -> None:
        """Whoever reads the workbook later has not seen the cautions."""
        if category.open_doubts:
            doubts = [x.message for x in self.inventory.standing_doubts if x.nfr == category.nfr]
            self._say(category.nfr, msg("It is filled, and is in doubt."), *doubts)
        sheet, column = self.layout.sheet, self.layout.column_beside_codes(NOTES_LABEL)
        place = CellPlace(row, column or 0)
        if column is None or sheet.shown_at(place) != place or sheet.has_formula(place):
            if category.marks:
                self._say(
                    category.nfr, msg("It has no free Notes cell, so the sheet does not say so.")
                )
            return
        old = sheet.value(place)
        text = "" if old is None else f"{old:g}" if isinstance(old, float) else str(old)
        # The key NE says it all.
        if not _lacks_every_figure(category) and (new := noted(text, category)) != text:
            self._write(place, category.nfr, NOTES_LABEL, new)

    def _fill_row(self, category: CategoryResult, row: int, *, allow_incomplete: bool) -> None:
        if category.notation is not None:
            self._fill_cell(category.nfr, row, NMVOC, category.notation)
        held_back = () if allow_incomplete else category.missing_pollutants
        for pollutant, amount_t in category.pollutants_t.items():
            if pollutant not in held_back:
                self._fill_cell(category.nfr, row, pollutant, Fraction(amount_t) * GRAMS_PER_TONNE)
        if held_back:
            text = msg(
                "It is incomplete for {names}, whose cells are left alone.",
                names=Listing(held_back),
            )
            self._say(category.nfr, text)
        if not category.pollutants_t.keys().isdisjoint(PAHS):
            self._fill_cell(category.nfr, row, PAH_TOTAL_LABEL, self._pah_total_g(row))
        self._fill_activity(category, row)
        self._mark(category, row)

    def _fill_activity(self, category: CategoryResult, row: int) -> None:
        if self.disclosure.activities is None:
            return
        nfr, found = category.nfr, self.disclosure.activities[category.nfr]
        if category.notation is Notation.NOT_OCCURRING:
            # Beside emissions that were kept, it would make the row contradict itself.
            column = self._column_of(NMVOC)
            if column and _holds(
                self.layout.sheet.value(CellPlace(row, column)), category.notation
            ):
                self._put_activity(nfr, row, {ACTIVITY_LABEL: category.notation.value})
        elif isinstance(found, Message):
            if not _lacks_every_figure(category):
                self._say(nfr, msg("Its activity is not filled. {why}", why=found))
        elif isinstance(found, ConfidentialActivity):
            unit = activity_unit_text(found.activity)
            self._put_activity(nfr, row, {ACTIVITY_LABEL: CONFIDENTIAL, ACTIVITY_UNIT_LABEL: unit})
            text = msg(
                "Its activity is confidential, as it would tell the input of {sector}. {why}",
                sector=found.sector,
                why=found.why.label,
            )
            self._say(nfr, text)
        else:
            amount, unit = _stored(activity_amount(found)), activity_unit_text(found)
            self._put_activity(nfr, row, {ACTIVITY_LABEL: amount, ACTIVITY_UNIT_LABEL: unit})

    def _put_activity(self, nfr: str, row: int, cells: dict[str, float | str]) -> None:
        """Both cells or neither: a figure beside another's unit would be wrong, and look right."""
        sheet, changed = self.layout.sheet, {}
        for label, new in cells.items():
            if (column := self.layout.column_of(label)) is None:
                self._say(nfr, _no_column(label))
                return
            place = CellPlace(row, column)
            if _holds(old := sheet.value(place), new):
                continue
            # A unit's words give way to ours, as a figure does.
            over = None if label == ACTIVITY_UNIT_LABEL else old
            if reason := _reason_to_keep(sheet, place, over, new):
                self._say(nfr, reason)
                return
            changed[label] = place
        for label, place in changed.items():
            self._write(place, nfr, label, cells[label])

    def _pah_total_g(self, row: int) -> Fraction:
        """The template has a plain number here, which would no longer be the sum of the four."""
        return sum(
            (
                Fraction(amount) * self.layout.unit_of(column).size
                for pollutant in PAHS
                if (column := self._column_of(pollutant))
                and isinstance(amount := self.layout.sheet.value(CellPlace(row, column)), float)
            ),
            Fraction(),
        )

    def _column_of(self, pollutant: str) -> int | None:
        known = pollutants().get(pollutant)
        return self.layout.column_of((known and known.annex_header) or pollutant)

    def _fill_cell(self, nfr: str, row: int, pollutant: str, grams: Fraction | Notation) -> None:
        column = self._column_of(pollutant)
        if column is None:
            self._say(nfr, _no_column(pollutant))
            return
        place, sheet, unit = CellPlace(row, column), self.layout.sheet, self.layout.unit_of(column)
        old = sheet.value(place)
        new = grams.value if isinstance(grams, Notation) else _stored(grams / unit.size)
        if _holds(old, new):
            self.holds_a_figure = True
            return
        if reason := _reason_to_keep(sheet, place, old, new):
            self._say(nfr, reason)
            return
        if _as_key(old) == Notation.INCLUDED_ELSEWHERE and isinstance(new, float):
            check = msg(
                "Cell {cell} was IE. Check that another row does not still include its emissions.",
                cell=str(place),
            )
            self._say(nfr, check)
        self.holds_a_figure, self.changed_columns[column] = True, pollutant
        self._write(place, nfr, pollutant, new)

    def _write(self, place: CellPlace, nfr: str, pollutant: str, new: float | str) -> None:
        self.changes.append(
            CellChange(
                year=self.inventory.year,
                sheet=self.layout.name,
                cell=str(place),
                nfr=nfr,
                pollutant=pollutant,
                unit="" if pollutant in _WITHOUT_UNIT else self.layout.unit_of(place.column).symbol,
                old=self.layout.sheet.value(place),
                new=new,
            )
        )
        self.layout.sheet.edits[place] = new

    def _say(self, nfr: str, text: Message, *missing: Message) -> None:
        placed = msg("Sheet {sheet}, {nfr}: {text}", sheet=self.layout.name, nfr=nfr, text=text)
        self.cautions.append(Caution(placed, missing, about=(self.inventory.year, nfr, text)))


def _lacks_every_figure(category: CategoryResult) -> bool:
    return category.notation is not None and not category.complete and not category.pollutants_t


def _no_column(name: str) -> Message:
    return msg("The sheet has no column for {name}, so it is left out.", name=name)


def _holds(old: Value, new: float | str) -> bool:
    return new in (old, _stored(old) if isinstance(old, float) else _as_key(old))


def _reason_to_keep(
    sheet: XmlSheet, place: CellPlace, old: Value, new: float | str
) -> Message | None:
    cell, key = str(place), _as_key(old)
    if sheet.shown_at(place) != place:
        return msg(
            "Cell {cell} is merged with another, and is left alone. Unmerge it to have it filled.",
            cell=cell,
        )
    if sheet.has_formula(place):
        return msg(
            "Cell {cell} has a formula, and is left alone. Clear it to have it filled.", cell=cell
        )
    if key == CONFIDENTIAL:
        return msg(
            "Cell {cell} is marked confidential, and is left alone. Clear it to have it filled.",
            cell=cell,
        )
    # Text that is no key may be a typed number. Any key says more than "not estimated".
    replaceable = key == "" or (key in _NOTATION_KEYS and new != Notation.NOT_ESTIMATED)
    if isinstance(new, str) and not replaceable:
        return msg(
            "Cell {cell} keeps its value, where the inventory has only the notation key {key}.",
            cell=cell,
            key=new,
        )
    return None


def _as_key(value: Value) -> str:
    return "" if value is None else str(value).strip().upper()


def _stored(amount: Fraction | float) -> float:
    return float(f"{float(amount):.{_SPREADSHEET_DIGITS}g}")
