"""What the records show: who is wrong, who is better, and by how much."""
