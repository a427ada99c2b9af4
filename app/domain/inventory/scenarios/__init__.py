"""What wood coating would emit and cost under a given mix of abatement measures."""
