"""A balance's own figures, in and out. What is read can be sent back unchanged."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, StrictBool, ValidationInfo

from app.api.shapes.base import Between, Line, Reply, Sent, kilograms
from app.domain.balance.balance import MOST_VEHICLES, Balance, BalanceMethod, Mark, Route
from app.domain.balance.flows import Flow
from app.domain.errors import InputError
from app.domain.quantities import GRAMS_PER_KG, LARGEST_QUANTITY_G, MassUnit, to_grams
from app.formats.tables.codes import read_snap
from app.serving.refusals import refused

_LARGEST_KG = LARGEST_QUANTITY_G // GRAMS_PER_KG
_SMALLEST_STEP = Decimal("0.000001")


def _fits_its_unit(amount: Decimal, info: ValidationInfo) -> Decimal:
    try:
        to_grams(amount, info.data.get("unit", MassUnit.KG))
    except InputError as error:
        raise refused(error.message) from error
    return amount


_Rounded = AfterValidator(lambda number: abs(number.quantize(_SMALLEST_STEP)))
_Mass = Annotated[Decimal, Between(-_LARGEST_KG, _LARGEST_KG), AfterValidator(_fits_its_unit)]


class SentBalance(Sent):
    """One activity's year. Masses are in `unit`, and are rounded to the gram.

    A flow that is `null` or left out is blank, which is not zero.
    """

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"snap": "060108", "unit": "kg", "I1": 90000, "O1": 20000, "O6": 9000}]
        }
    )

    snap: Line | None
    """The activity's code, from `/activities`."""
    installation: Line | None = None
    """Tells apart two balances of one activity."""
    unit: MassUnit
    I1: _Mass | None = None
    """Bought and used."""
    I2: _Mass | None = None
    """Recovered and reused."""
    O1: _Mass | None = None
    """In waste gases."""
    O2: _Mass | None = None
    """Lost in water."""
    O3: _Mass | None = None
    """Left in the product."""
    O4: _Mass | None = None
    """Uncaptured, to air."""
    O5: _Mass | None = None
    """Destroyed."""
    O6: _Mass | None = None
    """In collected waste."""
    O7: _Mass | None = None
    """Sold in a product."""
    O8: _Mass | None = None
    """Recovered, not reused."""
    O9: _Mass | None = None
    """Released another way."""
    emissions: _Mass | None = None
    """The total of a balance with no outputs, or a stated total to cross-check."""
    method: BalanceMethod = BalanceMethod.INDIRECT
    marks: dict[Flow, Mark] = Field(default_factory=dict)
    """Whether each flow was measured, calculated or estimated."""
    uncertainties_pct: dict[Flow, Annotated[Decimal, Between(0, 100), _Rounded]] = Field(
        default_factory=dict
    )
    ied_activity: Annotated[int, Field(strict=True, ge=0, le=99)] | None = None
    """The item of the Directive's Annex VII, Part 2, whose limits apply."""
    ied_variant: Line | None = None
    route: Route | None = None
    existing: StrictBool = False
    """An existing installation, in the Directive's sense."""
    solids: _Mass | None = None
    production: Annotated[Decimal, Between(0, 10**12), _Rounded] | None = None
    production_unit: Line | None = None
    vehicles: Annotated[int, Field(strict=True, ge=0, le=MOST_VEHICLES)] | None = None
    """The bodies coated in the year."""
    large_plant: StrictBool | None = None
    """Whether the site can consume over 150 kg an hour or 200 t a year (Annex I, 6.7)."""
    permitted_after_2020: StrictBool | None = None
    """First permitted after 9 December 2020, and so new under the BAT conclusions."""
    bat_sector: Line | None = None
    """What a large plant coats, such as `plastic` or `flat-wood`."""

    def balance(self) -> Balance:
        flows_g = {flow: self._grams(getattr(self, flow)) for flow in Flow}
        return Balance(
            snap=read_snap(self.snap) if self.snap else None,
            installation=self.installation or "",
            method=self.method,
            flows_g={flow: grams for flow, grams in flows_g.items() if grams is not None},
            stated_emissions_g=self._grams(self.emissions),
            marks=self.marks,
            uncertainties_pct=self.uncertainties_pct,
            ied_activity=self.ied_activity,
            ied_variant=self.ied_variant or None,
            route=self.route,
            existing=self.existing,
            solids_g=self._grams(self.solids),
            production=self.production,
            production_unit=self.production_unit or None,
            vehicles=self.vehicles,
            large_plant=self.large_plant,
            permitted_after_2020=self.permitted_after_2020,
            bat_sector=self.bat_sector or None,
        )

    def unstated(self) -> frozenset[str]:
        """The keys left out, by their names in `Balance`."""
        names = type(self).model_fields.keys() - self.model_fields_set
        return frozenset("solids_g" if name == "solids" else name for name in names)

    def _grams(self, amount: Decimal | None) -> int | None:
        return None if amount is None else to_grams(amount, self.unit)


class Figures(Reply):
    """A balance as declared, with the keys of `SentBalance`. A blank is `null`."""

    snap: str | None
    installation: str | None
    unit: Literal["kg"]
    I1: float | None
    I2: float | None
    O1: float | None
    O2: float | None
    O3: float | None
    O4: float | None
    O5: float | None
    O6: float | None
    O7: float | None
    O8: float | None
    O9: float | None
    emissions: float | None
    method: BalanceMethod
    marks: dict[Flow, Mark]
    uncertainties_pct: dict[Flow, float]
    ied_activity: int | None
    ied_variant: str | None
    route: Route | None
    existing: bool
    solids: float | None
    production: float | None
    production_unit: str | None
    vehicles: int | None
    large_plant: bool | None
    permitted_after_2020: bool | None
    bat_sector: str | None

    @classmethod
    def of(cls, balance: Balance) -> Self:
        return cls.read(
            balance,
            installation=balance.installation or None,
            unit="kg",
            emissions=kilograms(balance.stated_emissions_g),
            solids=kilograms(balance.solids_g),
            **{flow.value: kilograms(balance.flows_g.get(flow)) for flow in Flow},
        )
