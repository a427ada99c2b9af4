"""Inventory plans as TOML files."""

from app.formats.plans.reader import SHIPPED_PLANS, read_plan, shipped_plan
from app.formats.plans.writer import write_plan

__all__ = ["SHIPPED_PLANS", "read_plan", "shipped_plan", "write_plan"]
