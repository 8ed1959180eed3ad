"""Starts, calls and restarts the code under test."""
