"""YAML cases and their JSON Schema. Data only."""
