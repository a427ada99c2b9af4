"""Every finding's stable code, with a short title for filters and lists."""

from app.domain.messages import Message, msg

FINDING_TITLES: dict[str, Message] = {
    "missing-input": msg("Solvent input missing"),
    "negative-quantity": msg("Negative quantity"),
    "unknown-activity": msg("Activity missing or unknown"),
    "duplicate-balance": msg("Same activity declared twice"),
    "outputs-exceed-input": msg("More solvent out than in"),
    "direct-incomplete": msg("Measured balance incomplete"),
    "balance-not-closed": msg("Balance does not close"),
    "total-mismatch": msg("Stated total differs"),
    "zero-emissions": msg("No emissions"),
    "recovery-counted-twice": msg("Recovery may be counted twice"),
    "abatement-implausible": msg("Treatment unusually efficient"),
    "sales-unexpected": msg("Solvent sales unexpected"),
    "activity-mismatch": msg("Activities do not match"),
    "trend-emissions": msg("Large change in emissions"),
    "trend-input": msg("Large change in solvent input"),
    "trend-intensity": msg("Large change in the share emitted"),
    "unit-slip": msg("Kilograms and tonnes may be mixed up"),
    "same-as-last-year": msg("Same figures as last year"),
    "activity-missing": msg("Last year's activity missing"),
    "outlier-size": msg("Far above comparable sites"),
    "outlier-intensity": msg("Unusual emission rate for the sector"),
    "limit-exceeded": msg("Emission limit exceeded"),
    "limit-not-judged": msg("Emission limit could not be judged"),
    "unknown-variant": msg("Variant of the activity unknown"),
    "production-unit-mismatch": msg("Production unit does not fit the limit"),
}
