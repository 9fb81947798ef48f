#include "core/bundle.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/heap.hpp"

namespace crosslayer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Dijkstra's algorithm. Returns all routers, the nearest to a start first and those with no path last.
std::vector<int32_t> nearestFirst(const Graph& graph, std::span<const double> metrics,
                                  std::span<const int32_t> starts) {
  std::vector<double> distance(graph.nodes(), kInfinity);
  std::vector<int32_t> order;
  Heap heap;
  for (const int32_t start : starts) heap.push(distance[start] = 0, start);
  while (!heap.empty()) {
    const auto [key, router] = heap.pop();
    if (key > distance[router]) continue;
    order.push_back(router);
    for (const auto [head, link] : graph.arcs(router)) {
      if (key + metrics[link] >= distance[head]) continue;
      distance[head] = key + metrics[link];
      heap.push(distance[head], head);
    }
  }
  for (int32_t router = 0; router < graph.nodes(); router++) {
    if (distance[router] == kInfinity) order.push_back(router);
  }
  return order;
}

}  // namespace

Bundle::Bundle(const Graph& graph, std::span<const double> metrics, std::vector<int32_t> members)
    : destinations(std::move(members)), rank(graph.nodes()), hopOfLink(graph.edges(), -1), own(graph.nodes()) {
  const auto order = nearestFirst(graph, metrics, destinations);
  for (int32_t at = 0; at < graph.nodes(); at++) rank[order[at]] = at;
  const auto count = [this] { return static_cast<int32_t>(hops.size()); };
  for (const int32_t router : order) {
    firstHop.push_back(count());
    for (const auto [head, link] : graph.arcs(router)) {
      const int32_t back = std::exchange(hopOfLink[link], count());
      if (back >= 0) hops[back].back = count();
      hops.push_back({rank[head], 2 * link + static_cast<int32_t>(graph.from(link) != router), back});
    }
  }
  firstHop.push_back(count());

  PerDestination nowhere{};
  std::fill_n(nowhere.lane, kDestinations, kInfinity);
  intact = {std::vector(own.size(), nowhere), own, own, std::vector<Destinations>(hops.size())};
  for (size_t lane = 0; lane < destinations.size(); lane++) intact.distance[rank[destinations[lane]]].lane[lane] = 0;
}

std::vector<std::vector<int32_t>> bundleUp(const Graph& graph, std::span<const double> metrics,
                                           std::vector<bool> wanted) {
  std::vector<std::vector<int32_t>> bundles;
  if (graph.nodes() == 0) return bundles;
  auto seeds = nearestFirst(graph, metrics, std::vector{0});
  std::reverse(seeds.begin(), seeds.end());
  for (const int32_t seed : seeds) {
    if (!wanted[seed]) continue;
    auto& members = bundles.emplace_back();
    for (const int32_t router : nearestFirst(graph, metrics, std::vector{seed})) {
      if (!wanted[router] || members.size() == kDestinations) continue;
      wanted[router] = false;
      members.push_back(router);
    }
  }
  return bundles;
}

}  // namespace crosslayer
