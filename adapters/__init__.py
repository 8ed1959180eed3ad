"""Adapters for known libraries, and the workers that host a subject."""
