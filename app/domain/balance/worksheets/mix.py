"""The carbon fraction of the solvents in a gas, which turns a carbon reading into solvent."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.worksheets.rows import MixPart, same_name
from app.domain.balance.worksheets.working import RowEntry, figure
from app.domain.messages import Message, Number, Param, Percent, msg
from app.domain.reference.solvents import carbon_fraction, find_solvent

# Three shares of 33.3 % are a whole mix.
_SHARE_TOLERANCE_PCT = Decimal("0.5")


@dataclass(frozen=True, slots=True, kw_only=True)
class Mix:
    source: str
    """The stack or equipment, or "" for all that have no mix of their own."""
    carbon_fraction: Decimal | None
    """As the analyser sees it. `None` while a row of the mix has an error."""
    working: tuple[Message, ...] = ()


def work_mixes(parts: Sequence[RowEntry[MixPart]], *, sources: Collection[str]) -> dict[str, Mix]:
    by_source: dict[str, list[RowEntry[MixPart]]] = defaultdict(list)
    for entry in parts:
        source = same_name(entry.row.source)
        by_source[source].append(entry)
        if source and source not in sources:
            problem = msg("No stack or equipment has this name. Correct it, or leave it blank.")
            entry.report("source", problem)
    return {source: _mix(rows) for source, rows in by_source.items()}


def mix_of(source: str, mixes: Mapping[str, Mix]) -> Mix | None:
    return mixes.get(same_name(source)) or mixes.get("")


def _mix(parts: Sequence[RowEntry[MixPart]]) -> Mix:
    terms = [term for entry in parts if (term := _term(entry))]
    source = parts[0].row.source
    if len(terms) < len(parts):
        return Mix(source=source, carbon_fraction=None)
    total_pct = sum((entry.row.share_pct or Decimal(0) for entry in parts), Decimal(0))
    if abs(total_pct - 100) > _SHARE_TOLERANCE_PCT:
        problem = msg(
            "The shares of this mix add up to {total}. Make them add up to 100 %.",
            total=Percent(float(total_pct), 2),
        )
        parts[-1].report("share_pct", problem)
        return Mix(source=source, carbon_fraction=None)
    return Mix(
        source=source,
        carbon_fraction=sum((value for value, _ in terms), Decimal(0)),
        working=tuple(working for _, working in terms),
    )


def _carbon(entry: RowEntry[MixPart]) -> tuple[Decimal | None, Param]:
    """The row's carbon fraction, and where it is from. What the person gave comes first."""
    row = entry.row
    if row.carbon_fraction is not None:
        return row.carbon_fraction, msg("as given")
    if row.formula:
        if (fraction := carbon_fraction(row.formula)) is None:
            problem = msg("This is not a solvent's formula. Write it as C4H8O2 or CH2Cl2.")
            entry.report("formula", problem)
        return fraction, row.formula
    named, numbered = find_solvent(row.name), find_solvent(row.cas)
    if named and numbered and named.formula != numbered.formula and not named.is_mixture:
        problem = msg(
            "This is the number of {other}. Correct the number or the name.", other=numbered.name
        )
        entry.report("cas", problem)
    if solvent := numbered or named:
        about = msg("a mixture, taken as {formula}", formula=solvent.formula)
        return carbon_fraction(solvent.formula), about if solvent.is_mixture else solvent.formula
    if row.name:
        remedy = msg(
            "This solvent is not known by name. Give its CAS number, its formula or its carbon "
            "fraction."
        )
        entry.need("formula", remedy)
    return None, ""


def _term(entry: RowEntry[MixPart]) -> tuple[Decimal, Message] | None:
    row = entry.row
    fraction, formula = _carbon(entry)
    if not entry.is_sound or fraction is None or row.share_pct is None:
        return None
    response = row.response or Decimal(1)
    value = row.share_pct / 100 * fraction * response
    return value, msg(
        "{name} ({formula}): {share} × {fraction} carbon × {response} response = {result}",
        name=row.name,
        formula=formula,
        share=Percent(float(row.share_pct), 6),
        fraction=Number(float(fraction), 4),
        response=figure(response),
        result=Number(float(value), 4),
    )
