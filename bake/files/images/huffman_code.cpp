#include "images/huffman_code.hpp"

#include <algorithm>
#include <array>

namespace feltbake {
namespace {

/// How deep each leaf lies in a Huffman tree. `weights` rise, and so do those of the joins, so the
/// lightest node is always the next of one kind or the other.
std::vector<int> depthsOf(std::vector<std::uint64_t> weights) {
  const std::size_t leaves = weights.size();
  std::vector<std::size_t> parents(2 * leaves - 1);
  for (std::size_t leaf = 0, join = leaves; weights.size() < parents.size();) {
    std::uint64_t sum = 0;
    for (int side = 0; side < 2; ++side) {
      const bool isLeaf =
          leaf < leaves && (join == weights.size() || weights[leaf] <= weights[join]);
      const std::size_t node = isLeaf ? leaf++ : join++;
      parents[node] = weights.size();
      sum += weights[node];
    }
    weights.push_back(sum);
  }
  std::vector<int> depths(parents.size());
  for (std::size_t node = parents.size() - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  depths.resize(leaves);
  return depths;
}

}  // namespace

std::vector<Code> huffmanCode(std::vector<std::uint32_t> counts, int longest) {
  if (std::ranges::count_if(counts, [](std::uint32_t count) { return count > 0; }) < 2) {
    ++counts[0];
    ++counts[1];
  }
  std::vector<std::pair<std::uint32_t, std::size_t>> used;  // counts, and their symbols
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) used.emplace_back(counts[symbol], symbol);
  }
  std::ranges::sort(used);

  // While the rarest symbol's code is too long, the rare ones count as more common.
  std::vector<int> depths;
  std::vector<std::uint64_t> weights(used.size());
  for (std::uint64_t least = 1; depths.empty() || depths[0] > longest; least *= 2) {
    for (std::size_t i = 0; i < used.size(); ++i)
      weights[i] = std::max<std::uint64_t>(used[i].first, least);
    depths = depthsOf(weights);
  }

  std::vector<Code> codes(counts.size());
  std::array<unsigned, 17> next{};  // the next code of each length
  for (std::size_t i = 0; i < used.size(); ++i) {
    codes[used[i].second].length = static_cast<std::uint16_t>(depths[i]);
    next[depths[i] + 1] += 2;
  }
  for (int length = 2; length <= longest; ++length) next[length] += 2 * next[length - 1];
  for (Code& code : codes) {
    const unsigned highestFirst = next[code.length]++;
    for (int bit = 0; bit < code.length; ++bit)
      code.bits = static_cast<std::uint16_t>(code.bits * 2 + (highestFirst >> bit & 1));
  }
  return codes;
}

}  // namespace feltbake
