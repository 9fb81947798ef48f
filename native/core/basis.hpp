#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace crosslayer {

// A basis over GF(2) of some links' signatures, in reduced echelon form, so that a link joins, leaves or is tested
// in time linear in the number of members. A row is a signature followed by a bit for each member that was added into
// it. Rows without a pivot are the dependencies.
class Basis {
 public:
  using Signature = std::span<const uint64_t>;

  explicit Basis(size_t signatureWords) : words_(signatureWords), stride_(signatureWords + 1) {}

  int32_t size() const { return static_cast<int32_t>(entries_.size()); }
  int32_t member(int32_t slot) const { return entries_[slot].member; }
  int32_t dependencies() const { return dependencies_; }

  // The link's slot, or -1.
  int32_t find(int32_t link) const;

  // Whether the link's signature is a sum of the other members' signatures.
  bool dependsOnOthers(int32_t link, Signature signature) const;

  void insert(int32_t link, Signature signature);

  // The last member takes the removed one's slot.
  void remove(int32_t link);

 private:
  static constexpr int32_t kNoPivot = -1;

  // Slots and rows are as many, so they share a vector. They are otherwise unrelated.
  struct Entry {
    int32_t member;
    int32_t pivot;
  };

  size_t bitOf(int32_t slot) const { return 64 * words_ + slot; }
  bool has(int32_t row, size_t bit) const { return ((rows_[row * stride_ + bit / 64] >> (bit % 64)) & 1U) != 0; }
  void flip(int32_t row, size_t bit) { rows_[row * stride_ + bit / 64] ^= uint64_t{1} << (bit % 64); }
  int32_t findRow(size_t bit, bool dependency) const;
  void add(int32_t row, int32_t source);
  void eliminate(size_t bit, int32_t source);
  void widen();

  size_t words_;
  size_t stride_;
  int32_t dependencies_ = 0;
  std::vector<Entry> entries_;
  std::vector<uint64_t> rows_;
};

}  // namespace crosslayer
