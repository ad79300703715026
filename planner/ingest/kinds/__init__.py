"""The evidence for what a table is: its columns' roles, their cells, and whose file it is."""
