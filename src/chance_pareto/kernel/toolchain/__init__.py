"""How the kernel is compiled, and the record of what it was compiled from."""
