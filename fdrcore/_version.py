__version__ = "1.0.0"
RELEASE_YEAR = 2026
