"""People, their roles and sign-ins, and what each may do."""
