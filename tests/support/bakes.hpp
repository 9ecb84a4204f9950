#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Approx;
#else
#include <catch2/catch.hpp>
#endif

#include "config/config.hpp"
#include "format/bake_folder.hpp"

namespace feltbake::test {

/// A new, empty folder, which is removed when the tests end.
fs::path scratchFolder();

/// Of each file, by its name.
std::map<std::string, std::string> hashesIn(const fs::path& folder);

/// The defaults with `settings` ("KEY=VALUE") applied.
Config configWith(const Names& settings);

/// Baked once for each list of settings, as KTX2.
const Bake& fullBake(const Names& settings = {});
/// As fullBake(), with a token nap and few strays, for tests of the maps.
const Bake& mapsBake(Names settings);

FloatImage loadMap(const Bake& bake, MapId id, int level = 0, int layer = 0);

/// A PNG in a scratch folder; `pixel` gives each one's sRGB bytes and alpha.
fs::path writePng(int width, int height,
                  const std::function<std::array<std::uint8_t, 4>(int x, int y)>& pixel);

/// The text of the Error that `action` throws, or "no error".
std::string errorOf(const std::function<void()>& action);

inline bool mentions(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

}  // namespace feltbake::test
