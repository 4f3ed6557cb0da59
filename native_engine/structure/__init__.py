"""The shape of a constraint graph: elimination orders, tree decompositions, partial k-trees."""
