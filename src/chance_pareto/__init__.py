"""Pick the best subset under a budget that may be broken only with probability alpha."""
