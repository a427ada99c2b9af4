"""A balance as the flat entries that a draft holds, and what a row of a file does to them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.balance import PRINTING_SNAP, Balance, BalanceMethod, Mark, Route
from app.domain.balance.flows import Flow
from app.domain.declarations.editing import Entry
from app.domain.errors import InputError
from app.domain.messages import msg

MASS_FIELDS = (*(flow.value for flow in Flow), "emissions", "solids")
"""These hold grams."""
LIMIT_FIELDS = (
    *("route", "ied_variant", "existing", "solids", "production", "production_unit"),
    *("vehicles", "large_plant", "permitted_after_2020", "bat_sector"),
)
YES, NO = "yes", "no"
ANSWER_FIELDS = ("large_plant", "permitted_after_2020")
"""These hold yes or no, and may be left unanswered."""
_ANSWERS = {True: YES, False: NO, None: None}
# They say which balance a row is about, so a blank in them removes nothing.
_IDENTITY = frozenset({"snap", "installation", "ied_activity"})


def mark_field(flow: Flow) -> str:
    return f"{flow}_mark"


def uncertainty_field(flow: Flow) -> str:
    return f"{flow}_uncertainty_pct"


def decimal_entry(value: Decimal) -> str:
    """One spelling for each value, so that 5 and 5.0 are no conflict."""
    return f"{value.normalize():f}"


def to_entries(balance: Balance) -> dict[str, Entry]:
    values: dict[str, str | int | Decimal | None] = {
        "snap": balance.snap,
        "installation": balance.installation or None,
        "method": balance.method,
        "emissions": balance.stated_emissions_g,
        "ied_activity": balance.ied_activity,
        "ied_variant": balance.ied_variant,
        "route": balance.route,
        "existing": YES if balance.existing else None,
        "solids": balance.solids_g,
        "production": balance.production,
        "production_unit": balance.production_unit,
        "vehicles": balance.vehicles,
        "large_plant": _ANSWERS[balance.large_plant],
        "permitted_after_2020": _ANSWERS[balance.permitted_after_2020],
        "bat_sector": balance.bat_sector,
    }
    for flow in Flow:
        values[flow.value] = balance.flows_g.get(flow)
        values[mark_field(flow)] = balance.marks.get(flow)
        values[uncertainty_field(flow)] = balance.uncertainties_pct.get(flow)
    return {
        name: decimal_entry(value) if isinstance(value, Decimal) else str(value)
        for name, value in values.items()
        if value is not None
    }


def to_balance(entries: Mapping[str, Entry]) -> Balance:
    """An entry that could not be read counts as blank here: the caller reports it."""
    read = {name: entry for name, entry in entries.items() if isinstance(entry, str)}

    def whole(name: str) -> int | None:
        return int(read[name]) if name in read else None

    def answer(name: str) -> bool | None:
        return read[name] == YES if name in read else None

    return Balance(
        snap=read.get("snap"),
        installation=read.get("installation", ""),
        method=BalanceMethod(read.get("method", BalanceMethod.INDIRECT)),
        flows_g={flow: int(read[flow]) for flow in Flow if flow in read},
        stated_emissions_g=whole("emissions"),
        marks={flow: Mark(read[name]) for flow in Flow if (name := mark_field(flow)) in read},
        uncertainties_pct={
            flow: Decimal(read[name]) for flow in Flow if (name := uncertainty_field(flow)) in read
        },
        ied_activity=whole("ied_activity"),
        ied_variant=read.get("ied_variant"),
        route=Route(read["route"]) if "route" in read else None,
        existing="existing" in read,
        solids_g=whole("solids"),
        production=Decimal(read["production"]) if "production" in read else None,
        production_unit=read.get("production_unit"),
        vehicles=whole("vehicles"),
        large_plant=answer("large_plant"),
        permitted_after_2020=answer("permitted_after_2020"),
        bat_sector=read.get("bat_sector"),
    )


@dataclass(frozen=True, slots=True)
class EntryChange:
    name: str
    old: Entry | None
    new: Entry | None


def has_figures(balance: Balance) -> bool:
    """A row of the template that nobody filled in has none."""
    others = (balance.stated_emissions_g, balance.solids_g, balance.production)
    return bool(balance.flows_g) or any(figure is not None for figure in others)


def matching_position(
    given: Balance, columns: Collection[str], drafted: Sequence[Balance]
) -> int | None:
    """The draft's balance that a row is about. What the file does not say matches anything."""
    if given.snap is None:
        raise InputError(msg("Give the activity's SNAP code, as the template does."), field="snap")
    names_item = given.snap == PRINTING_SNAP and given.ied_activity is not None
    found = [
        position
        for position, each in enumerate(drafted)
        if each.snap == given.snap
        and ("installation" not in columns or each.key.installation == given.key.installation)
        and (not names_item or each.ied_activity == given.ied_activity)
    ]
    if len(found) > 1:
        problem = msg(
            "The draft has several balances for this activity. Tell them apart with the columns "
            "“installation” and “ied_activity”, as the template does."
        )
        raise InputError(problem, field="snap")
    return found[0] if found else None


def with_file_row(
    entries: Mapping[str, Entry], given: Balance, columns: Collection[str]
) -> dict[str, Entry]:
    """A blank cell clears its entry. A column that the file lacks leaves it as it is."""
    new = to_entries(given)
    if "method" not in columns and "method" in entries:
        del new["method"]
    cleared = set(columns) - _IDENTITY
    return {name: entry for name, entry in entries.items() if name not in cleared} | new


def changes_between(old: Mapping[str, Entry], new: Mapping[str, Entry]) -> list[EntryChange]:
    names = dict.fromkeys([*new, *old])
    return [EntryChange(x, old.get(x), new.get(x)) for x in names if old.get(x) != new.get(x)]
