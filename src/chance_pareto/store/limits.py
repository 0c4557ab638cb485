"""The one limit on input that must be known without NumPy. The readers have the others."""

MAX_INPUT_BYTES = 2**30
