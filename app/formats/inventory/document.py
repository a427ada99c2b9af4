"""An inventory as plain values, for JSON. The tables take their rows from here too."""

from collections.abc import Iterable, Sequence
from typing import Any

from app.domain.inventory.account import Answer, JudgedFigure
from app.domain.inventory.results import (
    CrossCheck,
    InputShare,
    Interval,
    Inventory,
    Remark,
    SectorResult,
    Total,
)
from app.domain.inventory.trends import sector_series
from app.domain.inventory.working import Step
from app.domain.messages import Message
from app.language.wording import Wording

Document = dict[str, Any]

_DIGITS = 15


def inventory_document(inventory: Inventory, wording: Wording) -> Document:
    return inventory_documents([inventory], wording)[0]


def inventory_documents(inventories: Sequence[Inventory], wording: Wording) -> list[Document]:
    """Each sector's `trend` holds what stands out beside the other years and the Guidebook."""
    trends = {
        (series.key, point.year): point.remarks
        for series in sector_series(inventories)
        for point in series.years
    }
    write = _Writer(wording)
    return [
        _rounded(
            {
                "year": inventory.year,
                "plan": inventory.plan_name,
                "sectors": [
                    write.sector(sector, trends[sector.key, inventory.year])
                    for sector in inventory.sectors
                ],
                "categories": [
                    {"nfr": category.nfr, "label": wording.text(category.label)}
                    | write.total(category)
                    | {"warnings": write.remarks(category.warnings)}
                    | {"codes": [_pick(code, "snap state sector") for code in category.codes]}
                    for category in inventory.categories
                ],
                "total": write.total(inventory.total),
                "doubts": write.doubts(inventory, answered=False),
                "answered_doubts": write.doubts(inventory, answered=True),
                "left_out": [
                    {
                        "facility_id": row.facility_id,
                        "snap": row.snap,
                        "emissions_t": row.emissions_t,
                        "reason": wording.text(row.reason),
                    }
                    for row in inventory.left_out
                ],
                "cross_checks": [write.cross_check(check) for check in inventory.cross_checks],
                "input_share": inventory.input_share and write.input_share(inventory.input_share),
            }
        )
        for inventory in inventories
    ]


class _Writer:
    def __init__(self, wording: Wording) -> None:
        self._text = wording.text

    def sector(self, sector: SectorResult, trend: Iterable[Remark]) -> Document:
        test, bounds = sector.back_test, sector.guidebook_range
        return {
            **_pick(sector, "key snap subsector nfr"),
            "label": self._text(sector.label),
            **_pick(
                sector,
                "method notation complete partial tier facilities activity_t reported_input_t "
                "reported_emissions_t reduction_factor remaining_input_t remaining_emissions_t "
                "emissions_t emission_factor_g_per_t activity activity_unit activity_material "
                "implied_factor_g coverage_pct pollutants_t",
            ),
            "guidebook_range": bounds and _pick(bounds, "lower_g upper_g factor_ids"),
            "interval": self._interval(sector.interval),
            "back_test": test
            and _pick(test, "sites reduction_factor estimated_t reported_t error_pct"),
            "splice": sector.splice
            and _pick(sector.splice, "technique years ratios")
            | {"description": self._text(sector.splice.description)},
            "note": sector.note and self._text(sector.note),
            **self._account(sector),
            **_pick(sector, "missing_series missing_facilities carried_facilities"),
            "absences": [
                _pick(each, "facility_id snap last_year emissions_t state reason")
                for each in sector.absences
            ],
            "warnings": self.remarks(sector.warnings),
            "trend": self.remarks(trend),
            "steps": [self._step(step) for step in sector.steps],
        }

    def total(self, total: Total) -> Document:
        return _pick(total, "emissions_t notation complete pollutants_t") | {
            "interval": self._interval(total.interval),
            **self._account(total),
        }

    def doubts(self, inventory: Inventory, *, answered: bool) -> list[Document] | None:
        if inventory.doubts is None:
            return None
        return [
            {"code": each.code, "message": self._text(each.message)}
            | _pick(each, "nfr snap effect_t sector facility_id key figures")
            | {"answer": each.answer and self._answer(each.answer)}
            for each in inventory.doubts
            if (each.answer is not None) == answered
        ]

    def _answer(self, answer: Answer) -> Document:
        return _pick(answer, "reason by") | {"on": answer.on.isoformat()}

    def _account(self, figure: JudgedFigure) -> Document:
        return _pick(figure, "missing_pollutants open_doubts") | {
            "missing": self._texts(figure.missing),
            "gaps": self._texts(figure.gaps),
        }

    def cross_check(self, check: CrossCheck) -> Document:
        return _pick(check, "nfr inventory_t esig_t difference_pct") | {
            "missing": self._texts(check.missing),
            "warnings": self.remarks(check.warnings),
            "steps": [self._step(step) for step in check.steps],
        }

    def input_share(self, share: InputShare) -> Document:
        return _pick(share, "reported_t national_t share_pct") | {
            "missing": self._texts(share.missing),
            "cautions": self._texts(share.cautions),
            "steps": [self._step(step) for step in share.steps],
        }

    def remarks(self, remarks: Iterable[Remark]) -> list[Document]:
        return [{"code": remark.code, "message": self._text(remark.message)} for remark in remarks]

    def _texts(self, messages: Iterable[Message]) -> list[str]:
        return [self._text(message) for message in messages]

    def _interval(self, interval: Interval | None) -> Document | None:
        if interval is None:
            return None
        return _pick(interval, "lower_t upper_t") | {"unstated": self._texts(interval.unstated)}

    def _step(self, step: Step) -> Document:
        return {
            "label": self._text(step.label),
            **_pick(step, "value unit role"),
            "rests_on": [
                _pick(basis, "kind key year")
                | {"citation": basis.citation and self._text(basis.citation)}
                for basis in step.rests_on
            ],
        }


def _pick(value: object, names: str) -> Document:
    return {name: getattr(value, name) for name in names.split()}


def _rounded(value: Any) -> Any:
    """Without the noise in a float's last digits."""
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return float(f"{value:.{_DIGITS}g}") if isinstance(value, float) else value
