"""Detects each function's convention, and compares it with what was declared and with its peers."""
