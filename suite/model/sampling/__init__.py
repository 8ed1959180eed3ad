"""The raw material of probes: seeded numbers, hard rotations and noise. It knows no forms."""
