"""Float formulas: plain Python that runs on floats, or is traced and printed in any language.

They share no arithmetic with the oracle or with `bulk`, which are what judges them. Those that
serve one representation or operation are in its file.
"""
