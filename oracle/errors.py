"""The one error that the oracle raises."""


class OracleError(ValueError):
    """An input that has no exact answer; the message names the cause."""
