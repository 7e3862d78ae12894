# Checks every design in the repository, and marks each failure on its line.
# Set the repository variable HYDRO_SOURCE to where pip finds hydro: a git+https URL with a tag or commit, or a wheel.
name: hydro
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.15"
      - run: pip install "${HYDRO_SOURCE:?Set the repository variable HYDRO_SOURCE}"
        env:
          HYDRO_SOURCE: ${{ vars.HYDRO_SOURCE }}
      - run: hydro check . --format github
