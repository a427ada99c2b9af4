"""A laboratory measures a stack several times. The rows of one name are the runs of that stack."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from app.domain.balance.findings import Level
from app.domain.balance.worksheets.rows import Stack, same_name
from app.domain.balance.worksheets.working import RowEntry
from app.domain.messages import Listing, msg

_MEAN = (
    r"(?:valeur )?(?:mean|average|avg|moyenne|moy|mittelwert|mittel|durchschnitt|gemiddelde|ø)\.?"
    r"(?: value| (?:of|des?|der|aus)"
    r"(?: \w{1,5}){0,2} (?:runs|tests|essais|mesures|messungen))?"
)
_OTHER_SUMMARY = (
    r"(?:max|min)(?:i|imum|imalwert|imum value)?\.?|highest|lowest|höchstwert|limit|limit value"
    r"|elv|vle|valeur limite|grenzwert|standard deviation|[ée]cart[ -]type"
)
_NUMBERED_RUN = (
    r"(?:run|test|sample|measurement|reading|replicate|essai|mesure|pr[ée]l[èe]vement|messung"
    r"|lauf|meting|prueba|prova)(?: ?(?:no|nr|n[°º]|#)\.?)?(?: ?\d{1,3}| [a-f])"
)
_RUN = (
    rf"{_NUMBERED_RUN}|\d{{1,4}}[/.-]\d\d?[/.-]\d{{2,4}}|{_MEAN}"
    # "Oven max" may be a stack's own name, where "Oven (max)" is a line of a report.
    rf"|(?:(?<=[(,;:/–-])|(?<=[,;:/–-] ))(?:{_OTHER_SUMMARY})"
)
_GAP = r"[ ,;:/_–(-]{1,4}"
_NAMED_RUNS = (
    re.compile(rf"(?P<name>.+?){_GAP}(?P<run>{_RUN})\)?", re.IGNORECASE),
    re.compile(rf"(?P<run>{_RUN}){_GAP}(?P<name>[^()]+)\)?", re.IGNORECASE),
)
_RUN_IN_HEADER = re.compile(
    rf"[ ,;:_–-]*(\()?(?<![^\W_])(?P<run>{_NUMBERED_RUN})(?![^\W_])(?(1)\))[ ,;:_–-]*",
    re.IGNORECASE,
)
_IS_MEAN = re.compile(_MEAN, re.IGNORECASE)
_IS_SUMMARY = re.compile(f"{_MEAN}|{_OTHER_SUMMARY}", re.IGNORECASE)


def split_run(name: str) -> tuple[str, str]:
    """“Booth 1 run 2” is run 2 of “Booth 1”. A name that tells of no run comes back whole."""
    for pattern in _NAMED_RUNS:
        if match := pattern.fullmatch(name):
            return match["name"], match["run"]
    return name, ""


def split_header_run(header: str) -> tuple[str, str]:
    """“TOC run 2 (mg/Nm³)” is “TOC (mg/Nm³)” in run 2."""
    if not (match := _RUN_IN_HEADER.search(header := " ".join(header.split()))):
        return header, ""
    return f"{header[: match.start()]} {header[match.end() :]}".strip(), match["run"]


def is_summary(text: str) -> bool:
    return bool(_IS_SUMMARY.fullmatch(text.strip()))


def with_run_apart(row: Stack) -> Stack:
    """For a row as it comes in. A stored one stays as it is, so that it keeps its figure."""
    name, run = split_run(row.name)
    return replace(row, name=name, run=row.run or run)


def runs_by_stack(stacks: Sequence[RowEntry[Stack]]) -> dict[str, list[RowEntry[Stack]]]:
    """By `same_name`. A row with no name is a stack of its own."""
    runs: dict[str, list[RowEntry[Stack]]] = defaultdict(list)
    for entry in stacks:
        runs[same_name(entry.row.name) or f"\0{entry.number}"].append(entry)
    return runs


def counted_runs(runs: Sequence[RowEntry[Stack]]) -> Sequence[RowEntry[Stack]]:
    """The laboratory's own mean, maximum or limit is no run, unless it is all that there is."""
    return (
        [entry for entry in runs if not _IS_SUMMARY.fullmatch(entry.row.run)]
        or [entry for entry in runs if _IS_MEAN.fullmatch(entry.row.run)]
        or runs
    )


def check_runs(runs: Sequence[RowEntry[Stack]]) -> None:
    timed = [entry for entry in runs if entry.row.hours is not None]
    if not timed:
        runs[0].need("hours")
    seen: dict[Stack, int] = {}
    for entry in runs:
        if entry.is_sound and (first := seen.setdefault(entry.row, entry.number)) != entry.number:
            problem = msg(
                "This is the same as row {first}. Give another stack its own name, and another "
                "run its number.",
                first=first,
            )
            entry.report("name", problem)
    for entry in timed[1:]:
        if entry.is_sound and entry.row.hours != timed[0].row.hours:
            problem = msg(
                "Row {first} gives this stack another running time. Its runs share the hours of "
                "the whole year. Give another stack or period its own name.",
                first=timed[0].number,
            )
            entry.report("hours", problem)
    if len(runs) > 1 and all(entry.is_sound and not entry.row.run for entry in runs):
        note = msg(
            "The rows of this name are averaged, as runs of one stack. If they are separate "
            "stacks, give each its own name."
        )
        runs[0].report("name", note, code="stack-runs", level=Level.NOTE)


def check_runs_in_names(stacks: Sequence[RowEntry[Stack]]) -> None:
    """Rows that were stored with the run in their name count as stacks, which multiplies O1."""
    alike: dict[str, dict[str, RowEntry[Stack]]] = defaultdict(dict)
    for entry in stacks:
        stem = split_run(stacks[0].row.name if is_summary(entry.row.name) else entry.row.name)[0]
        alike[same_name(stem)].setdefault(same_name(entry.row.name), entry)
    for named in alike.values():
        if len(named) > 1:
            problem = msg(
                "{names} are added up as separate stacks. If they are runs of one stack, give "
                "them the same name, so that they are averaged.",
                names=Listing(tuple(entry.row.name for entry in named.values())[:5]),
            )
            next(iter(named.values())).report(
                "name", problem, code="stack-runs", level=Level.WARNING, basis=tuple(named)
            )
