"""The raw material of probes: seeded numbers, hard rotations, and their spelling as floats."""
