"""What the balance form shows, in a declaration and in the calculator alike."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from app.domain.balance.balance import Balance, BalanceMethod
from app.domain.balance.flows import FUGITIVE_OUTPUTS, Flow
from app.domain.balance.limits.overview import EXISTING_HELP, limits_overview
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.causes import group_by_cause
from app.domain.checks.history import EarlierBalance
from app.domain.checks.waivers import is_waivable
from app.domain.declarations.assessment import AssessedBalance, FindingRemark
from app.domain.declarations.entries import LIMIT_FIELDS, MASS_FIELDS
from app.domain.reference.plant_activities import is_unlisted_printing
from app.domain.reference.seldom_flows import seldom_flows
from app.formats.figures.sankey import sankey
from app.web.kept import kept
from app.web.operator.balance_fields import BalanceFields, UnitChoice
from app.web.operator.entry_words import entry_label, entry_words
from app.web.operator.shared_form import SharedForm
from app.web.visit import Reader

_OWN_TOTAL = "emissions"
FOLDABLE = (*Flow, _OWN_TOTAL)
_PLACES = (*map(str, FOLDABLE), "activity", "method", "worksheets", "limits")


def form_values(
    visit: Reader,
    assessed: AssessedBalance,
    shared: SharedForm,
    units: UnitChoice,
    *,
    remarks: Iterable[FindingRemark],
    earlier: EarlierBalance | None = None,
    from_worksheets: Collection[str] = (),
) -> dict[str, object]:
    """`remarks` are those to show, and `from_worksheets` the places where those have a word to say.

    The caller adds `part`, and what comes from its records.
    """
    balance, unit = assessed.balance, units.shown_in
    placed: dict[str, list[FindingRemark]] = defaultdict(list)
    shown = list(remarks)
    causes = group_by_cause([remark.finding for remark in shown])
    following = {index for _, *rest in causes for index in rest}
    for index, remark in enumerate(shown):
        if index not in following:
            placed[place_of(remark.finding.field)].append(remark)
    masses = [name for name in MASS_FIELDS if shared.shown(name) is not None]
    raised = (*visit.errors, *shared.conflicts, *(remark.finding.field for remark in shown))
    folded = folded_fields(
        assessed,
        earlier.balance if earlier else None,
        in_use={*masses, *map(place_of, filter(None, raised))},
    )
    fields = BalanceFields(unit, visit.typed_language)
    return {
        "folded": folded,
        "unfolded": " ".join(name for name in FOLDABLE if name not in folded),
        "shared": shared,
        "units": units,
        "unit": unit,
        "fields": fields,
        "shown": lambda name: fields.text(name, shared.shown(name)),
        "readings": _readings(balance, earlier, shared.conflicts),
        "places": _PLACES,
        "noted": {*placed, *map(place_of, shared.conflicts), *from_worksheets},
        "kept": kept,
        "masses": masses,
        "typed_in": unit if masses or balance.flows_g else "",
        "remarks": dict(placed),
        "same_cause": {shown[lead].key: [shown[x] for x in rest] for lead, *rest in causes},
        "limits": limits_overview(balance, assessed.standing, assessed.permit),
        "is_unlisted": is_unlisted_printing(
            balance.snap, balance.ied_activity, balance.ied_variant
        ),
        "drawing": sankey(balance, assessed.results, visit.wording, unit),
        "place_of": place_of,
        "entry_label": entry_label,
        "entry_words": entry_words,
        "cell_of": CellAddress.of,
        "is_waivable": is_waivable,
        "existing_help": EXISTING_HELP,
    }


def _readings(
    balance: Balance, earlier: EarlierBalance | None, in_conflict: Collection[str]
) -> dict[str, tuple[int | None, int | None, int | None]]:
    """For each field, its grams as they were understood, and an earlier year with its grams."""
    year, before_g = (earlier.year, earlier.balance.flows_g) if earlier else (None, {})
    readings: dict[str, tuple[int | None, int | None, int | None]] = {
        flow: (balance.flows_g.get(flow), year, before_g.get(flow)) for flow in Flow
    }
    readings["emissions"] = balance.stated_emissions_g, None, None
    for name in readings.keys() & in_conflict:
        readings[name] = None, *readings[name][1:]
    return readings


def place_of(field: str) -> str:
    """Where on the form a field's findings and conflicts show."""
    if CellAddress.of(field):
        return "worksheets"
    if field in ("snap", "ied_activity", "installation", "year"):
        return "activity"
    if field in LIMIT_FIELDS:
        return "limits"
    return field.partition("_")[0]


def folded_fields(
    assessed: AssessedBalance, earlier: Balance | None, *, in_use: Collection[str]
) -> set[str]:
    """Those that wait behind a fold, where they are still blank and not zero.

    `in_use` are the fields with an entry, an error, a conflict or a finding.
    """
    balance, worksheets = assessed.balance, assessed.worksheets
    folded = {*seldom_flows(balance.snap, balance.ied_activity), _OWN_TOTAL}.difference(in_use)
    for each in filter(None, (balance, earlier)):
        folded.difference_update(each.flows_g)
        if each.stated_emissions_g is not None:
            folded.discard(_OWN_TOTAL)
    if balance.method is BalanceMethod.DIRECT:
        folded.difference_update(FUGITIVE_OUTPUTS)
    for name, sheet in sheets().items():
        if worksheets and getattr(worksheets, name):
            folded.difference_update(sheet.flows)
    return folded
