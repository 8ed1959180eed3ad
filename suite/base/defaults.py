"""Defaults that the command line shows without importing anything heavy."""

SAMPLES = 6000  # some 25 probes in every octave of distance from each singularity
MAX_SAMPLES = 10**10
TIMEOUT_SECONDS = 10.0
