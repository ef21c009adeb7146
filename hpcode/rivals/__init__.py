"""Stronger rivals than the paper has, and the ceiling that no precoder passes."""
