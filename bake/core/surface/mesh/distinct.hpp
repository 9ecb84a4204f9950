#pragma once

#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

/// A hash set that removes duplicates by comparing bytes, and keeps the values in insertion order.
/// It is used to weld vertices.
template <class T>
class Distinct {
 public:
  /// Adds `value` if it is new, and returns its index in `values`.
  std::uint32_t add(const T& value) {
    if (2 * values.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(64, 4 * slots_.size()), kNone);
      for (std::uint32_t i = 0; i < values.size(); ++i) slotOf(values[i]) = i;
    }
    std::uint32_t& slot = slotOf(value);
    if (slot == kNone) {
      slot = static_cast<std::uint32_t>(values.size());
      values.push_back(value);
    }
    return slot;
  }

  std::vector<T> values;

 private:
  /// Returns the slot that holds `value`, or the empty slot where it belongs, by linear probing.
  std::uint32_t& slotOf(const T& value) {
    const auto words = wordsOf<std::uint32_t>(value);
    // This is Fibonacci hashing: the multiplier is 2^64 divided by the golden ratio.
    std::uint64_t hash = 0;
    for (const std::uint32_t word : words) {
      hash = (hash + word) * 0x9e3779b97f4a7c15ULL;
      hash ^= hash >> 32;
    }
    for (;; ++hash) {
      std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
      if (slot == kNone || wordsOf<std::uint32_t>(values[slot]) == words) return slot;
    }
  }

  /// Indices into `values`, or kNone. The size is a power of two.
  std::vector<std::uint32_t> slots_;
};

}  // namespace feltbake::meshing
