"""A laboratory's table also holds other pollutants, blanks, and the gas before its treatment."""

import re
from collections.abc import Sequence

from app.domain.balance.findings import Level
from app.domain.balance.worksheets.rows import Stack
from app.domain.balance.worksheets.working import RowEntry
from app.domain.messages import msg
from app.domain.reference.names import fold

_OTHER_POLLUTANT = re.compile(
    r"(?:nox|no2|n2o|co|co2|so2|sox|o2|ch4|nh3|hcl|methane?|dust|particulates?|poussieres?|staub"
    r"|nitrogen oxides|oxydes d azote|stickoxide|carbon monoxide|monoxyde de carbone"
    r"|kohlenmonoxid)(?: [a-z]\w*){0,5}"
)
_ORGANIC = re.compile(r"\b(?:(?:t|nm)?voc|cov(?:t|nm)?|toc|cot|solv[ae]nts?)\b")
_EQUIPMENT = re.compile(r"(?:dust|particulate) (?:filter|collector|cyclone|scrubber)s?")
_BEFORE_TREATMENT = re.compile(
    r"(?:\w+ )?(?:inlet|upstream|raw gas|amont|entree|rohgas)(?: [a-z]\w*){0,3}"
    r"|(?:before|avant) (?:treatment|abatement|traitement|epuration)"
)
_BLANK = re.compile(r"(?:\w+ )?(?:blank|blindwert)|blanc(?: de \w+)?")
# An oven's inlet may well have a stack of its own, so a name must say more than a run need.
_TREATMENT = r"\b(?:rto|rco|rnv|tnv|oxidi[sz]er|oxydateur|incinerat\w+|biofilt\w+|abatement)\b"
_TELLING_NAME = re.compile(
    rf"(?=.*{_TREATMENT})(?!.*\b(?:bypass|by pass)\b).*\b(?:inlet|upstream|amont|entree)\b.*"
    r"|.*\b(?:raw gas|rohgas|nox)"
)


def is_other_pollutant(text: str) -> bool:
    words = _words(text)
    is_harmless = _ORGANIC.search(words) or _EQUIPMENT.fullmatch(words)
    return bool(_OTHER_POLLUTANT.fullmatch(words)) and not is_harmless


def is_not_emitted(text: str) -> bool:
    words = _words(text)
    return bool(_BEFORE_TREATMENT.fullmatch(words) or _BLANK.fullmatch(words))


def check_gases(stacks: Sequence[RowEntry[Stack]]) -> None:
    """Such a row still counts, since only its name speaks against it."""
    for entry in stacks:
        name, run = entry.row.name, entry.row.run
        if is_other_pollutant(run) or is_not_emitted(run):
            column, text = "run", run
        elif _TELLING_NAME.fullmatch(_words(name)):
            column, text = "name", name
        else:
            continue
        problem = msg(
            "“{text}” counts in O1 as solvent that left by a stack. Remove the row if it is "
            "another pollutant, a blank sample, or the gas before treatment.",
            text=text,
        )
        entry.report(column, problem, code="stack-other-gas", level=Level.WARNING, basis=(text,))


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(text)))
