"""`python -m rotcheck.suite` is the `rotcheck` command."""

from .cli import main

main()
