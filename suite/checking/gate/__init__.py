"""The CI gate: holds a report against a baseline of accepted findings."""
