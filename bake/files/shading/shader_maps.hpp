// The textures that the shader library reads. Packing maps together saves it most of its fetches,
// and a third of its memory. docs/shaders.md gives the layout.
#pragma once

#include "format/bake_folder.hpp"
#include "texture/resample.hpp"

namespace feltbake {

struct ShaderMap {
  std::string uniform;  ///< its sampler in shaders/material.glsl
  Mapping mapping;
  Texture texture;
};

struct ShaderMapRequest {
  int widest;
  bool isLive;  ///< adds the maps of a live finish
  bool hasMips = true;
};

std::vector<ShaderMap> packShaderMaps(const Bake& bake, const ShaderMapRequest& request);

}  // namespace feltbake
