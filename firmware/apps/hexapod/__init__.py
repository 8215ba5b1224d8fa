"""The main computer of a six-legged robot, which walks out of mazes on two firmgen boards."""
