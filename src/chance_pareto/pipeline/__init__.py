"""What the Snakemake workflow calls: its config, its plan and its stages. No Snakemake here."""
