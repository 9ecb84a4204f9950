// The baker's threading primitives. A single-threaded build replaces threads.cpp with plain loops.
#pragma once

#include <functional>
#include <vector>

namespace feltbake {

/// Calls `work` with each index below `count`, in any order and on any thread.
void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work);

/// Works like forEachIndex(), but with int indices, such as the rows of an image.
inline void forEachRow(int rows, const std::function<void(int)>& work) {
  forEachIndex(static_cast<std::size_t>(rows), [&](std::size_t y) { work(static_cast<int>(y)); });
}

/// Calls `work(index, out)` in parallel, and returns the items that it appends to `out`,
/// concatenated in index order.
template <class Item, class Work>
std::vector<Item> gather(std::size_t count, const Work& work) {
  std::vector<std::vector<Item>> parts(count);
  forEachIndex(count, [&](std::size_t index) { work(index, parts[index]); });
  std::vector<Item> all;
  for (std::vector<Item>& part : parts)
    std::move(part.begin(), part.end(), std::back_inserter(all));
  return all;
}

/// A parallel pipeline over `count` items. `make` runs on the items in parallel and in any order.
/// Each of `steps` then receives the items one at a time, in index order. At most `slots` items are
/// in progress at once, so item `i` can be stored in slot `i % slots`.
struct Pipeline {
  using Step = std::function<void(std::size_t index)>;

  std::size_t count = 0;
  std::size_t slots = 1;
  Step make;
  std::vector<Step> steps;

  void run() const;
};

/// Returns the number of threads available to the caller.
std::size_t threadCount();

/// Runs `work`, limiting its parallel parts to `threads` threads. 0 means one for each core.
void withThreads(int threads, const std::function<void()>& work);

/// Runs `work` in isolation: while it waits for its parallel parts, its thread steals no other
/// tasks.
void runIsolated(const std::function<void()>& work);

}  // namespace feltbake
