"""What a script must settle before it signs, which is no more than release 1.0.0 asked of it."""

from dataclasses import replace

from app.domain.declarations.assessment import Assessment, FindingRemark
from app.domain.messages import Message

ASKED_ON_PAGES_ONLY = frozenset(
    {"nil-return-unexpected", "recycling-implausible", "bat-level-exceeded", "limit-not-judged"}
    | {"contents-disagree", "stack-runs", "vehicles-implausible", "statement-changed"}
    | {"allowance-implausible", "ages-disagree", "balance-counted-twice", "stack-other-gas"}
    | {"output-implausible", "row-counted-twice", "content-slip"}
)
"""A script may leave these warnings without a reason. The revision then shows that it did."""


def obstacle_to_scripts(assessment: Assessment) -> Message | None:
    def asked(remarks: tuple[FindingRemark, ...]) -> tuple[FindingRemark, ...]:
        return tuple(
            each
            for each in remarks
            if each.finding.code not in ASKED_ON_PAGES_ONLY and not each.finding.repeated
        )

    balances = tuple(replace(each, remarks=asked(each.remarks)) for each in assessment.balances)
    return replace(assessment, balances=balances, remarks=asked(assessment.remarks)).obstacle
