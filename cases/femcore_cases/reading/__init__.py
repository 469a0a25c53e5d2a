"""What users type: numbers, units and case files."""
