// What the shader library reads, as files that fit a tier: for the engines that run it.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "export/common/export_files.hpp"
#include "export/common/fibre_table.hpp"
#include "shading/shader_maps.hpp"

namespace feltbake {

struct PackRequest {
  std::size_t otherBytes;  ///< that the export's other files take of the tier's limit
  bool isForWeb;           ///< adds small maps to start with, and keeps lossless ones as KTX2
};

struct ShaderPack {
  ExportFiles files;
  /// `maps` and `farMaps`: for each sampler, its `file`, `width`, `height`, `layers`, `channels`,
  /// `isSrgb` and `mapping`. A JPEG or PNG is grey, and holds the channels one under another.
  /// `fibres`: for `strays`, `loft` and `pile`, if there are any, a FibreTable's `file` and
  /// numbers. `mesh`: for a model, the path of its mesh.bin, which in a tier is a compact mesh;
  /// `boxMm` is then the corners of the box that it was baked in. Beside them are the surface, the
  /// material and the levels of detail.
  Json description;
};

ShaderPack packForShaders(const Bake& baked, const ExportOptions& options,
                          const PackRequest& request);

/// The parts of that description, with no file named: all but the maps and fibres, and one of each.
Json describeForShaders(const Bake& bake, const Surface& surface);
Json describeMap(const ShaderMap& map);
Json describeTable(const FibreTable& table);

/// Adds all that the shaders under glsl/ in `files` include: from common/templates into glsl/, or
/// from the library into shaders/. Returns the path of every shader that those need.
Names addLibraryShaders(ExportFiles& files);

/// The switches that the library needs for this bake, with its material.
Names definesOf(const Bake& bake);

}  // namespace feltbake
