// Packs the maps, fibres and mesh that the shader library reads into files that fit a size tier.
// The three.js and Godot exports and the web baker share this code.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "export/common/export_files.hpp"
#include "export/common/fibre_table.hpp"
#include "shading/shader_maps.hpp"

namespace feltbake {

struct PackRequest {
  /// The size of the export's other files, which count toward the tier's limit.
  std::size_t otherBytes;
  /// Whether to add low-resolution maps that load first, and to store lossless maps as KTX2.
  bool isForWeb;
};

struct ShaderPack {
  ExportFiles files;
  /// The fields of describeForShaders(), and these:
  ///   maps, farMaps  For each sampler, describeMap() and the `file`. A JPEG or PNG is greyscale,
  ///                  with the map's channels stacked vertically.
  ///   fibres         For each of `strays`, `loft` and `pile` that exists, describeTable() and the
  ///                  `file`.
  ///   mesh           For a model, the path of its mesh.bin, which is a compact mesh below the
  ///                  `full` tier.
  ///   boxMm          For a model, the corners of its bounding box before any simplification.
  Json description;
  /// The triangles in a model's mesh. The mesh of a ball or a swatch is built at run time.
  std::optional<std::size_t> triangles = {};
};

/// Returns the maps, fibres and mesh of the bake `baked`, reduced to fit `options.tier`.
ShaderPack packForShaders(const Bake& baked, const ExportOptions& options,
                          const PackRequest& request);

/// Returns the part of a pack's description that names no file: the surface, the material, the
/// shader defines, and the rules for the finish and for the levels of detail. Engines read those
/// rules from here instead of keeping their own copies.
Json describeForShaders(const Bake& bake, const Surface& surface);

/// Returns a map's size, channel count, colour space and mapping.
Json describeMap(const ShaderMap& map);
/// Returns a table's point count, its position step, and the fraction (`share`) of fibres kept.
Json describeTable(const FibreTable& table);

/// Adds every file that the shaders under glsl/ in `files` include, directly or indirectly. Files
/// from common/templates go into glsl/, and files from the library go into shaders/. Returns the
/// paths of all these shaders.
Names addLibraryShaders(ExportFiles& files);

/// Returns the defines with which the library must be compiled for this bake, including its
/// material.
Names definesOf(const Bake& bake);

}  // namespace feltbake
