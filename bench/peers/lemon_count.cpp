// The baseline for failure counting: one LEMON union-find pass over the links for each scenario.
// Reads "routers links fibers size scenarios", the links' ends, each fiber's links (count first), then the scenarios.
// Prints how many scenarios split the routers, and the seconds of the fastest pass over them.
#include <lemon/maps.h>
#include <lemon/smart_graph.h>
#include <lemon/unionfind.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <vector>

#include "report.hpp"

namespace {

using lemon::SmartGraph;

int readInt() {
  int value = 0;
  std::cin >> value;
  return value;
}

std::vector<int> readInts(int count) {
  std::vector<int> values(count);
  std::generate(values.begin(), values.end(), readInt);
  return values;
}

bool connected(const SmartGraph& graph, const std::vector<int>& downIn, int scenario, SmartGraph::NodeMap<int>& index) {
  lemon::UnionFind<SmartGraph::NodeMap<int>> parts(index);
  for (SmartGraph::NodeIt router(graph); router != lemon::INVALID; ++router) parts.insert(router);
  int count = graph.nodeNum();
  for (SmartGraph::EdgeIt link(graph); link != lemon::INVALID && count > 1; ++link) {
    if (downIn[SmartGraph::id(link)] != scenario && parts.join(graph.u(link), graph.v(link))) count--;
  }
  return count == 1;
}

}  // namespace

int main() {
  std::ios::sync_with_stdio(false);
  const auto header = readInts(5);
  const int size = header[3];
  SmartGraph graph;
  for (int router = 0; router < header[0]; router++) graph.addNode();
  for (int link = 0; link < header[1]; link++) {
    const auto ends = readInts(2);
    graph.addEdge(SmartGraph::nodeFromId(ends[0]), SmartGraph::nodeFromId(ends[1]));
  }
  std::vector<std::vector<int>> riders(header[2]);
  for (auto& links : riders) links = readInts(readInt());
  const auto failed = readInts(size * header[4]);

  SmartGraph::NodeMap<int> index(graph);
  double fastest = 1e9;
  int fatal = 0;
  for (int pass = 0; pass < 3; pass++) {
    const auto start = std::chrono::steady_clock::now();
    std::vector<int> downIn(header[1], -1);
    fatal = 0;
    for (int scenario = 0; scenario < header[4]; scenario++) {
      for (int at = scenario * size; at < (scenario + 1) * size; at++) {
        for (const int link : riders[failed[at]]) downIn[link] = scenario;
      }
      if (!connected(graph, downIn, scenario, index)) fatal++;
    }
    fastest = std::min(fastest, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  report(fatal, fastest);
}
