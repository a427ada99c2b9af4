"""One balance of a plan, as the tables and lists that its PDF prints."""

from collections.abc import Iterable

from app.domain.balance.description import (
    FigureLine,
    details,
    flow_lines,
    flow_quality,
    result_lines,
)
from app.domain.balance.filed_working import FiledWorking, filed_working
from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.declarations.assessment import AssessedBalance, FindingRemark
from app.domain.messages import Mass, Message, Param, msg
from app.formats.filings.verdicts import together_note, verdict_rows
from app.language.wording import UNKNOWN, Wording

Part = dict[str, object]

_LEVELS = {Level.ERROR: msg("Error:"), Level.WARNING: msg("Warning:"), Level.NOTE: msg("Note:")}


def balance_part(assessed: AssessedBalance, wording: Wording) -> Part:
    balance, uncertainty = assessed.balance, assessed.uncertainty
    flows = [
        _figure(line, flow_quality(balance, flow), wording)
        for flow, line in zip(Flow, flow_lines(balance), strict=True)
        if flow is Flow.I1 or not balance.is_totals_only
    ]
    margins = {
        symbol: msg("± {margin}", margin=Mass(grams))
        for symbol, grams in (("E", uncertainty.emissions_g), ("F", uncertainty.fugitive_g))
        if grams is not None
    }
    results = [_figure(x, margins.get(x.symbol), wording) for x in result_lines(assessed.results)]
    worksheets = assessed.worksheets
    return {
        "title": wording.text(assessed.label),
        "facts": facts_part(wording, [(each.label, each.value) for each in details(balance)]),
        "flows": table_part(wording, ("", msg("Flow"), "", msg("Quantity")), flows),
        "results": table_part(wording, ("", msg("Result"), "", ""), results),
        "cautions": [wording.text(each) for each in uncertainty.remarks()],
        "limits": limits_part(assessed, wording),
        "band": wording.text(assessed.standing.band) if assessed.standing.band else None,
        "remarks": [remark_part(each, wording) for each in assessed.remarks],
        "working": _working(filed_working(balance, worksheets), wording) if worksheets else None,
    }


def _figure(line: FigureLine, quality: Param | None, wording: Wording) -> tuple[Param, ...]:
    amount: Param = f"{wording.number(line.amount, line.decimals)} {line.unit}".strip()
    if line.amount is None:
        amount = msg("not declared") if line.is_declared else UNKNOWN
    return line.symbol, line.label, quality or "", amount


def limits_part(assessed: AssessedBalance, wording: Wording) -> Part:
    standing = assessed.standing
    rows = verdict_rows(assessed.judgement)
    headers = (msg("Route"), msg("Limit"), msg("This balance"), msg("Margin"), msg("Outcome"))
    cells = [(x.label, x.limit, x.actual, x.margin, x.outcome) for x in rows]
    notes = [standing.summary, standing.band, together_note(standing)] if rows else []
    notes += [
        msg("{route}. {note}", route=row.label, note=note)
        for row in rows
        for note in (row.source, *row.notes)
        if note
    ]
    said = list(dict.fromkeys(wording.text(note) for note in notes if note))
    return table_part(wording, headers, cells) | {"notes": said}


def _working(working: FiledWorking, wording: Wording) -> Part:
    headers = (msg("Row"), msg("Name"), msg("Working"))
    return {
        "flows": [
            table_part(wording, headers, [(x.row, x.name, x.working) for x in each.lines])
            | {"title": wording.text(each.working)}
            for each in working.flows.values()
        ],
        "listed": [
            table_part(wording, each.headings, each.rows)
            | {"title": wording.text(each.label), "numeric": each.numeric}
            for each in working.listed
        ],
        "mixes": [wording.text(step) for step in working.mixes],
    }


def remark_part(remark: FindingRemark, wording: Wording) -> Part:
    finding = remark.finding
    return {
        "level": finding.level,
        "label": wording.text(_LEVELS[finding.level]),
        "message": wording.text(finding.message),
        "reason": remark.reason,
    }


def facts_part(wording: Wording, facts: Iterable[tuple[Message, Param | None]]) -> list[list[str]]:
    return [[wording.text(name), wording.text(value)] for name, value in facts if value is not None]


def table_part(
    wording: Wording, headers: Iterable[Param], rows: Iterable[Iterable[Param | None]]
) -> Part:
    return {
        "headers": [wording.text(each) for each in headers],
        "rows": [[UNKNOWN if x is None else wording.text(x) for x in row] for row in rows],
    }
