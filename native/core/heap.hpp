#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace crosslayer {

// A binary min-heap of nodes for Dijkstra's algorithm, with no decrease-key: a node is pushed again and the caller
// skips stale entries. The TypeScript kernel's heap makes the same moves, so equal keys leave both in the same order.
class Heap {
 public:
  struct Entry {
    double key;
    int32_t node;
  };

  bool empty() const { return entries_.empty(); }
  void clear() { entries_.clear(); }
  double leastKey() const { return entries_.front().key; }

  void push(double key, int32_t node) {
    entries_.emplace_back();
    siftUp(entries_.size() - 1, {key, node});
  }

  // Sinks the hole to a leaf without a branch on the keys, then lifts the last entry from there.
  Entry pop() {
    const Entry least = entries_.front();
    const Entry last = entries_.back();
    const size_t size = entries_.size() - 1;
    size_t hole = 0;
    for (size_t child = 1; child < size; child = 2 * hole + 1) {
      child +=
          static_cast<size_t>(entries_[child + 1].key < entries_[child].key) & static_cast<size_t>(child + 1 < size);
      entries_[hole] = entries_[child];
      hole = child;
    }
    siftUp(hole, last);
    entries_.pop_back();
    return least;
  }

 private:
  void siftUp(size_t hole, Entry entry) {
    while (hole > 0 && entry.key < entries_[(hole - 1) / 2].key) {
      entries_[hole] = entries_[(hole - 1) / 2];
      hole = (hole - 1) / 2;
    }
    entries_[hole] = entry;
  }

  std::vector<Entry> entries_;
};

}  // namespace crosslayer
