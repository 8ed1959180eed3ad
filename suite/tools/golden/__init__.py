"""Golden vectors: making them, confirming a file, and judging results. See docs/golden.md."""
