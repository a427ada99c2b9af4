"""What both forms of the report say about a figure."""

from collections.abc import Iterable

from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import Method
from app.domain.inventory.results import CategoryResult, Notation, SectorResult, Total
from app.domain.inventory.working import Basis, BasisKind, Step, StepRole
from app.domain.messages import Message, msg
from app.language.wording import Wording

CONFIDENTIALITY = msg(
    "This report is for the inventory agency. It can show the confidential figures of a single "
    "operator, so it is not for publication."
)
SIGNS = {StepRole.ADD: "+", StepRole.SUBTRACT: "−", StepRole.SUBTOTAL: "=", StepRole.TOTAL: "="}
_NOTATIONS = {
    Notation.NOT_ESTIMATED: msg("Not estimated"),
    Notation.NOT_OCCURRING: msg("Not occurring"),
    Notation.NOT_APPLICABLE: msg("Not applicable"),
    Notation.INCLUDED_ELSEWHERE: msg("Included elsewhere"),
}


def status(figure: SectorResult | Total) -> Message:
    if figure.notation is not None:
        return _NOTATIONS[figure.notation]
    return msg("Complete") if figure.complete else msg("Incomplete")


def method_name(sector: SectorResult) -> Message | None:
    if sector.method is None:
        return None
    label = METHODS[Method(sector.method)].label
    if sector.tier is None:
        return label
    return msg("{method} (Tier {tier})", method=label, tier=sector.tier)


def reservations(figure: SectorResult | Total, wording: Wording) -> list[str]:
    """What is missing, then the other warnings, each once."""
    remarks = figure.warnings if isinstance(figure, SectorResult | CategoryResult) else ()
    messages = (*figure.missing, *(remark.message for remark in remarks))
    return list(dict.fromkeys(map(wording.text, messages)))


def unstated_parts(figure: SectorResult | Total) -> tuple[Message, ...]:
    return figure.interval.unstated if figure.interval else ()


def sources(steps: Iterable[Step], wording: Wording) -> list[str]:
    bases = (basis for step in steps for basis in step.rests_on)
    return list(dict.fromkeys(wording.text(_source(basis, wording)) for basis in bases))


def _source(basis: Basis, wording: Wording) -> Message:
    year = basis.year or ""
    if basis.kind is BasisKind.SITES:
        return msg("Approved balances of {sector} for {year}", sector=basis.key, year=year)
    cited = wording.text(basis.citation or "") or msg("no source given")
    if basis.kind is BasisKind.STATISTIC:
        return msg(
            "Statistic {series} for {year}: {source}", series=basis.key, year=year, source=cited
        )
    if basis.kind is BasisKind.PLAN:
        return msg("Stated in the plan: {source}", source=cited)
    if basis.kind is BasisKind.ESIG:
        return msg("The EMEP/EEA Guidebook's values for the solvent industry's sales (ESIG)")
    return msg("Factor library, {id}: {source}", id=basis.key, source=cited)
