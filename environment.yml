# conda env create -f environment.yml, then conda activate tutorlib, then tutorlib start.
# Conda brings Python, and pip the very versions that passed the tests.
name: tutorlib
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
