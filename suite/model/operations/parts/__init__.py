"""The parts that an operation's file fills in, with the answers that hold for most."""
