"""How far a real campaign may land from the plan's figure."""
