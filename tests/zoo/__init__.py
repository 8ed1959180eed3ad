"""Rotation code to test the tester on. None of it uses rotcheck."""
