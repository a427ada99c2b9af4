"""What a row of a balances file does to the entries of a draft."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from app.domain.balance.balance import PRINTING_SNAP, Balance
from app.domain.declarations.editing import Entry
from app.domain.declarations.entries import to_entries
from app.domain.errors import InputError
from app.domain.messages import msg

# They say which balance a row is about, so a blank in them removes nothing.
_IDENTITY = frozenset({"snap", "installation", "ied_activity"})


@dataclass(frozen=True, slots=True)
class Change:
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


def changes_between(old: Mapping[str, Entry], new: Mapping[str, Entry]) -> list[Change]:
    names = dict.fromkeys([*new, *old])
    return [Change(x, old.get(x), new.get(x)) for x in names if old.get(x) != new.get(x)]
