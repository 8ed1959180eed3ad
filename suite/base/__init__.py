"""What every wing may use: errors, wording and array types."""
