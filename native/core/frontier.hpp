#pragma once

#include <cstdint>
#include <vector>

#include "core/costs.hpp"
#include "core/heap.hpp"

namespace crosslayer {

// The working memory of Dijkstra's algorithm. A new search resets only what the last one touched.
class Frontier {
 public:
  static constexpr int32_t kNone = -1;

  explicit Frontier(int32_t nodes) : distance_(nodes, kInfinity), via_(nodes, kNone) {}

  double distance(int32_t node) const { return distance_[node]; }
  int32_t via(int32_t node) const { return via_[node]; }
  const std::vector<int32_t>& touched() const { return touched_; }

  void start(int32_t source, double distance) {
    for (const int32_t node : touched_) distance_[node] = kInfinity;
    touched_.clear();
    heap_.clear();
    offer(source, distance, kNone);
  }

  void offer(int32_t node, double distance, int32_t via) {
    if (improve(node, distance, via)) enqueue(node);
  }

  void enqueue(int32_t node) { heap_.push(distance_[node], node); }

  // Takes the distance if it is better, and leaves it to the caller to have the node scanned.
  bool improve(int32_t node, double distance, int32_t via) {
    if (!(distance < distance_[node])) return false;
    if (distance_[node] == kInfinity) touched_.push_back(node);
    distance_[node] = distance;
    via_[node] = via;
    return true;
  }

  // The nearest node that is not yet settled, or kNone.
  int32_t settle() {
    while (!heap_.empty()) {
      const auto [key, node] = heap_.pop();
      if (key == distance_[node]) return node;
    }
    return kNone;
  }

 private:
  std::vector<double> distance_;
  std::vector<int32_t> via_;
  std::vector<int32_t> touched_;
  Heap heap_;
};

}  // namespace crosslayer
