"""NetworkX and igraph on the inputs of lemon_count.cpp and lemon_paths.cpp. Usage: LIBRARY TASK < INPUT."""

import importlib
import re
import sys
import time
from itertools import islice
from pathlib import Path
from typing import Callable

library_name, task = sys.argv[1:]
library = importlib.import_module(library_name)
numbers = iter(sys.stdin.read().split())


def integers(count: int) -> list[int]:
    return [int(number) for number in islice(numbers, count)]


def report(work: Callable[[], float]) -> None:
    fastest = float("inf")
    for _ in range(2):
        start = time.perf_counter()
        answer = work()
        fastest = min(fastest, time.perf_counter() - start)
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    print(answer, fastest, peak[1] if peak else 0)


def count() -> None:
    routers, links, fibers, size, scenarios = integers(5)
    ends = [tuple(integers(2)) for _ in range(links)]
    riders = [integers(integers(1)[0]) for _ in range(fibers)]
    failed = [integers(size) for _ in range(scenarios)]

    if library_name == "igraph":
        graph = library.Graph(routers, ends)

        def splits(down: set[int]) -> bool:
            left = graph.copy()
            left.delete_edges(down)
            return not left.is_connected()

    else:
        graph = library.MultiGraph()
        graph.add_nodes_from(range(routers))
        graph.add_edges_from((*pair, link, {}) for link, pair in enumerate(ends))

        def splits(down: set[int]) -> bool:
            edges = [(*ends[link], link, {}) for link in down]
            graph.remove_edges_from(edges)
            connected = library.is_connected(graph)
            graph.add_edges_from(edges)
            return not connected

    report(lambda: sum(splits({link for fiber in cut for link in riders[fiber]}) for cut in failed))


def paths() -> None:
    sites, fibers, pairs = integers(3)
    edges = [(*integers(2), float(next(numbers))) for _ in range(fibers)]
    wanted = [integers(2) for _ in range(pairs)]

    if library_name == "igraph":
        graph = library.Graph(sites, [edge[:2] for edge in edges])
        lengths = [edge[2] for edge in edges]

        def distance(source: int, target: int) -> float:
            return sum(lengths[at] for at in graph.get_shortest_paths(source, target, lengths, output="epath")[0])

    else:
        # Of parallel fibers the shortest is added last, and so is the one that stays.
        graph = library.Graph()
        graph.add_weighted_edges_from(sorted(edges, key=lambda edge: -edge[2]))

        def distance(source: int, target: int) -> float:
            return library.bidirectional_dijkstra(graph, source, target)[0]

    report(lambda: sum(distance(*pair) for pair in wanted))


{"count": count, "paths": paths}[task]()
