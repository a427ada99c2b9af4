"""What comparable sites look like, in figures that give none of them away."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class PeerStatistics:
    pass
