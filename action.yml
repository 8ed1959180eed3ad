name: rotcheck
description: Finds the conventions and bugs of 3D rotation code, and annotates their lines.
inputs:
  subject:
    description: What to check, as for `rotcheck check`.
    default: "."
  baseline:
    description: A baseline's file. Only what differs from it then fails.
    default: ""
  options:
    description: Further options, parted by spaces, such as `--strict --samples 2000`.
    default: ""
runs:
  using: composite
  steps:
    # Into the job's own Python, so that the code finds what the job has installed.
    - name: Install rotcheck
      shell: bash
      run: python -m pip install --quiet "$GITHUB_ACTION_PATH[c]"
    - name: Check
      shell: bash
      env:
        SUBJECT: ${{ inputs.subject }}
        BASELINE: ${{ inputs.baseline }}
        OPTIONS: ${{ inputs.options }}
      run: |
        set -f
        python -P -m rotcheck.suite check ${BASELINE:+--baseline "$BASELINE"} $OPTIONS \
          --format github --format "markdown=$GITHUB_STEP_SUMMARY" -- "$SUBJECT"
