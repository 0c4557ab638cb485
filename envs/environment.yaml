name: chance-pareto
channels:
  - conda-forge
dependencies:
  - python=3.11
  - c-compiler
  - make
  - pip
  - pip:
      - -r requirements.txt
