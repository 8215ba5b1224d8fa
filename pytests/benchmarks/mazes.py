"""Walks the hexapod through seeded mazes: `make mazes`, or with a count and a chance of damage."""

import sys
import time
from functools import partial
from multiprocessing import Pool

from hexapod.simulation import Simulation, random_maze


def walk(seed, damage):
    with Simulation(random_maze(seed), seed) as simulation:
        started = time.perf_counter()
        simulation.press_button()
        simulation.run(0.2)  # A damaged packet could take the press with it.
        simulation.servo_cable.damage = simulation.sensor_cable.damage = damage
        simulation.run()
        result = simulation.result()
        if not result["escaped"] or result["wall_touches"]:
            print(f"seed {seed}: {result}", flush=True)
        return result | {"speed": result["seconds"] / (time.perf_counter() - started)}


def main(count="100", damage="0"):
    with Pool() as pool:
        walks = pool.map(partial(walk, damage=float(damage)), range(int(count)), chunksize=1)
    seconds, speeds = (sorted(walk[key] for walk in walks) for key in ("seconds", "speed"))
    print(f"escaped: {sum(walk['escaped'] for walk in walks)} of {len(walks)}")
    print(f"wall touches: {sum(walk['wall_touches'] for walk in walks)}")
    print(f"worst slide: {max(walk['worst_slide_mm'] for walk in walks)} mm")
    print(f"seconds: median {seconds[len(walks) // 2]:.0f}, most {seconds[-1]:.0f}")
    print(f"times real time: median {speeds[len(walks) // 2]:.0f}, least {speeds[0]:.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
