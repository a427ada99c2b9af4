"""What becomes of a site's year, given the file's balances and what is already stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.declarations.assessment import balance_label
from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import State
from app.domain.messages import Listing, Message, msg

_WHOLE_SITE = BalanceKey(snap=None, ied_activity=None, installation="")


@dataclass(frozen=True, slots=True, kw_only=True)
class StoredYear:
    declaration_id: int
    state: State
    latest_number: int
    counts: bool
    origin: Origin | None
    """That of the latest revision, as are the balances. A first draft has none."""
    balances: list[Balance]


class ImportFate(Enum):
    ADD = auto()
    CHANGE = auto()
    UNCHANGED = auto()
    KEEP = auto()


class Merge(NamedTuple):
    fate: ImportFate
    balances: Sequence[Balance] = ()
    """Those of the new revision."""
    notes: Sequence[Message] = ()


def merge_year(given: Sequence[Balance], stored: StoredYear | None, *, replace: bool) -> Merge:
    """An earlier import's balances stay beside the file's, unless these are to `replace` them."""
    notes = []
    if len(given) > 1 and _has_activities(given) and len(parts := _parts(given)) < len(given):
        given = parts
        notes.append(
            msg("The total with no activity was left out, as the balances by activity cover it.")
        )
    if stored is None:
        return Merge(ImportFate.ADD, given, notes)
    if reason := _reason_to_keep(given, stored):
        return Merge(ImportFate.KEEP, notes=[reason])

    keys = {balance.key for balance in given}
    others = [each for each in stored.balances if each.key not in keys] if stored.counts else []
    # A total for the whole site and the site's parts would count the same solvent twice.
    carried = [] if replace or keys == {_WHOLE_SITE} else _parts(others)
    if len(carried) == len(others) and all(balance in stored.balances for balance in given):
        return Merge(ImportFate.UNCHANGED, notes=[*notes, *_carried_note(carried)])
    if dropped := [balance for balance in others if balance not in carried]:
        notes.append(
            msg(
                "No longer counted, and still in revision {number}: {balances}.",
                number=stored.latest_number,
                balances=_named(dropped),
            )
        )
    return Merge(ImportFate.CHANGE, [*given, *carried], [*notes, *_carried_note(carried)])


def without_twins(
    given: Sequence[Balance], stored: StoredYear | None, merged_away: Sequence[Balance]
) -> list[int]:
    """The positions in `given` that do not repeat what gave way when two sites were merged."""
    left, standing = list(range(len(given))), stored.balances if stored else []
    for balance in merged_away:
        same = [at for at in left if given[at] == balance]
        if len(same) > standing.count(balance):
            left.remove(same[-1])
    return left


def _reason_to_keep(given: Sequence[Balance], stored: StoredYear) -> Message | None:
    if stored.origin is Origin.SIGNED:
        return msg("The operator's signed declaration was kept.")
    if stored.origin is Origin.AUTHORITY:
        return msg("The figures that the authority entered were kept.")
    if stored.state is not State.APPROVED:
        return msg("The operator has a draft under way, which was kept.")
    if not stored.counts:
        same = all(balance in stored.balances for balance in given)
        return msg("The agency has set these figures aside, and they stay so.") if same else None
    if _has_activities(stored.balances) and not _has_activities(given):
        return msg("The balances by activity were kept: a total with no activity says less.")
    return None


def _carried_note(carried: Sequence[Balance]) -> list[Message]:
    if not carried:
        return []
    return [
        msg(
            "Not in the file, and still counted from an earlier import: {balances}. "
            "If the file is the whole year, import it again and choose to replace.",
            balances=_named(carried),
        )
    ]


def _has_activities(balances: Sequence[Balance]) -> bool:
    return any(balance.snap for balance in balances)


def _parts(balances: Sequence[Balance]) -> list[Balance]:
    return [balance for balance in balances if balance.key != _WHOLE_SITE]


def _named(balances: Sequence[Balance]) -> Listing:
    return Listing(tuple(map(balance_label, balances)))
