"""Findings about the Directive's activity and variant that a balance names."""

from collections.abc import Iterator

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.messages import Listing, Message, msg
from app.domain.reference.bat_levels import sectors_of
from app.domain.reference.directive import DirectiveActivity, directive_activities, find_variant
from app.domain.reference.names import name_key
from app.domain.reference.nomenclature import snap_activities
from app.domain.reference.plant_activities import is_unlisted_printing


def directive_findings(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    if activity := directive_activities().get(balance.ied_activity or 0):
        yield from _mismatch(balance, activity)
    if error := unknown_to_directive(balance):
        yield error
    elif balance.bat_sector:
        yield from _unknown_sector(balance)


def unknown_to_directive(balance: Balance) -> Finding | None:
    """The error about an activity or a variant that the Directive does not have."""
    item, variant = balance.ied_activity, balance.ied_variant
    activity = directive_activities().get(item or 0)
    if item is not None and activity is None:
        return Finding(
            code="unknown-activity",
            level=Level.ERROR,
            field="ied_activity",
            message=msg(
                "The Directive has no activity {item}. Give a number from 1 to 20.", item=item
            ),
        )
    snap = balance.snap
    if (
        not variant
        or find_variant(item, variant, snap)
        or is_unlisted_printing(snap, item, variant)
    ):
        return None
    return Finding(
        code="unknown-variant",
        level=Level.ERROR,
        field="ied_variant",
        message=_unknown_variant(variant, activity),
    )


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
