// All that the baker asks of threads. A build without any replaces threads.cpp with plain loops.
#pragma once

#include <functional>
#include <vector>

namespace feltbake {

/// Calls `work` with each index below `count`, in any order and on any thread.
void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same for the rows of an image, or whatever else is counted in ints.
inline void forEachRow(int rows, const std::function<void(int)>& work) {
  forEachIndex(static_cast<std::size_t>(rows), [&](std::size_t y) { work(static_cast<int>(y)); });
}

/// What `work(index, out)` adds to `out` for each index, in their order.
template <class Item, class Work>
std::vector<Item> gather(std::size_t count, const Work& work) {
  std::vector<std::vector<Item>> parts(count);
  forEachIndex(count, [&](std::size_t index) { work(index, parts[index]); });
  std::vector<Item> all;
  for (std::vector<Item>& part : parts)
    std::move(part.begin(), part.end(), std::back_inserter(all));
  return all;
}

/// Items are made in any order, and then go through each step in the order of their indices. No
/// more than `slots` are under way at once, so item `i` can be kept in slot `i % slots`.
struct Pipeline {
  using Step = std::function<void(std::size_t index)>;

  std::size_t count = 0;
  std::size_t slots = 1;
  Step make;
  std::vector<Step> steps;

  void run() const;
};

/// How many threads the calling code may have.
std::size_t threadCount();

/// Runs `work`, and all that is parallel in it, on `threads` threads; 0 is one a core.
void withThreads(int threads, const std::function<void()>& work);

/// While `work` waits for its own parallel parts, its thread takes up no other work.
void withoutOtherWork(const std::function<void()>& work);

}  // namespace feltbake
