"""The register of sites and areas."""
