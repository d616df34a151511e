"""Masonry to AS 3700: lintels and fire."""
