"""From two groups of measurements to p-values, and what only measurements can tell about them."""
