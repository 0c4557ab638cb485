"""The last check, through which every answer leaves.

It works out a set's value, cost and risk again from the user's own numbers, in plain code that
shares nothing with the search. A run job imports it, so coverage needs no NumPy.
"""
