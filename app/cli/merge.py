"""`solvent-ledger merge`: make one site of two that are the same plant."""

import re
from typing import Annotated

import typer

from app.cli.console import plain, tell
from app.cli.database import open_database
from app.domain.errors import InputError
from app.domain.messages import verbatim
from app.records.database import Transaction
from app.records.merges.merging import merge_sites
from app.records.merges.twins import likely_twins


def command(
    kept: Annotated[str | None, typer.Argument(help="The id of the site that stays.")] = None,
    other: Annotated[str | None, typer.Argument(help="The id of the site that joins it.")] = None,
    stands: Annotated[
        list[str] | None,
        typer.Option(
            metavar="YEAR=ID", help="For a year that both have: whose declaration stands."
        ),
    ] = None,
    respelt: Annotated[
        bool, typer.Option("--respelt", help="Merge every pair whose ids are two spellings of one.")
    ] = False,
    reason: Annotated[str, typer.Option(help="For the audit log.")] = "The same site, held twice.",
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would happen, and store nothing.")
    ] = False,
) -> None:
    """Merge two sites with their history. With no argument, list those that may be one."""
    if (kept is None) != (other is None) or (kept and respelt) or (stands and not kept):
        raise typer.BadParameter("Give two ids, or --respelt alone.")
    standing = dict(map(_year_and_site, stands or ()))
    with open_database() as database, database.transaction(writes=True) as db:
        if kept and other:
            done = [_merge(db, kept, other, standing, reason)]
        elif respelt:
            done = _merge_respelt(db, reason)
        else:
            done = [
                f"{each.kept.id} and {each.other.id}: "
                + (
                    "one id, respelt."
                    if each.is_respelt
                    else "one company number, in different years."
                )
                for each in likely_twins(db, None)
            ] or ["No site seems to be held twice."]
        if not dry_run:
            db.commit()
    for line in done:
        print(plain(line))
    if dry_run:
        tell("This was a dry run: nothing was stored.")


def _year_and_site(text: str) -> tuple[int, str]:
    if match := re.fullmatch(r"([0-9]{4})=(.+)", text):
        return int(match[1]), match[2]
    raise typer.BadParameter("Write it as 2019=061.01989.", param_hint="--stands")


def _merge(db: Transaction, kept: str, other: str, standing: dict[int, str], reason: str) -> str:
    try:
        merged = merge_sites(
            db, None, kept_id=kept, other_id=other, standing=standing, reason=reason
        )
    except InputError as error:
        if (field := error.field or "").startswith("year-"):
            year = field.removeprefix("year-")
            advice = f"Run: merge {kept} {other} --stands {year}={kept}, or {year}={other}."
            raise InputError(verbatim(f"{plain(error.message)} {advice}")) from None
        raise
    for doubt in merged.lost_limits:
        tell(doubt)
    clashes = ", ".join(str(clash.year) for clash in merged.clashes)
    aside = f" Of the two declarations for {clashes}, one is set aside." if clashes else ""
    return f"{other} is merged into {kept}.{aside}"


def _merge_respelt(db: Transaction, reason: str) -> list[str]:
    """A pair that needs a decision is named and left. Refusals come before any change."""
    done, left = [], 0
    for each in likely_twins(db, None):
        if each.is_respelt and not (each.kept.merged_into or each.other.merged_into):
            try:
                done.append(_merge(db, each.kept.id, each.other.id, {}, reason))
            except InputError as error:
                left += 1
                tell(error.message)
    return [*done, f"Pairs: {len(done):,} merged, {left:,} left for you to decide."]
