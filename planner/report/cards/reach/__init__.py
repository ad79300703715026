"""Whom a plan reaches: communities, the map and the hires' overlap."""
