"""The Lagrangian duals, and the descent that lowers their bounds."""
