"""A balance that does not add up can still be truthful. An inspector may then let it be filed."""

from collections.abc import Collection
from dataclasses import replace

from app.domain.balance.findings import Finding, Level
from app.domain.checks.context import Waiver
from app.domain.messages import Message, msg

WAIVABLE_CODES = frozenset({"outputs-exceed-input", "balance-not-closed"})


def is_waivable(finding: Finding) -> bool:
    return finding.level is Level.ERROR and finding.code in WAIVABLE_CODES


def apply_waivers(finding: Finding, waivers: Collection[Waiver]) -> Finding:
    """An error becomes a warning when a waiver was granted for these very figures."""
    if not is_waivable(finding):
        return finding
    if Waiver(finding.code, finding.basis) not in waivers:
        return replace(finding, message=_advised(finding.message))
    message = msg(
        "{finding} Your inspector has granted a waiver for these figures, so you can file them.",
        finding=finding.message,
    )
    return replace(finding, level=Level.WARNING, message=message, waived=True)


def without_waiver_advice(finding: Finding) -> Finding:
    return (
        replace(finding, message=_unadvised(finding.message)) if is_waivable(finding) else finding
    )


def _unadvised(message: Message) -> Message:
    """Other sentences, such as a likely mend, may have been added after the advice."""
    own = message.params.get("finding")
    if not isinstance(own, Message):
        return message
    if message.text == _advised(own).text:
        return own
    return replace(message, params={**message.params, "finding": _unadvised(own)})


def _advised(message: Message) -> Message:
    return msg(
        "{finding} If the figures are right, ask your inspector for a waiver.", finding=message
    )
