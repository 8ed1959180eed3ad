"""Runs a subject through detection, probes and behaviour checks."""
