"""One module for each question that the report answers: its sentence, and its chart."""
