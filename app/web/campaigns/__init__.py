"""The authority's pages for running a campaign."""
