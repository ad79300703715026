"""Whom a plan reaches: communities, groups and the hires' overlap."""
