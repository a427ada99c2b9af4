"""A campaign: who must file, how far it has come, and when to remind."""
