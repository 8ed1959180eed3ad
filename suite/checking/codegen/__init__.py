"""Prints plans, checks and formulas. A language supplies only its spelling."""
