"""The parts that a representation's file fills in, with the answers that hold for most."""
