"""Calls as data, and what a language can offer. Nothing here prints or runs them."""
