// LEMON's Dijkstra and Suurballe on a plant and pairs of sites read from standard input:
//   SITES FIBERS PAIRS, then FROM TO LENGTH for each fiber, then SOURCE TARGET for each pair.
// For each algorithm it prints the total length of all paths, and the CPU seconds of its fastest pass over the pairs.
#include <lemon/dijkstra.h>
#include <lemon/static_graph.h>
#include <lemon/suurballe.h>

#include <algorithm>
#include <ctime>
#include <iostream>
#include <limits>
#include <utility>
#include <vector>

#include "report.hpp"

namespace {

using Digraph = lemon::StaticDigraph;
using Lengths = Digraph::ArcMap<double>;
using Ends = std::pair<int, int>;

constexpr int kPasses = 8;

template <typename Query>
void measure(const std::vector<Ends>& pairs, Query query) {
  double fastest = std::numeric_limits<double>::infinity();
  double total = 0;
  for (int pass = 0; pass < kPasses; pass++) {
    total = 0;
    const std::clock_t start = std::clock();
    for (const auto& [source, target] : pairs) total += query(Digraph::node(source), Digraph::node(target));
    fastest = std::min(fastest, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  report(total, fastest);
}

}  // namespace

int main() {
  int sites = 0;
  size_t fibers = 0;
  size_t count = 0;
  std::cin >> sites >> fibers >> count;
  std::vector<std::pair<Ends, double>> arcs;
  for (size_t fiber = 0; fiber < fibers; fiber++) {
    int from = 0;
    int to = 0;
    double length = 0;
    std::cin >> from >> to >> length;
    arcs.emplace_back(Ends{from, to}, length);
    arcs.emplace_back(Ends{to, from}, length);
  }
  std::vector<Ends> pairs(count);
  for (auto& [source, target] : pairs) std::cin >> source >> target;
  if (!std::cin) return 1;

  std::sort(arcs.begin(), arcs.end());
  std::vector<Ends> ends(arcs.size());
  std::transform(arcs.begin(), arcs.end(), ends.begin(), [](const auto& arc) { return arc.first; });
  Digraph graph;
  graph.build(sites, ends.begin(), ends.end());
  Lengths lengths(graph);
  for (size_t arc = 0; arc < arcs.size(); arc++) lengths[Digraph::arc(static_cast<int>(arc))] = arcs[arc].second;

  lemon::Dijkstra<Digraph, Lengths> dijkstra(graph, lengths);
  measure(pairs, [&](auto from, auto to) {
    double total = 0;
    if (!dijkstra.run(from, to)) return total;
    for (auto node = to; node != from; node = dijkstra.predNode(node)) total += lengths[dijkstra.predArc(node)];
    return total;
  });

  lemon::Suurballe<Digraph, Lengths> suurballe(graph, lengths);
  measure(pairs, [&](auto from, auto to) {
    double total = 0;
    for (int path = suurballe.run(from, to, 2); path-- > 0;) {
      const auto& arcsOfPath = suurballe.path(path);
      for (int step = 0; step < arcsOfPath.length(); step++) total += lengths[arcsOfPath.nth(step)];
    }
    return total;
  });
}
