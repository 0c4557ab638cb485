"""Facility location on more points than a matrix can hold. Distances are worked out as needed."""
