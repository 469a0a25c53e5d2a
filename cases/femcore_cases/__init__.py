"""From a case to its answer, pictures and report."""
