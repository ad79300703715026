"""The values that cross layers: options, data, finished plans, money and errors."""
