"""A folder for each language. Only `running/registry.py` imports them."""
