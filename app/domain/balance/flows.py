"""The eleven flows of a solvent management plan (Directive 2010/75/EU, Annex VII, Part 7)."""

from app.domain.messages import Labelled, Message, msg


class Flow(Labelled):
    I1 = "I1", msg("Bought and used")
    I2 = "I2", msg("Recovered and reused")
    O1 = "O1", msg("In waste gases")
    O2 = "O2", msg("Lost in water")
    O3 = "O3", msg("Left in the product")
    O4 = "O4", msg("Uncaptured, to air")
    O5 = "O5", msg("Destroyed")
    O6 = "O6", msg("In collected waste")
    O7 = "O7", msg("Sold in a product")
    O8 = "O8", msg("Recovered, not reused")
    O9 = "O9", msg("Released another way")

    @property
    def help(self) -> Message:
        return _HELP[self]


INPUTS = (Flow.I1, Flow.I2)
OUTPUTS = tuple(flow for flow in Flow if flow not in INPUTS)
FUGITIVE_OUTPUTS = (Flow.O2, Flow.O3, Flow.O4, Flow.O9)
UNEMITTED_OUTPUTS = (Flow.O5, Flow.O6, Flow.O7, Flow.O8)


_HELP = {
    Flow.I1: msg(
        "Solvent in the paints, inks, thinners and cleaners that you used in the year. "
        "Count the solvent alone, not the whole weight of the product."
    ),
    Flow.I2: msg(
        "Solvent recovered on site and fed back into the process. Count it on every pass."
    ),
    Flow.O1: msg(
        "Solvent that leaves through stacks, after any treatment. "
        "Leave it blank if you have no figure: your plan is then a simplified one."
    ),
    Flow.O2: msg("Solvent that leaves in waste water, less what its treatment destroys."),
    Flow.O3: msg("Solvent that stays as a residue in what you make."),
    Flow.O4: msg(
        "Solvent that escapes through doors, windows and general ventilation. "
        "Leave it blank unless you measured it: it is worked out by difference."
    ),
    Flow.O5: msg(
        "Solvent burnt in an oxidiser, broken down by treatment, or used up in a reaction."
    ),
    Flow.O6: msg(
        "Solvent in the waste that you had collected. "
        "Count the solvent alone, not the gross weight of the waste."
    ),
    Flow.O7: msg("Solvent in paints, inks, glues or other mixtures that you sell."),
    Flow.O8: msg(
        "Solvent recovered for use elsewhere or in a later year. Solvent sent away for "
        "regeneration usually goes here in France, and under O6 in the Netherlands. "
        "The choice moves consumption, but neither emissions nor the reduction factor."
    ),
    Flow.O9: msg("Any other release, such as a spill to the ground."),
}
