"""Numbers that are matched to a problem's labels: costs, scenarios and values."""
