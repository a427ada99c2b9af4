"""What a question can be about: the declaration, one of its balances, or a field of one."""

from dataclasses import dataclass

from app.domain.balance.balance import BalanceKey
from app.domain.balance.flows import Flow
from app.domain.declarations.assessment import AssessedBalance, Assessment
from app.domain.messages import Mass, Message, Param, msg

WHOLE_DECLARATION = "declaration"


@dataclass(frozen=True, slots=True)
class QuestionSubject:
    key: str
    """A balance's position and perhaps a field, as in `0` or `0-I1`."""
    label: Message
    balance_key: BalanceKey | None = None
    field: str | None = None


def subjects_of(assessment: Assessment) -> dict[str, QuestionSubject]:
    subjects = [QuestionSubject(WHOLE_DECLARATION, msg("The whole declaration"))]
    for position, each in enumerate(assessment.balances):
        subjects.append(QuestionSubject(str(position), each.label, each.balance.key))
        for field, name in _fields(each).items():
            label = msg("{field} – {balance}", field=name, balance=each.label)
            subjects.append(QuestionSubject(f"{position}-{field}", label, each.balance.key, field))
    return {subject.key: subject for subject in subjects}


def _fields(assessed: AssessedBalance) -> dict[str, Message]:
    balance = assessed.balance
    flows = (Flow.I1,) if balance.is_totals_only else tuple(Flow)
    return {
        **{x.value: _figure(x.value, x.label, balance.flows_g.get(x)) for x in flows},
        "emissions": _figure("E", msg("Total emissions"), assessed.results.emissions_g),
        "snap": msg("Choice of activity"),
        "route": msg("Emission limits"),
    }


def _figure(symbol: str, label: Message, grams: int | None) -> Message:
    amount: Param = msg("not declared") if grams is None else Mass(grams)
    return msg("{symbol} {label}: {amount}", symbol=symbol, label=label, amount=amount)
