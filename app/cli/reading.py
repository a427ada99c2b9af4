"""The options of every command that reads a table: what an upload page lets a person choose."""

import inspect
from collections.abc import Callable
from functools import partial, wraps
from typing import Annotated, Any

import typer

from app.cli.console import plain, tell
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.quantities import MassUnit
from app.formats.numbers import DecimalMark, excerpt
from app.formats.tables.choices import IGNORE, Choices, HiddenRows, Report, header_key
from app.formats.tables.code_pages import known_encoding


def _option(help_text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=help_text, metavar=metavar, case_sensitive=False)


def _choices(
    unit: Annotated[
        MassUnit | None, _option("The unit of masses for which the file has none.")
    ] = None,
    decimal_mark: Annotated[
        DecimalMark | None, _option("The decimal mark, where the file does not show it.")
    ] = None,
    encoding: Annotated[
        str | None, _option("The encoding of text that is not Unicode, such as cp1250.", "NAME")
    ] = None,
    sheet: Annotated[str | None, _option("The one sheet to read in a workbook.", "NAME")] = None,
    column: Annotated[
        list[str] | None,
        _option('What a column is, as in "Abfall=O6" or "Abfall=O6 (t)".', "HEADER=COLUMN"),
    ] = None,
    ignore_column: Annotated[list[str] | None, _option("A column to leave out.", "HEADER")] = None,
    hidden_rows: Annotated[
        HiddenRows | None, _option("Whether a workbook's hidden rows count. They do by default.")
    ] = None,
    total_row: Annotated[
        list[str] | None, _option("A row in doubt that is a total.", "ROW")
    ] = None,
    keep_row: Annotated[
        list[str] | None, _option("A row that only looks like a total or a remark.", "ROW")
    ] = None,
) -> Choices:
    columns: dict[str, str] = {}
    for header, target in (
        *map(_assignment, column or ()),
        *((h, IGNORE) for h in ignore_column or ()),
    ):
        if columns.setdefault(header_key(header), target) != target:
            raise InputError(
                msg("The options say two things of “{header}”. Keep one.", header=excerpt(header))
            )
    return Choices(
        unit=unit,
        decimal_mark=decimal_mark,
        encoding=encoding and known_encoding(encoding),
        sheet=sheet,
        hidden_rows=hidden_rows,
        columns=columns,
        totals=dict.fromkeys(total_row or (), True) | dict.fromkeys(keep_row or (), False),
        witness=_Witness(),
    )


def _assignment(text: str) -> tuple[str, str]:
    header, _, target = text.rpartition("=")
    if not header.strip() or not target.strip():
        raise InputError(
            msg(
                "“{text}” does not say what a column is. Write --column HEADER=COLUMN.",
                text=excerpt(text),
            )
        )
    return header, target.strip()


def reads_tables(command: Callable[..., None], *, has_masses: bool = True) -> Callable[..., None]:
    """Give a command these options, in place of its argument `reading`."""
    options = dict(inspect.signature(_choices).parameters)
    if not has_masses:
        del options["unit"]
    own = [
        each for each in inspect.signature(command).parameters.values() if each.name != "reading"
    ]

    @wraps(command)
    def with_options(**given: Any) -> None:
        command(reading=_choices(**{name: given.pop(name) for name in options}), **given)

    parameters = [*own, *(each.replace(kind=each.KEYWORD_ONLY) for each in options.values())]
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_options


reads_tables_without_masses = partial(reads_tables, has_masses=False)


def finish_reading(choices: Choices) -> None:
    """Say how the files were read. A mistyped header would have left its column as it was."""
    if not isinstance(choices.witness, _Witness):
        return
    if unused := [header for header in choices.columns if header not in choices.witness.headers]:
        raise InputError(
            msg(
                "No file has the header “{header}”. Correct --column or --ignore-column.",
                header=excerpt(unused[0]),
            )
        )
    for line in choices.witness.lines:
        tell(line)


class _Witness:
    def __init__(self) -> None:
        self.headers: set[str] = set()
        self.lines: list[str] = []

    def __call__(self, report: Report) -> None:
        self.headers |= report.header_keys
        read = [
            column.header
            if reading == column.header
            else f"{column.header or column.handle} as {reading}"
            for column in report.columns
            if column.name and (reading := plain(column.reading))
        ]
        # Of a file with just the documented headers, there is nothing to say.
        if read and any(column.header != column.name for column in report.columns):
            self.lines.append(f"{report.file_name}: Columns read: {'; '.join(read)}.")
