"""One module of exercise definitions per chapter: `ch04_qubits.py` belongs to `04_qubits.ipynb`."""
