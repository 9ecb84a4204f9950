// Creates the Surface, a ball or a swatch (the `tile` mapping), that a texture mapping implies. A
// model's surface is created by mesh/mesh_surface.cpp instead.
#include "surface/surface.hpp"

#include "surface/kinds.hpp"

namespace feltbake {

std::unique_ptr<Surface> makeSurface(const Config& config) {
  if (config.mapping == Mapping::mesh) throw inputError("the `mesh` mapping needs a model");
  return config.mapping == Mapping::tile ? makeTile(config.tileSizeMm) : makeBall(config);
}

// Reopens the surface of an existing bake. `material` holds the constants from its manifest.
std::unique_ptr<Surface> makeSurface(Mapping mapping, const Material& material) {
  if (mapping == Mapping::mesh) throw inputError("a bake with the `mesh` mapping needs its mesh");
  return mapping == Mapping::tile ? makeTile(material.mapSizeMm[0]) : makeBall(mapping, material);
}

}  // namespace feltbake
