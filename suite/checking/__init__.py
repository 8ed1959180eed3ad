"""The stages of a check, from probes to findings and the gate."""
