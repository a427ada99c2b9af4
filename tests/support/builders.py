"""Short ways to write domain values in tests."""

from decimal import Decimal

from app.domain.balance.balance import Balance
from app.domain.balance.flows import Flow


def kg(amount):
    return int(Decimal(str(amount)) * 1_000)


def tonnes(amount):
    return int(Decimal(str(amount)) * 1_000_000)


def balance(snap="060108", *, emissions=None, **fields):
    """A balance with flows in kg: `balance(I1=90_000, O6=9_000)`."""
    flows_g = {flow: kg(fields.pop(flow)) for flow in Flow if flow in fields}
    stated = None if emissions is None else kg(emissions)
    return Balance(snap=snap, flows_g=flows_g, stated_emissions_g=stated, **fields)
