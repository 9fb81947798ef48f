#include "core/basis.hpp"

#include <algorithm>
#include <bit>

namespace crosslayer {

int32_t Basis::find(int32_t link) const {
  for (int32_t slot = 0; slot < size(); slot++) {
    if (entries_[slot].member == link) return slot;
  }
  return -1;
}

bool Basis::dependsOnOthers(int32_t link, Signature signature) const {
  if (const int32_t slot = find(link); slot >= 0) return dependencies_ > 0 && findRow(bitOf(slot), true) >= 0;
  for (size_t word = 0; word < words_; word++) {
    uint64_t rest = signature[word];
    for (int32_t row = 0; row < size(); row++) {
      const int32_t pivot = entries_[row].pivot;
      if (pivot != kNoPivot) rest ^= rows_[row * stride_ + word] * ((signature[pivot / 64] >> (pivot % 64)) & 1U);
    }
    if (rest != 0) return false;
  }
  return true;
}

void Basis::insert(int32_t link, Signature signature) {
  const int32_t added = size();
  if (bitOf(added) >= 64 * stride_) widen();
  if (entries_.capacity() == 0) {
    constexpr size_t kUsualMembers = 4;
    entries_.reserve(kUsualMembers);
    rows_.reserve(kUsualMembers * stride_);
  }
  entries_.push_back({link, kNoPivot});
  rows_.resize(rows_.size() + stride_);
  uint64_t* bits = &rows_[added * stride_];
  std::copy(signature.begin(), signature.end(), bits);
  flip(added, bitOf(added));
  for (int32_t row = 0; row < added; row++) {
    if (entries_[row].pivot != kNoPivot && has(added, entries_[row].pivot)) add(added, row);
  }

  const uint64_t* first = std::find_if(bits, bits + words_, [](uint64_t word) { return word != 0; });
  if (first == bits + words_) {
    dependencies_++;
    return;
  }
  entries_[added].pivot = static_cast<int32_t>(64 * (first - bits) + std::countr_zero(*first));
  eliminate(entries_[added].pivot, added);
}

void Basis::remove(int32_t link) {
  const int32_t slot = find(link);
  const int32_t last = size() - 1;
  int32_t dropped = findRow(bitOf(slot), true);
  if (dropped >= 0) {
    dependencies_--;
  } else {
    dropped = findRow(bitOf(slot), false);
  }
  eliminate(bitOf(slot), dropped);

  for (size_t word = 0; word < stride_; word++) rows_[dropped * stride_ + word] = rows_[last * stride_ + word];
  entries_[dropped].pivot = entries_[last].pivot;
  entries_[slot].member = entries_[last].member;
  entries_.pop_back();
  rows_.resize(last * stride_);
  for (int32_t row = 0; row < last; row++) {
    if (!has(row, bitOf(last))) continue;
    flip(row, bitOf(last));
    flip(row, bitOf(slot));
  }
}

int32_t Basis::findRow(size_t bit, bool dependency) const {
  for (int32_t row = 0; row < size(); row++) {
    if ((entries_[row].pivot == kNoPivot) == dependency && has(row, bit)) return row;
  }
  return -1;
}

void Basis::add(int32_t row, int32_t source) {
  const size_t stride = stride_;
  for (size_t word = 0; word < stride; word++) rows_[row * stride + word] ^= rows_[source * stride + word];
}

void Basis::eliminate(size_t bit, int32_t source) {
  for (int32_t row = 0; row < size(); row++) {
    if (row != source && has(row, bit)) add(row, source);
  }
}

void Basis::widen() {
  std::vector<uint64_t> wider(size() * (stride_ + 1));
  for (int32_t row = 0; row < size(); row++) std::copy_n(&rows_[row * stride_], stride_, &wider[row * (stride_ + 1)]);
  rows_.swap(wider);
  stride_++;
}

}  // namespace crosslayer
