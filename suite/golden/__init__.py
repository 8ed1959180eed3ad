"""Golden vectors: making them, confirming a stored file, and judging results. See docs/golden.md."""
