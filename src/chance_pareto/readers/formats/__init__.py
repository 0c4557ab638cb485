"""From a file or a library's object to rows, a table or entries. Start at `detection`."""
