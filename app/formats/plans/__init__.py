"""Inventory plans as TOML files."""

from app.formats.plans.reader import (
    DEFAULT_PLAN,
    SHIPPED_PLANS,
    plan_text,
    read_plan,
    shipped_plan,
    shipped_plan_text,
)
from app.formats.plans.writer import write_plan

__all__ = [
    "DEFAULT_PLAN",
    "SHIPPED_PLANS",
    "plan_text",
    "read_plan",
    "shipped_plan",
    "shipped_plan_text",
    "write_plan",
]
