"""Residential footings to AS 2870."""
