"""What every format is parsed to, and what its headings and cells mean."""
