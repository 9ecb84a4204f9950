#pragma once

#include <memory>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

/// Takes the stored texels of one map's level 0.
class MapSink {
 public:
  virtual ~MapSink() = default;

  /// Whole rows, in order; one layer follows another.
  virtual void addRows(ByteView rows) = 0;
  /// After the last rows.
  virtual void finish() {}
  /// What its time is counted as.
  [[nodiscard]] virtual std::string stage() const { return "output"; }
};

using MapSinks = std::vector<std::shared_ptr<MapSink>>;

}  // namespace feltbake
