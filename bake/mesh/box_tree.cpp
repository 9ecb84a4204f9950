#include "mesh/box_tree.hpp"

namespace feltbake::meshing {

struct BoxTree::Entry {
  std::array<float, 3> centre;
  std::uint32_t item;
};

BoxTree::BoxTree(std::size_t count, const std::function<Box(std::uint32_t)>& boxOfItem)
    : nodes_(1), items_(count) {
  std::vector<Entry> entries(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    const Vec3 centre = boxOfItem(i).centre();
    entries[i] = {{centre.x, centre.y, centre.z}, i};
  }
  nodes_.reserve(count);
  split(0, entries, 0, static_cast<std::uint32_t>(count), boxOfItem);
}

// Ties go by number, and leaves are sorted, so that every standard library builds the same tree.
void BoxTree::split(std::size_t node, std::vector<Entry>& entries, std::uint32_t first,
                    std::uint32_t end, const std::function<Box(std::uint32_t)>& boxOfItem) {
  constexpr std::uint32_t kLeafItems = 4;
  Box box;
  if (end - first <= kLeafItems) {
    for (std::uint32_t i = first; i < end; ++i) {
      items_[i] = entries[i].item;
      box.add(boxOfItem(items_[i]));
    }
    std::sort(items_.begin() + first, items_.begin() + end);
    nodes_[node] = {box, first, end - first};
    return;
  }
  for (std::uint32_t i = first; i < end; ++i)
    box.add(Vec3{entries[i].centre[0], entries[i].centre[1], entries[i].centre[2]});
  const std::uint32_t middle = (first + end) / 2;
  std::nth_element(entries.begin() + first, entries.begin() + middle, entries.begin() + end,
                   [axis = box.longestAxis()](const Entry& a, const Entry& b) {
                     return a.centre[axis] != b.centre[axis] ? a.centre[axis] < b.centre[axis]
                                                             : a.item < b.item;
                   });
  const auto children = static_cast<std::uint32_t>(nodes_.size());
  nodes_.resize(children + 2);
  split(children, entries, first, middle, boxOfItem);
  split(children + 1, entries, middle, end, boxOfItem);
  nodes_[node] = {nodes_[children].box, children, 0};
  nodes_[node].box.add(nodes_[children + 1].box);
}

}  // namespace feltbake::meshing
