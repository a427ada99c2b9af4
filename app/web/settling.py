"""The step at which a person says how a file is to be read, and sees how it was."""

import re
from dataclasses import dataclass, field

from pydantic import BaseModel

from app.domain.quantities import MassUnit
from app.formats.numbers import DecimalMark
from app.formats.tables.choices import (
    IGNORE,
    Choices,
    ColumnReport,
    HiddenRows,
    Report,
    RowReport,
    header_key,
)
from app.formats.tables.code_pages import ENCODINGS
from app.records.kept_uploads import remember_reading, remembered_readings
from app.records.tables.uploads import Settled
from app.web.forms import Line
from app.web.visit import Visit

# A column takes three fields and a row two, and a form holds a thousand.
_MOST_COLUMNS = 150
_MOST_ROWS = 100
_OWN_FIELD = re.compile(r"(?:header|column|column-unit|row|row-is)-\d+")
_CHOSEN_UNIT = re.compile(r"(.*) \((kg|t)\)")


class SettlingForm(BaseModel):
    decimal_mark: DecimalMark | None = None
    unit: MassUnit | None = None
    encoding: Line = ""
    sheet: Line = ""
    hidden_rows: HiddenRows | None = None
    settled: bool = False
    """The form showed every choice, so it replaces what was remembered."""


@dataclass
class Settling:
    """For the macros of the page that answers."""

    choices: Choices
    carried: list[tuple[str, str]]
    """The fields that have the same file read in the same way."""
    reports: dict[str, Report] = field(default_factory=dict)
    encodings = ENCODINGS

    def witness(self, report: Report) -> None:
        self.reports[report.file_name] = report

    @property
    def in_force(self) -> Choices:
        """What was chosen now, over what was recalled."""
        choices = self.choices
        for report in self.reports.values():
            if report.recalled:
                choices = choices.over(report.recalled, report.sheets)
        return choices

    @property
    def sheets(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.reports.values() for name in each.sheets))

    @property
    def columns(self) -> list[tuple[Report, ColumnReport]]:
        """A header once, whichever files have it. Of too many, the unknown ones go first."""
        unique: dict[str, tuple[Report, ColumnReport]] = {}
        for report in self.reports.values():
            for column in report.columns:
                if column.is_asked or header_key(column.handle) not in unique:
                    unique[header_key(column.handle)] = report, column
        chosen = self.in_force.columns

        def rank(key: str) -> tuple[bool, bool, bool]:
            return key not in chosen, not unique[key][1].is_asked, not unique[key][1].name

        shown = set(sorted(unique, key=rank)[:_MOST_COLUMNS])
        return [entry for key, entry in unique.items() if key in shown]

    @property
    def rows(self) -> list[RowReport]:
        rows = [row for report in self.reports.values() for row in report.rows]
        chosen = self.choices.totals
        return sorted(rows, key=lambda row: (row.is_total is not None, row.key not in chosen))[
            :_MOST_ROWS
        ]

    def chosen(self, column: ColumnReport) -> tuple[str, str]:
        """What the person said that it is, and in which unit."""
        target = self.in_force.columns.get(header_key(column.handle), "")
        return (match[1], match[2]) if (match := _CHOSEN_UNIT.fullmatch(target)) else (target, "")


def reading_choices(visit: Visit) -> Choices:
    """To pass to a reader, which then tells the page how it read the file."""
    if settling := _settling(visit):
        return settling.choices
    form = visit.read(SettlingForm)
    is_new_file = any(getattr(file, "filename", "") for file in visit.form.getlist("file"))
    typed = {
        name: value
        for name, value in visit.form.items()
        if isinstance(value, str) and value
        if name in SettlingForm.model_fields or _OWN_FIELD.fullmatch(name)
        # Another file has other rows, and other headers may have been settled before.
        if not (is_new_file and name.startswith(("row", "settled")))
    }
    # Fetched now, as a long file is read outside any transaction.
    remembered = {} if "settled" in typed else remembered_readings(visit.db, visit.actor)
    settling = visit.request.state.settling = Settling(Choices(), list(typed.items()))
    settling.choices = Choices(
        decimal_mark=form.decimal_mark,
        unit=form.unit,
        encoding=form.encoding or None,
        sheet=form.sheet or None,
        hidden_rows=form.hidden_rows,
        columns=_columns(typed),
        totals={
            typed[name]: answer == "total"
            for name in typed
            if (answer := typed.get(name.replace("row-", "row-is-"))) and name[4:].isdecimal()
            if name.startswith("row-")
        },
        recall=lambda signature: _as_choices(remembered.get(signature)),
        witness=settling.witness,
    )
    return settling.choices


def remember_choices(visit: Visit) -> None:
    if not (settling := _settling(visit)) or not settling.carried:
        return
    choices = settling.in_force
    for report in settling.reports.values():
        settled = Settled(
            decimal_mark=choices.decimal_mark,
            unit=choices.unit,
            encoding=choices.encoding,
            sheet=choices.sheet,
            hidden_rows=choices.hidden_rows,
            columns={key: to for key, to in choices.columns.items() if key in report.header_keys},
        )
        if report.signature:
            remember_reading(visit.db, visit.actor, report.signature, settled)


def _settling(visit: Visit) -> Settling | None:
    return getattr(visit.request.state, "settling", None)


def _columns(typed: dict[str, str]) -> dict[str, str]:
    columns = {}
    for name, header in typed.items():
        number = name.removeprefix("header-")
        target, unit = typed.get(f"column-{number}"), typed.get(f"column-unit-{number}")
        if target and number != name:
            has_unit = unit and target != IGNORE
            columns[header_key(header)] = f"{target} ({unit})" if has_unit else target
    return columns


def _as_choices(settled: Settled | None) -> Choices | None:
    if not settled:
        return None
    return Choices(
        decimal_mark=DecimalMark(settled.decimal_mark) if settled.decimal_mark else None,
        unit=MassUnit(settled.unit) if settled.unit else None,
        encoding=settled.encoding,
        sheet=settled.sheet,
        hidden_rows=HiddenRows(settled.hidden_rows) if settled.hidden_rows else None,
        columns=settled.columns,
    )
