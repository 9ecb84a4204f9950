// Packs a bake's maps into the textures that the shader library reads, which saves most of its
// fetches and a third of its memory. docs/shaders.md gives the layout.
#pragma once

#include "format/bake_folder.hpp"
#include "texture/resample.hpp"

namespace feltbake {

struct ShaderMap {
  std::string uniform;  ///< The name of its sampler in shaders/material.glsl.
  Mapping mapping;      ///< How the texture covers the surface, and so how it wraps.
  Texture texture;
};

struct ShaderMapRequest {
  int maxWidth;         ///< The maximum width of a texture.
  bool isLive;          ///< Whether to add the maps of the live finish.
  bool hasMips = true;  ///< Whether to build mip levels for the textures.
};

std::vector<ShaderMap> packShaderMaps(const Bake& bake, const ShaderMapRequest& request);

}  // namespace feltbake
