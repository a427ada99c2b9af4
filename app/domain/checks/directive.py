"""Findings about the Directive's activity and its limits."""

from collections.abc import Iterator

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.limits.verdicts import Judgement
from app.domain.checks.limits import limit_findings
from app.domain.messages import Listing, Message, msg
from app.domain.reference.bat_levels import sectors_of
from app.domain.reference.directive import DirectiveActivity, directive_activities
from app.domain.reference.names import name_key
from app.domain.reference.nomenclature import snap_activities
from app.domain.reference.plant_activities import is_unlisted_printing


def directive_findings(balance: Balance, judgement: Judgement) -> Iterator[Finding]:
    activity = directive_activities().get(balance.ied_activity or 0)
    if activity is not None:
        yield from _mismatch(balance, activity)
    elif balance.ied_activity is not None:
        yield Finding(
            code="unknown-activity",
            level=Level.ERROR,
            field="ied_activity",
            message=msg(
                "The Directive has no activity {item}. Give a number from 1 to 20.",
                item=balance.ied_activity,
            ),
        )
        return
    is_unlisted = is_unlisted_printing(balance.snap, balance.ied_activity, balance.ied_variant)
    if balance.ied_variant and not (
        activity.variant(balance.ied_variant) if activity else is_unlisted
    ):
        yield Finding(
            code="unknown-variant",
            level=Level.ERROR,
            field="ied_variant",
            message=_unknown_variant(balance.ied_variant, activity),
        )
        return
    if balance.bat_sector:
        yield from _unknown_sector(balance)
    yield from limit_findings(balance, judgement)


def _unknown_sector(balance: Balance) -> Iterator[Finding]:
    """With none to choose from, what was said of another activity is simply not used."""
    sectors = sectors_of(balance.ied_activity, balance.ied_variant, balance.snap)
    said = name_key(balance.bat_sector or "")
    if said and len(sectors) > 1 and not any(said in each.spellings for each in sectors):
        yield Finding(
            code="unknown-variant",
            level=Level.ERROR,
            field="bat_sector",
            message=msg(
                "The BAT levels of this activity have no sector “{sector}”. "
                "Use {names}, or leave it blank.",
                sector=balance.bat_sector or "",
                names=Listing(tuple(each.name for each in sectors), "or"),
            ),
        )


def _mismatch(balance: Balance, activity: DirectiveActivity) -> Iterator[Finding]:
    snap = snap_activities().get(balance.snap or "")
    if snap is not None and snap.snap not in activity.snaps:
        yield Finding(
            code="activity-mismatch",
            level=Level.WARNING,
            field="ied_activity",
            message=msg(
                "SNAP code {snap} ({snap_label}) and the Directive's activity {item} "
                "({item_label}) cannot both be right. That activity goes with {snaps}. "
                "Correct the one that does not describe the plant.",
                snap=snap.snap,
                snap_label=snap.label,
                item=activity.item,
                item_label=activity.label,
                snaps=Listing(tuple(sorted(activity.snaps)), "or"),
            ),
            basis=(snap.snap, activity.item),
        )


def _unknown_variant(variant: str, activity: DirectiveActivity | None) -> Message:
    if activity is None:
        return msg(
            "The variant “{variant}” belongs to no activity. "
            "Give the Directive's activity number, or leave the variant blank.",
            variant=variant,
        )
    names = tuple(each.name for each in activity.variants if each.name)
    if not names:
        return msg(
            "Activity {item} has no variants. Remove “{variant}”.",
            item=activity.item,
            variant=variant,
        )
    return msg(
        "Activity {item} has no variant “{variant}”. Use {names}, or leave it blank.",
        item=activity.item,
        variant=variant,
        names=Listing(names, "or"),
    )
