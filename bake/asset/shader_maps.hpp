// The textures that the shader library reads. Packing maps together saves it most of its fetches,
// and a third of its memory. docs/engines.md gives the layout.
#pragma once

#include "asset/bake_folder.hpp"

namespace feltbake {

struct ShaderMap {
  std::string uniform;  ///< its sampler in shaders/material.glsl
  Mapping mapping;
  Texture texture;
};

/// With full mip chains, and none wider than `widest`.
std::vector<ShaderMap> packShaderMaps(const Bake& bake, int widest);

/// Drops the levels that are wider than `widest`.
Texture limitWidth(Texture texture, int widest);

/// `texture` at another size, from the nearest of its levels that is no smaller.
FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width);

}  // namespace feltbake
