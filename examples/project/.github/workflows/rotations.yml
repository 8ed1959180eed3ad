name: rotations

on: [push, pull_request]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    env:
      # rotcheck is not on PyPI. Set this repository variable to git+URL@COMMIT.
      ROTCHECK_SOURCE: ${{ vars.ROTCHECK_SOURCE }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install
        run: pip install . pytest "${ROTCHECK_SOURCE:?set this repository variable}"
      - name: Check the rotation code against its baseline
        run: >
          rotcheck check --format text --format github
          --format markdown="$GITHUB_STEP_SUMMARY" --format junit=rotcheck.xml
      - name: Run the other tests
        run: pytest -m "not rotcheck"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: rotcheck
          path: rotcheck.xml
