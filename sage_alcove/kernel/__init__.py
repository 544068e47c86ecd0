"""The algorithms on alcoves and weights, on integer tuples. Nothing here imports Sage."""
