"""Reads and writes files: text, YAML, JSON, tables, cases and project settings."""
