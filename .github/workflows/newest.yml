# Students get pinned versions. This says each week whether those pins could move.
name: Newest dependencies
on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: python -m pip install --upgrade pip
      - run: python -m pip install -e ".[instructor]" --group dev --group site
      - run: python -m pytest -n 2 --whole -m "not install"
        env:
          GDLIB_NO_SKIPS: "1"
