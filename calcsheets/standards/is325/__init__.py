"""Unreinforced masonry to IS 325."""
