"""Pages for inspectors, which the agency reads too."""
