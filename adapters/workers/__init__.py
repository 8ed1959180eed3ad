"""The workers that host a subject. The Python one needs only Python 3.8 and NumPy."""
