"""Runs in the child process that holds cadquery."""
