import hypothesis

pytest_plugins = [
    "tests.support.databases",
    "tests.support.pages",
    "tests.support.world",
    "tests.support.browser",
]

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
hypothesis.settings.load_profile("seeded")
