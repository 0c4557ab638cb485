"""From a table or entries to a graph, sets, similarities or distances."""
