"""What rotations are: representations, operations, their forms, and the result of a check."""
