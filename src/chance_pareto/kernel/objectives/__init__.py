"""The built-in objectives. `kernel/objective.pxd` is their seam."""
