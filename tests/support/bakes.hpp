// Helpers for tests that bake, and for checking errors. `Names` is any vector of strings; here it
// holds config settings.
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

/// Creates an empty folder, which is removed when the tests end.
fs::path scratchFolder();

/// Returns the SHA-256 of each file in `folder`, by its name.
std::map<std::string, std::string> hashesIn(const fs::path& folder);

/// Returns the default config with `settings` ("KEY=VALUE") applied.
Config configWith(const Names& settings);

/// Returns a KTX2 bake with `settings`. It is cached, so each list of settings is baked once.
/// "Full" means that it keeps all its fibres, unlike mapsBake().
const Bake& fullBake(const Names& settings = {});
/// Returns a quicker fullBake() with as few fibres as is practical, for tests of the maps.
const Bake& mapsBake(Names settings);

/// Reads one mip level and one array layer of a map, as floats.
FloatImage loadMap(const Bake& bake, MapId id, int level = 0, int layer = 0);

/// Writes a PNG into a scratch folder. `pixel` returns each pixel's sRGB bytes and alpha.
fs::path writePng(int width, int height,
                  const std::function<std::array<std::uint8_t, 4>(int x, int y)>& pixel);

/// Returns the message of the Error that `action` throws, or "no error".
std::string errorOf(const std::function<void()>& action);

/// Returns whether `text` contains `part`. If the assertion fails, Catch2 prints `text`.
inline bool mentions(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

}  // namespace feltbake::test
