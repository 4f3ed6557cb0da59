"""Branch and bound for weighted problems (Lecoutre, Paris, Roussel and Tabary 2012)."""
