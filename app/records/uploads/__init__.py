"""Files that wait between the steps of an upload."""
