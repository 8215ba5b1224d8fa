"""Everything outside the main computer: both boards' real C, the servos, the body and a maze."""

from .maze import BadMaze, Maze, random_maze, read_maze
from .world import Simulation

__all__ = ["BadMaze", "Maze", "Simulation", "random_maze", "read_maze"]
