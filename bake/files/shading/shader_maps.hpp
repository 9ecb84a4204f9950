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

/// With full mip chains, and none wider than `widest`. `isLive` adds those of a live finish.
std::vector<ShaderMap> packShaderMaps(const Bake& bake, int widest, bool isLive);

}  // namespace feltbake
