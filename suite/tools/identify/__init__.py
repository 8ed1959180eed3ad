"""Names the convention that links two tables of the same rotations. See docs/identify.md.

sources -> views -> pairings -> shortlist -> contest -> matches -> text or JSON
"""
