"""Project files and schedules: read, validated and run."""
