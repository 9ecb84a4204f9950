#include "base/threads.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace feltbake {

void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work) {
  tbb::parallel_for(std::size_t{0}, count, work);
}

void Pipeline::run() const {
  using tbb::filter_mode;
  const auto filterOf = [](filter_mode mode, const Step& step) {
    return tbb::make_filter<std::size_t, std::size_t>(mode, [&step](std::size_t index) {
      step(index);
      return index;
    });
  };
  // In TBB, a "filter" is one stage of a pipeline. The first, `number`, issues the item indices.
  std::size_t next = 0;
  const auto number = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  auto filters = tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, number) &
                 filterOf(filter_mode::parallel, make);
  for (const Step& step : steps) filters = filters & filterOf(filter_mode::serial_in_order, step);
  const auto end = tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, [](auto) {});
  tbb::parallel_pipeline(slots, filters & end);
}

std::size_t threadCount() {
  return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

void withThreads(int threads, const std::function<void()>& work) {
  tbb::task_arena(threads > 0 ? threads : tbb::task_arena::automatic).execute(work);
}

void runIsolated(const std::function<void()>& work) {
  tbb::this_task_arena::isolate(work);
}

}  // namespace feltbake
