"""A module for each rule, with a `run` that takes the rule's arguments."""
