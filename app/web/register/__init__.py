"""The register of sites: their pages, teams, access requests and areas."""
