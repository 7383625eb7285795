# From this folder: conda env create -f environment.yml (or micromamba create -f environment.yml).
# It gets the newest Python, and all extras. The packages are listed in pyproject.toml.
name: rcnb
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -e .[test]
