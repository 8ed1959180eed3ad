"""Names the convention that links two tables of the same rotations. See docs/identify.md.

sources -> columns -> alignment -> pairings -> shortlist -> contest -> matches -> text, JSON or page

With --offsets, `lags` and `offsets` stand in for the shortlist.
"""
