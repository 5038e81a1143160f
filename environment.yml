# conda env create --file environment.yml && conda activate qiealab
# Conda supplies Python. The packages come from the same pins as `make` installs.
name: qiealab
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14 # the versions for which every pin has a wheel
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
