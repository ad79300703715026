"""A class for each way of valuing a set of hires. `core/objectives.py` names them."""
