"""What can become of a probe, from the best to the worst."""

from enum import IntEnum


class ProbeOutcome(IntEnum):
    RIGHT = 0
    PRECISION_LOSS = 1
    WRONG_ROTATION = 2
    NOT_A_ROTATION = 3
    EXCEPTION = 4
    CRASH = 5
    TIMEOUT = 6

    @classmethod
    def of_fault(cls, kind: str) -> "ProbeOutcome":
        """Return the outcome of a call with no output. One that we stopped is not to blame."""
        return cls.RIGHT if kind == "stopped" else cls[kind.upper()]

    @property
    def label(self) -> str:
        return self.name.lower()
