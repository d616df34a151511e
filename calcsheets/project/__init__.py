"""Project files and schedules: read, validated and run."""

DEBUG = "CALCSHEETS_DEBUG"
"""Set this environment variable to get Python's traceback for an unexpected error."""
