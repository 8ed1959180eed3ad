"""The CI gate: baselines of accepted findings, and a project's settings.

Nothing is imported here, so that reading the settings needs neither NumPy nor YAML.
"""
