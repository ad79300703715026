"""igraph's Leiden method, with a fixed seed, in a process of its own.

igraph has one random generator a process, which can be replaced but never read back. Seeding it
here would lose the one that a caller had set. This file is also the program that is run.
"""

import logging
import os
import random
import subprocess
import sys
from array import array

logger = logging.getLogger(__name__)


def leiden(size: int, ends: bytes) -> bytes:
    """Each vertex's community, or -1 if it has no edge. Both buffers are C ints; ends are pairs."""
    command = [sys.executable or "", "-P", __file__, str(size)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    try:
        done = subprocess.run(  # in a session of its own, where Ctrl-C can't pass for a failure
            command,
            input=ends,
            capture_output=True,
            env=environment,
            check=True,
            start_new_session=True,
        )
        if len(done.stdout) == size * array("i").itemsize:
            return done.stdout
    except (OSError, subprocess.CalledProcessError) as error:
        logger.info("Can't start another Python: %s", error)
    logger.warning("Finding communities in this process, which resets igraph's random generator.")
    return _membership(size, ends)


def _membership(size: int, ends: bytes) -> bytes:
    import igraph

    vertices = iter(array("i", ends))
    graph = igraph.Graph(size, zip(vertices, vertices, strict=True)).simplify()
    igraph.set_random_number_generator(random.Random(0))
    try:
        membership = graph.community_leiden("modularity", n_iterations=2).membership
    finally:
        igraph.set_random_number_generator(random)  # igraph's default
    labels = zip(membership, graph.degree(), strict=True)
    return array("i", [label if degree else -1 for label, degree in labels]).tobytes()


if __name__ == "__main__":
    for unneeded in ("matplotlib", "numpy"):  # igraph would import them, slowly
        sys.modules[unneeded] = None  # type: ignore[assignment]
    sys.stdout.buffer.write(_membership(int(sys.argv[1]), sys.stdin.buffer.read()))
