"""Read a plan. `check_plan` then says whether it makes sense."""

import codecs
import tomllib
from decimal import Decimal
from functools import cache

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from app.domain.errors import InputError
from app.domain.inventory.phrases import naming
from app.domain.inventory.plan import Plan
from app.domain.messages import Listing, Message, Number, msg
from app.domain.reference.loader import DATA_DIR
from app.formats.plans.layout import KEY_OF_FIELD, Table, as_fields

_PLANS_DIR = DATA_DIR / "plans"

DEFAULT_PLAN = "france"
SHIPPED_PLANS = tuple(sorted(path.stem for path in _PLANS_DIR.glob("*.toml")))
LARGEST_PLAN_BYTES = 500_000
MOST_SECTORS = 1_000


@cache
def plan_adapter() -> TypeAdapter[Plan]:
    return TypeAdapter(Plan)


@cache
def shipped_plan(name: str) -> Plan:
    if name not in SHIPPED_PLANS:
        raise InputError(
            msg(
                "There is no plan called “{name}”. Name {shipped}, or a plan file.",
                name=name,
                shipped=Listing(SHIPPED_PLANS),
            )
        )
    return read_plan(shipped_plan_text(name), f"{name}.toml")


@cache
def shipped_plan_text(name: str) -> str:
    return (_PLANS_DIR / f"{name}.toml").read_text(encoding="utf-8")


def read_plan(content: bytes | str, file_name: str) -> Plan:
    """A plan that has no name takes its file's."""
    with naming(file_name):
        if len(content) > LARGEST_PLAN_BYTES:
            raise InputError(
                msg("A plan is at most {limit} bytes long.", limit=Number(LARGEST_PLAN_BYTES))
            )
        try:
            fields = as_fields(tomllib.loads(plan_text(content), parse_float=Decimal))
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise InputError(
                msg(
                    "This is not valid TOML: {problem}. "
                    'Write text and SNAP codes in straight quotes, as in snap = "060108".',
                    problem=str(error),
                )
            ) from error
        fields.setdefault("name", file_name.removesuffix(".toml"))
        try:
            plan = plan_adapter().validate_python(fields, extra="forbid")
        except ValidationError as error:
            # A misspelt key also leaves the right one missing, and is the better thing to name.
            first = min(error.errors(), key=lambda problem: problem["type"] == "missing")
            raise InputError(_problem(first, fields)) from error
        if not 0 < len(plan.sectors) <= MOST_SECTORS:
            raise InputError(
                msg("A plan has from 1 to {limit} [[sector]] tables.", limit=Number(MOST_SECTORS))
            )
        return plan


def plan_text(content: bytes | str) -> str:
    if isinstance(content, str):
        return content.removeprefix("\N{BYTE ORDER MARK}")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252")


def _problem(error: ErrorDetails, fields: Table) -> Message:
    place = _place(error["loc"], fields)
    if error["type"] == "missing":
        return msg("{place} is missing. Add it.", place=place)
    if error["type"] == "unexpected_keyword_argument":
        return msg("{place} is not a known setting here. Check its spelling.", place=place)
    if error["type"] == "enum":
        return msg(
            "{place} must be one of {choices}.",
            place=place,
            choices=error.get("ctx", {})["expected"].replace(" or ", ", "),
        )
    if error["type"].startswith(("int_", "decimal_", "finite_")):
        return msg("{place} must be a number, with a dot for any decimals.", place=place)
    if error["type"].startswith("string_"):
        return msg("{place} must be text, in quotes.", place=place)
    return msg(
        "{place} has the wrong form. A figure is written as in {example}.",
        place=place,
        example='{ value = 30, unit = "%", source = "…" }',
    )


def _place(path: tuple[int | str, ...], fields: Table) -> str:
    """In the file's own keys, such as `sector 3 (060108), activity 1, factor`."""
    parts: list[str] = []
    for step in path:
        if isinstance(step, str):
            parts.append(KEY_OF_FIELD.get(step, step))
            continue
        parts[-1] += f" {step + 1}"
        if len(parts) == 1 and isinstance(sector := fields["sectors"][step], dict):
            parts[-1] += f" ({sector.get('snap') or sector['nfr']})"
    return ", ".join(parts)
