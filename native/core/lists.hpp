#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/require.hpp"

namespace crosslayer {

// Lists of integers in one block of memory: list i is items[starts[i] .. starts[i + 1]).
class Lists {
 public:
  Lists() = default;

  Lists(std::vector<int32_t> starts, std::vector<int32_t> items)
      : starts_(std::move(starts)), items_(std::move(items)) {
    require(!starts_.empty() && starts_.front() == 0 && std::is_sorted(starts_.begin(), starts_.end()) &&
                static_cast<size_t>(starts_.back()) == items_.size(),
            "starts must rise from 0 to the number of items");
  }

  int32_t size() const { return static_cast<int32_t>(starts_.size()) - 1; }
  const std::vector<int32_t>& starts() const { return starts_; }
  const std::vector<int32_t>& items() const { return items_; }

  std::span<const int32_t> operator[](int32_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  void append(std::span<const int32_t> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(static_cast<int32_t>(items_.size()));
  }

 private:
  std::vector<int32_t> starts_{0};
  std::vector<int32_t> items_;
};

}  // namespace crosslayer
