#pragma once

#include <memory>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

/// Receives the encoded texels of one map's mip level 0 as they are baked.
class MapSink {
 public:
  virtual ~MapSink() = default;

  /// Receives whole rows, from top to bottom. The layers of an array texture arrive one after
  /// another.
  virtual void addRows(ByteView rows) = 0;
  /// Is called once, after the last rows.
  virtual void finish() {}
  /// Returns the name under which StageTimes records this sink's time.
  [[nodiscard]] virtual std::string stage() const { return "output"; }
};

using MapSinks = std::vector<std::shared_ptr<MapSink>>;

}  // namespace feltbake
