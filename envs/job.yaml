# A job's environment, under `--software-deployment-method conda`. Snakemake copies this file before
# it builds from it, so it cannot refer to requirements.txt. A test keeps the pins the same.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - highspy==1.16.1
      - matplotlib==3.11.2
      - narwhals==2.31.0
      - networkx==3.6.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pyarrow==26.0.1
      - requests==2.34.2
      - scipy==1.17.1
      - tqdm==4.70.2
      - urllib3==2.8.1
      - xxhash==4.1.0
variables:
  CHANCE_PARETO_PYTHON: python
