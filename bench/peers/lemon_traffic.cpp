// The baseline for traffic: one LEMON Dijkstra for each scenario and destination, and one pass from the far end inward.
// Reads "routers links demands scenarios", each link's ends and metric, each demand's ends and amount, and each
// scenario's links (count first). Prints the sum of the links' peaks, and the CPU seconds that the scenarios took.
#include <lemon/dijkstra.h>
#include <lemon/maps.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <ctime>
#include <iostream>
#include <numeric>
#include <vector>

#include "report.hpp"

namespace {

using Graph = lemon::SmartGraph;
using Costs = Graph::EdgeMap<double>;
using NoPredecessors = lemon::NullMap<Graph::Node, Graph::Arc>;
using Dijkstra = lemon::Dijkstra<Graph, Costs>::SetPredMap<NoPredecessors>::Create;

// The cost of a link that is down. It spares the peer a filtered view of the graph, which would be slower.
constexpr double kDown = 1e18;

template <typename Value>
Value read() {
  Value value{};
  std::cin >> value;
  return value;
}

// `held` has each router's traffic to the destination.
void addLoads(const Graph& graph, const Costs& costs, Dijkstra& dijkstra, int destination, std::vector<double>& held,
              std::vector<double>& loads) {
  static std::vector<Graph::Node> order;
  static std::vector<Graph::Arc> hops;
  order.clear();
  dijkstra.init();
  dijkstra.addSource(Graph::nodeFromId(destination));
  while (!dijkstra.emptyQueue()) order.push_back(dijkstra.processNextNode());
  for (size_t at = order.size() - 1; at > 0; at--) {
    const double distance = dijkstra.dist(order[at]);
    if (distance >= kDown) continue;
    hops.clear();
    for (Graph::OutArcIt arc(graph, order[at]); arc != lemon::INVALID; ++arc) {
      if (dijkstra.dist(graph.target(arc)) + costs[arc] == distance) hops.push_back(arc);
    }
    const double share = held[Graph::id(order[at])] / static_cast<double>(hops.size());
    for (const auto arc : hops) {
      loads[Graph::id(arc)] += share;
      held[Graph::id(graph.target(arc))] += share;
    }
  }
}

}  // namespace

int main() {
  std::ios::sync_with_stdio(false);
  const int routers = read<int>();
  const int links = read<int>();
  const int demands = read<int>();
  std::vector<std::vector<int>> scenarios(read<int>());
  Graph graph;
  Costs costs(graph);
  std::vector<double> metrics(links);
  for (int router = 0; router < routers; router++) graph.addNode();
  for (double& metric : metrics) {
    const auto from = Graph::nodeFromId(read<int>());
    const auto edge = graph.addEdge(from, Graph::nodeFromId(read<int>()));
    costs[edge] = metric = read<double>();
  }
  std::vector<std::vector<double>> traffic(routers, std::vector<double>(routers));
  for (int demand = 0; demand < demands; demand++) {
    const int source = read<int>();
    const int target = read<int>();
    traffic[target][source] += read<double>();
  }
  for (auto& down : scenarios) {
    down.resize(read<int>());
    std::generate(down.begin(), down.end(), read<int>);
  }

  const auto start = std::clock();
  NoPredecessors none;
  Dijkstra dijkstra(graph, costs);
  dijkstra.predMap(none);
  std::vector<double> peaks(links);
  std::vector<double> loads;
  std::vector<double> held;
  for (const auto& down : scenarios) {
    loads.assign(2 * peaks.size(), 0);
    for (const int link : down) costs[Graph::edgeFromId(link)] = kDown;
    for (int destination = 0; destination < routers; destination++) {
      held = traffic[destination];
      addLoads(graph, costs, dijkstra, destination, held, loads);
    }
    for (const int link : down) costs[Graph::edgeFromId(link)] = metrics[link];
    for (size_t arc = 0; arc < loads.size(); arc++) peaks[arc / 2] = std::max(peaks[arc / 2], loads[arc]);
  }
  report(std::accumulate(peaks.begin(), peaks.end(), 0.0), static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
}
