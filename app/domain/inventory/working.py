"""The steps behind a result, each with what it rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from app.domain.messages import Message


class StepRole(StrEnum):
    """A step's place in a waterfall. Its bars are all in tonnes."""

    START = "start"
    ADD = "add"
    SUBTRACT = "subtract"
    """The step's value is positive, and is taken away."""
    SUBTOTAL = "subtotal"
    TOTAL = "total"
    DETAIL = "detail"
    """A ratio, factor or quantity that explains the next bar, and is not one itself."""

    @property
    def sign(self) -> str:
        return _SIGNS.get(self, "")


_SIGNS = {StepRole.ADD: "+", StepRole.SUBTRACT: "−", StepRole.SUBTOTAL: "=", StepRole.TOTAL: "="}


class BasisKind(StrEnum):
    SITES = "sites"
    STATISTIC = "statistic"
    FACTOR = "factor"
    """A factor, conversion or abatement measure of the library."""
    ESIG = "esig"
    """A published release share or correction."""
    PLAN = "plan"


@dataclass(frozen=True, slots=True, kw_only=True)
class Basis:
    kind: BasisKind
    key: str
    """A sector's key for its sites or its plan entry, a series name, or an id in the library."""
    year: int | None = None
    """The year of the sites' reports or of the statistic. Carried figures have an earlier one."""
    citation: Message | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Step:
    label: Message
    value: float
    unit: str = "t"
    """Empty for a pure number."""
    role: StepRole = StepRole.DETAIL
    rests_on: tuple[Basis, ...] = ()


def bases_of(steps: Iterable[Step], kind: BasisKind) -> list[Basis]:
    return [basis for step in steps for basis in step.rests_on if basis.kind is kind]
