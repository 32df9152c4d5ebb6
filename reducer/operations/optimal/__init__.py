"""Restrict a problem to the solutions with the best objective. Floats only suggest which that is."""
